"""What is left of a night: its sheet, less what has been done, set against the station as it stands."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from itertools import zip_longest
from typing import Any

from operations.night.closures import ground_of
from operations.night.models import FleetTrain, NightPlan, NightSheet
from operations.night.planning.night_file import Night, Plan, clock_of, read_night, seconds_of
from operations.night.planning.situation import Holding, Situation
from operations.night.planning.task import HEAD_START_S
from operations.night.stays import Stay, night_seconds, stays_of
from operations.rules.act import End
from operations.rules.act.layout import other_end
from operations.rules.errors import Malformed
from operations.rules.names import name_key
from operations.rules.station.desk import Desk
from operations.rules.station.state import Path, Standing
from operations.rules.text import Text

# A train that leaves within this of a duty's time is taken to have worked it.
NEAR_A_DUTY_S = 3600
# How long a move under way is taken to need yet, and an overdue arrival to be away.
MOVE_LEFT_S, ARRIVAL_LEFT_S = 90, 120
# A duty's own train has worked it however late it leaves.
_LATEST_S = 24 * 3600
# One that is back sooner has worked no duty: it was turned back, or recorded as gone by mistake.
_SHORTEST_DUTY_S = 15 * 60

Row = dict[str, Any]


def accepted_plan(sheet: NightSheet) -> NightPlan | None:
    return sheet.accepted_plans().last() if sheet.pk else None


class Tonight:
    def __init__(self, sheet: NightSheet, desk: Desk) -> None:
        self.sheet, self.desk, self.accepted = sheet, desk, accepted_plan(sheet)
        self.now = night_seconds(sheet.station, sheet.date, desk.now)
        self.plan = Plan.model_validate(self.accepted.plan) if self.accepted else Plan(moves=[])
        self.stays = stays_of(sheet.station, sheet.date)
        self.here: dict[str, tuple[str, Standing]] = {
            name_key(one.stock): (track, one) for track, row in desk.state.tracks.items() for one in row
        }
        holds = (order.holds for order in desk.state.open_orders())
        self.moving: dict[str, Path] = {name_key(one.stock or ""): one.path for one in holds if one.path.tracks}

    def rows(self, part: str) -> list[Row]:
        return list(self.sheet.content.get(part, ()))

    @cached_property
    def gone(self) -> dict[str, tuple[str, int | None]]:
        """By duty: the name key of the train that took it, and when it reached the way out. None while on its way."""
        duties, gone = self.rows("departures"), dict[str, tuple[str, int | None]]()
        exits = sorted(self._exits(), key=lambda one: (one[2] or self.now, one[0]))
        planned = {duty: name_key(train) for duty, train in self.planned_trains.items()} if exits else {}
        for key, track, at in exits:
            options = [
                (key not in (planned.get(one["duty"]), name_key(one.get("train") or "")), abs(apart), one["duty"])
                for one in duties
                if one["duty"] not in gone
                and abs(apart := (at or self.now) - seconds_of(one["at"]))
                <= (_LATEST_S if apart > 0 and planned.get(one["duty"]) == key else NEAR_A_DUTY_S)
                and track in (None, self.desk.layout.tracks.spelling(one["track"]))
            ]
            if options:
                gone[min(options)[2]] = key, at
        return gone

    @cached_property
    def planned_trains(self) -> dict[str, str]:
        """By duty: its train in the last accepted plan that had it."""
        plans = self.sheet.accepted_plans().values_list("plan", flat=True) if self.accepted else []
        return {move["duty"]: move["train"] for plan in plans for move in plan["moves"] if move.get("duty")}

    def _exits(self) -> Iterator[tuple[str, str | None, int | None]]:
        """Each time that a train has left; and trains that have gone from a road to a way out, with that track."""
        for key in {*self.stays, *self.moving}:
            (*earlier, stays), path = self._visits(key), self.moving.get(key)
            for visit in earlier:
                waited = len(visit) > 1 and self._leads_out(visit[-2].track)
                yield key, None, visit[-2 if waited else -1].since
            if path and self._leads_out(path.tracks[-1]):
                if not self._only_changes_ends(key, path.tracks[-1], to_come=1):
                    yield key, path.tracks[-1], None
            elif not path and stays and self._waits_to_leave(key, stays[-1].track):
                yield key, stays[-1].track, stays[-1].since

    def _visits(self, key: str) -> list[list[Stay]]:
        """A train's stays, parted each time that it left. The last visit is the present one, empty while it is out."""
        stays, visits = self.stays.get(key, []), [list[Stay]()]
        for stay, back in zip_longest(stays, stays[1:]):
            if stay.track is not None:
                visits[-1].append(stay)
            elif back is None or back.since - stay.since >= _SHORTEST_DUTY_S:
                visits[-1].append(stay)
                visits.append([])
        return visits

    def _waits_to_leave(self, key: str, track: str | None) -> bool:
        return self._leads_out(track) and not (self._has_just_come(key) or self._only_changes_ends(key, track))

    def _only_changes_ends(self, key: str, track: str | None, to_come: int = 0) -> bool:
        """The plan may use a way out as a headshunt."""
        own = [move for move in self.plan.moves if name_key(move.train) == key]
        visits = [stay for stay in self.stays_since_planned(key) if stay.track == track]
        came_by = bool(own and self.accepted) and own[0].tracks[0] == track and key not in self.planned_standing
        return 0 < len(visits) + to_come - came_by <= sum(move.tracks[-1] == track and not move.duty for move in own)

    def stays_since_planned(self, key: str) -> list[Stay]:
        return [stay for stay in self.stays.get(key, ()) if stay.seq > (self.accepted.seq if self.accepted else 0)]

    @cached_property
    def planned_standing(self) -> dict[str, tuple[str, str]]:
        """By name key: the track on which the accepted plan found each train, and its name."""
        rows = self.accepted.night.get("standing", {}) if self.accepted else {}
        return {name_key(train): (track, train) for track, row in rows.items() for train in row}

    @cached_property
    def leavers(self) -> set[str]:
        """Trains that have taken a duty, and are not back from it."""
        return {key for key, at in self.gone.values() if not self._is_back(key, at)}

    @cached_property
    def back_since_planned(self) -> set[str]:
        """Trains that have worked a duty and come in again, which the accepted plan does not know."""
        back = {key for key, _ in self.gone.values()} - self.leavers
        return {key for key in back if self.accepted and self._visits(key)[-1][0].seq > self.accepted.seq}

    def _is_back(self, key: str, left_at: int | None) -> bool:
        visit = self._visits(key)[-1]
        return left_at is not None and bool(visit) and visit[0].since > left_at

    def _leads_out(self, name: str | None) -> bool:
        track = self.desk.layout.tracks.find(name)
        return track is not None and "boundary" in (track.a, track.b)

    def _has_just_come(self, key: str) -> bool:
        due = any(name_key(one.get("train") or "") == key for one in self.rows("arrivals"))
        *earlier, stays = self._visits(key)
        return (due or bool(earlier)) and all(self._leads_out(stay.track) for stay in stays)

    def is_awaited(self, train: str) -> bool:
        """Not here, and not gone again since it came."""
        key = name_key(train)
        if key in self.here or key in self.leavers:
            return False
        due = [seconds_of(one["at"]) for one in self.rows("arrivals") if name_key(one.get("train") or "") == key]
        return not (due and key in self.stays and self.stays[key][-1].since > due[0])

    def inputs(self) -> tuple[Night, Situation]:
        """Raises Malformed where the sheet cannot be planned as it is."""
        layout, situation = self.desk.layout, ground_of(self.desk)
        fleet = {one.key: one for one in FleetTrain.objects.all()}
        listed = {name_key(one["id"]): one for one in self.rows("trains")}
        standing, came_in = self._standing(self.leavers)
        failed = {name_key(name) for name in self.sheet.failed}
        away = failed | ({name_key(name) for name in self.sheet.not_coming} - self.here.keys())
        arrivals = [
            one | {"at": clock_of(max(seconds_of(one["at"]), self.now + ARRIVAL_LEFT_S))}
            if seconds_of(one["at"]) < self.now
            else one
            for one in sorted(self.rows("arrivals"), key=lambda one: seconds_of(one["at"]))
            if not one.get("train") or (self.is_awaited(one["train"]) and name_key(one["train"]) not in away)
        ]
        if unnamed := [one for one in arrivals if not one.get("train")]:
            raise Malformed({"arrivals": Text("The arrival at {time} has no train yet.", time=unnamed[0]["at"][:5])})
        names = [*(name for row in standing.values() for name in row), *(one["train"] for one in arrivals)]
        present = {name_key(name): name for name in names}
        departures = self._departures(present.keys() - failed, away)
        owed, at_work = self.jobs
        # A night's jobs come before the duty.
        served = {key for key, _ in self.gone.values()}
        jobs = [one for one in owed if name_key(one["train"]) in present.keys() - failed - served]
        wanted = {name_key(one["train"]) for one in (*departures, *jobs) if one["train"]}
        # Works trains and the like take no duty, and are left where they are.
        idle = {key for key in present if key in self.here and key not in {*fleet, *listed, *wanted}}
        stuck = {key for key in present if key in self.here and self._is_stuck(key)}
        trains = present | {name_key(one["train"]): one["train"] for one in departures if one["train"]}
        gates = (one["track"] for one in (*self.rows("arrivals"), *self.rows("departures")))
        night = read_night(
            layout,
            {
                "format": 1,
                "trains": [
                    self._train(present.get(key, name), fleet.get(key), listed.get(key)) for key, name in trains.items()
                ],
                "standing": standing,
                "arrivals": [{field: one[field] for field in ("train", "at", "track")} for one in arrivals],
                "departures": departures,
                "jobs": jobs,
                "facilities": self._facilities(),
                "no_stabling": list(dict.fromkeys((*(t.id for t in layout.tracks.values() if t.no_stabling), *gates))),
                "closed": self.rows("closed"),
            },
        )
        diesels = {
            key
            for key in present
            if not (self.here[key][1] if key in self.here else fleet.get(key) or _ELECTRIC).collectors
        }
        before = self.accepted.roads if self.accepted else {}
        duties = {move.train: move.duty for move in self.plan.moves if move.duty and move.duty not in self.gone}

        def by_train(said: dict[str, Any]) -> dict[str, Any]:
            return {present[key]: value for name, value in said.items() if (key := name_key(name)) in present}

        return night, replace(
            situation,
            now=max(self.now, self._earliest_start(), 0),
            without_collectors=frozenset(present[key] for key in diesels),
            failed=frozenset(present[key] for key in (*(failed & self.here.keys()), *idle, *stuck) if key in present),
            under_way=tuple(
                Holding(present.get(key, key), path.tracks, self.now + MOVE_LEFT_S) for key, path in self.moving.items()
            ),
            came_in=by_train(came_in),
            at_work=by_train(at_work),
            pinned=by_train(
                {train: layout.tracks.spelling(road) or road for train, road in self.sheet.pinned_roads.items()}
            ),
            roads_before=by_train(before),
            duties_before=by_train(duties),
        )

    def _departures(self, usable: set[str], away: set[str]) -> list[Row]:
        """A train that is away, pinned elsewhere or gone on another duty leaves its own to whichever will do."""
        pinned = {duty: train for train, duty in self.sheet.pinned_duties.items()}
        released = away | self.leavers | {name_key(train) for train in pinned.values()}
        departures = []
        for one in self.rows("departures"):
            pin, named = pinned.get(one["duty"]), one.get("train")
            if pin and name_key(pin) in usable:
                named = pin
            elif named and name_key(named) in released:
                named = None
            if one["duty"] not in self.gone:
                departures.append({**one, "train": named})
        return departures

    def _earliest_start(self) -> int:
        """A plan made by day does not start shunting at once."""
        first = min((seconds_of(one["at"]) for one in (*self.rows("arrivals"), *self.rows("departures"))), default=0)
        minutes = sum(one["minutes"] for one in self.rows("jobs") if name_key(one["train"]) in self.here)
        return first - HEAD_START_S - int(minutes * 60)

    def _train(self, name: str, fleet: FleetTrain | None, listed: Row | None) -> Row:
        known = listed or ({"length_m": fleet.length_m, "type": fleet.type or None} if fleet else {})
        length = self.here[name_key(name)][1].length_m if name_key(name) in self.here else known.get("length_m")
        if length is None:
            raise Malformed(
                {"trains": Text("Train {stock} is not in the fleet, so its length is not known.", stock=name)}
            )
        return {"id": name, "length_m": length, "type": known.get("type")}

    def _is_stuck(self, key: str) -> bool:
        standing = self.here[key][1]
        return key not in self.moving and (standing.doubted or bool(standing.astride))

    def _standing(self, gone: set[str]) -> tuple[dict[str, list[str]], dict[str, tuple[End, int]]]:
        """A train under way counts as on its destination. One on a link is left out, and shuts what it fouls."""
        layout, came_in = self.desk.layout, dict[str, tuple[End, int]]()
        rows: dict[str, list[str]] = {}
        for key, (track, one) in self.here.items():
            if key not in gone and key not in self.moving and not layout.tracks[track].link:
                rows.setdefault(track, []).append(one.stock)
        for key, path in self.moving.items():
            if key in self.here and key not in gone and not layout.tracks[path.tracks[-1]].link:
                row, name = rows.setdefault(path.tracks[-1], []), self.here[key][1].stock
                came_in[name] = other_end(path.exits[-1]), self.now + MOVE_LEFT_S
                row.insert(0 if came_in[name][0] == "a" else len(row), name)
        return rows, came_in

    def _facilities(self) -> list[Row]:
        """The act may have several for one job."""
        places: dict[str, Row] = {}
        for one in self.desk.layout.act.facilities:
            place = places.setdefault(one.job, {"job": one.job, "tracks": [], "at_once": 0})
            place["tracks"] += one.tracks
            place["at_once"] += one.at_once or 1
        return list(places.values())

    @cached_property
    def jobs(self) -> tuple[list[Row], dict[str, tuple[str, int]]]:
        """Those still owed; and by train, the one in hand with its end.

        Nobody reports a job, so one counts as done once its train has stood at its place for long enough.
        """
        spelling, owed, at_work = self.desk.layout.tracks.spelling, [], {}
        places = {one["job"]: set(map(spelling, one["tracks"])) for one in self._facilities()}
        plans = list(self.sheet.accepted_plans()) if self.rows("jobs") else []
        starts = {
            (name_key(job["train"]), job["job"]): seconds_of(job["start"])
            for plan in plans
            for job in plan.plan.get("jobs", ())
        }
        for job in self.rows("jobs"):
            key, seconds = name_key(job["train"]), int(job["minutes"] * 60)
            planned, stays = starts.get((key, job["job"])), self._stays_of_this_visit(key, plans)
            for stay, until in zip(stays, [*(one.since for one in stays[1:]), None], strict=False):
                if stay.track not in places.get(job["job"], ()):
                    continue
                if until is not None and until - stay.since >= seconds:
                    break
                # While it still stands there, it may be waiting for its turn.
                if until is None and planned is not None and (began := max(stay.since, planned)) <= self.now:
                    if began + seconds > self.now:
                        at_work[job["train"]] = job["job"], began + seconds
                    break
            else:
                owed.append(job)
        return owed, at_work

    def _stays_of_this_visit(self, key: str, plans: list[NightPlan]) -> list[Stay]:
        *earlier, stays = self._visits(key)
        if earlier:
            return stays
        if plans and all(stay.seq > plans[0].seq for stay in stays):
            # It has stood since before noon, where the first plan found it.
            rows, since = (
                plans[0].night["standing"],
                night_seconds(self.sheet.station, self.sheet.date, plans[0].asked_at),
            )
            return [*(Stay(track, since, 0) for track, row in rows.items() if key in map(name_key, row)), *stays]
        return stays


_ELECTRIC = FleetTrain()
