"""Judges a plan by the rules of a night, from the three files alone. It shares no code with the planner."""

import math
from collections import defaultdict
from dataclasses import dataclass
from itertools import combinations
from typing import NamedTuple

from operations.rules.act.layout import ENDS, TrackEnd, other_end
from tests.layouts import layout_of

FOR_EVER = 10**9


class Breach(AssertionError):
    pass


class Verdict(NamedTuple):
    moves: int
    late_out_s: int
    late_in_s: int
    worst_s: int


class Run(NamedTuple):
    """Where one move goes."""

    tracks: tuple
    leaves: str
    enters: str
    points: dict
    crossings: frozenset
    for_service: bool


@dataclass
class Stay:
    train: str
    track: str
    came_by: str | None
    since: int
    until: int = FOR_EVER


def at(clock):
    hours, minutes, seconds = map(int, f"{clock}:0".split(":")[:3])
    return (hours * 60 + minutes) * 60 + seconds


def clock(seconds):
    return f"{seconds // 3600:02}:{seconds % 3600 // 60:02}:{seconds % 60:02}"


def demand(holds, *what):
    if not holds:
        raise Breach(" ".join(map(str, what)))


class Ground:
    def __init__(self, act):
        self.layout = layout_of(act)
        self.tracks, self._runs = self.layout.tracks, {}

    def runs_from(self, origin):
        """Every move in one direction, whatever stands about."""
        if origin not in self._runs:
            starts = (Run((origin,), end, other_end(end), {}, frozenset(), False) for end in ENDS)
            self._runs[origin] = {run.tracks: run for start in starts for run in self._longer(start)}
        return self._runs[origin]

    def _longer(self, run):
        here = TrackEnd(run.tracks[-1], other_end(run.enters))
        for passage in self.layout.onward[here]:
            lie = dict.fromkeys(self.layout.gang(passage.point) if passage.point else (), passage.position)
            if passage.enters.track in run.tracks or any(run.points.get(p, way) != way for p, way in lie.items()):
                continue
            faced = (*self.layout.signals_at(here), *self.layout.signals_at(passage.enters.opposite))
            longer = Run(
                (*run.tracks, passage.enters.track),
                run.leaves,
                passage.enters.end,
                run.points | lie,
                run.crossings | ({passage.crossing} - {None}),
                run.for_service or any(signal.guards_exit for signal in faced),
            )
            yield longer
            yield from self._longer(longer)

    def least_s(self, tracks, length_m, order_s=30):
        by_kind = {"depot": 10, "main": 35, "station": 35, "connecting": 35}
        over = [self.tracks[name] for name in tracks]
        kmh = min(limit for track in over for limit in (by_kind.get(track.kind, 15), track.max_kmh) if limit)
        return order_s + math.ceil((length_m + sum(track.length_m for track in over[1:-1])) * 3.6 / kmh)

    def is_boundary(self, track, end):
        return getattr(self.tracks[track], end) == "boundary"


def judge(act, night, plan):
    """Raises Breach at the first rule that the plan breaks."""
    ground, moves = Ground(act), sorted(plan["moves"], key=lambda move: at(move["start"]))
    trains = {train["id"]: train for train in night["trains"]}
    rows = defaultdict(list)
    for track, names in night.get("standing", {}).items():
        rows[track] = [Stay(name, track, None, 0) for name in names]
    stays = [stay for row in rows.values() for stay in row]
    outside = defaultdict(list)
    for arrival in sorted(night.get("arrivals", ()), key=lambda one: at(one["at"])):
        outside[arrival["track"]].append(arrival)
    duties = {duty["duty"]: duty for duty in night.get("departures", ())}
    waits, delays, made = [], [], []

    for move in moves:
        name, tracks, start, end = move["train"], tuple(move["tracks"]), at(move["start"]), at(move["end"])
        run, train, origin, target = ground.runs_from(tracks[0]).get(tracks), trains[name], tracks[0], tracks[-1]
        demand(run and not ground.tracks[target].link, move, "is no move")
        demand(end - start >= ground.least_s(tracks, train["length_m"], night.get("order_s", 30)), move, "is too fast")
        demand(not any(until > start and _cross(run, other) for other, until in made), move, "meets another")
        demand(not any(_closed(night, track, start, end) for track in tracks), move, "uses a closed track")
        made.append((run, end))

        if stay := next((one for one in stays if one.train == name and one.until == FOR_EVER), None):
            demand(stay.track == origin, move, "starts where its train is not")
            demand(rows[origin].pop(0 if run.leaves == "a" else -1) is stay, move, "is shut in")
            reversing = night.get("reverse_s", 180) * (run.leaves == stay.came_by)
            demand(start >= stay.since + reversing, move, "starts too soon")
            stay.until = start
        else:
            demand(outside[origin] and outside[origin][0]["train"] == name, move, "is out of turn")
            waits.append(start - at(outside[origin].pop(0)["at"]))
            demand(not rows[origin] and not ground.is_boundary(origin, run.leaves), move, "cannot come in")
        demand(not any(rows[track] for track in tracks[1:-1]), move, "runs through stock")

        if "duty" in move:
            duty = duties.pop(move["duty"], {})
            leads_out = duty.get("track") == target and ground.is_boundary(target, other_end(run.enters))
            demand(leads_out and not rows[target], move, "does not lead out to its duty")
            suits = duty.get("train") in (None, name) and duty.get("type") in (None, train.get("type"))
            demand(suits, move, "has the wrong train")
            delays.append(end - at(duty["at"]))
        else:
            demand(not run.for_service, move, "goes to the exit signal")
            stays.append(Stay(name, target, run.enters, end))
            rows[target] = [stays[-1], *rows[target]] if run.enters == "a" else [*rows[target], stays[-1]]
            metres = sum(trains[one.train]["length_m"] for one in rows[target])
            demand(metres <= ground.tracks[target].length_m, move, "has no room")

    demand(not duties and not any(outside.values()), "left out:", duties, dict(outside))
    demand(min(waits + delays, default=0) >= 0, "a train is early")
    _judge_stays(night, plan.get("jobs", []), stays)
    return Verdict(len(moves), sum(delays), sum(waits), max(waits + delays, default=0))


def _cross(one, other):
    opposed = any(other.points.get(point, lie) != lie for point, lie in one.points.items())
    return opposed or set(one.tracks) & set(other.tracks) or one.crossings & other.crossings


def _closed(night, track, since, until):
    closures = [one for one in night.get("closed", ()) if one["track"] == track]
    return any(at(one["from"]) < until and since < at(one["until"]) for one in closures)


def _judge_stays(night, jobs, stays):
    places = {place["job"]: place for place in night.get("facilities", ())}
    owed, done = defaultdict(list), defaultdict(list)
    for job in night.get("jobs", ()):
        owed[job["train"], job["job"]].append(job["minutes"] * 60)
    spans = [(job["train"], job["job"], at(job["start"]), at(job["end"])) for job in jobs]
    for train, job, start, end in spans:
        done[train, job].append(end - start)
        there = (one for one in stays if one.train == train and one.track in places[job]["tracks"])
        demand(any(one.since <= start and end <= one.until for one in there), job, train, "is done elsewhere")
        at_once = sum(other == job and begins <= start < ends for _, other, begins, ends in spans)
        demand(at_once <= places[job].get("at_once", 1), job, train, "is one too many at once")
    for key in {*owed, *done}:
        demand(len(owed[key]) == len(done[key]), key, "is not done as asked")
        demand(all(a <= b for a, b in zip(sorted(owed[key]), sorted(done[key]), strict=True)), key, "is too short")
    for one, other in combinations(spans, 2):
        demand(one[0] != other[0] or one[3] <= other[2] or other[3] <= one[2], one, "overlaps", other)
    for stay in stays:
        worked = sum(
            end - start for train, _, start, end in spans if train == stay.train and stay.since <= start < stay.until
        )
        if stay.track in night.get("no_stabling", ()):
            demand(stay.until - stay.since - worked <= 600, stay, "is left standing")
        demand(not (stay.came_by and _closed(night, stay.track, stay.since, stay.until)), stay, "is on a closed track")
