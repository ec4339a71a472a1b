"""How a night is going against its accepted plan: what is next, what is late, and what has upset it."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice

from operations.night.closures import ground_of
from operations.night.models import NightPlan
from operations.night.planning.night_file import Plan, PlannedMove, clock_of, seconds_of
from operations.night.tonight import Tonight
from operations.night.ways import path_over
from operations.rules.names import name_key
from operations.rules.station.fouling import parts_of
from operations.rules.text import Joined, Text

LATE_S = 60
# Later than this, the plan is made afresh; and again each time as much has passed.
UPSET_S = 300
_UPSETS_NAMED = 5


@dataclass(frozen=True, slots=True)
class Due:
    """A move still to be made. It `can_start` once its train is on its first track and has no order."""

    move: PlannedMove
    late_s: int
    can_start: bool
    under_way: bool


class Following:
    def __init__(self, tonight: Tonight) -> None:
        self.tonight = tonight
        moves = defaultdict[str, list[PlannedMove]](list)
        for move in tonight.plan.moves:
            moves[name_key(move.train)].append(move)
        self.astray: list[str] = []
        self.due: list[Due] = []
        for key, own in moves.items():
            left = self._moves_left(key, own)
            for move in left:
                at_origin = move is left[0] and key in tonight.here and tonight.here[key][0] == move.tracks[0]
                path = tonight.moving.get(key)
                going = move is left[0] and path is not None and path.tracks[-1] == move.tracks[-1]
                late = tonight.now - (move.end if going else move.start)
                self.due.append(Due(move, late if late > LATE_S else 0, at_origin and path is None, going))
        for key, (track, train) in tonight.planned_standing.items():
            if key not in tonight.leavers and key not in tonight.moving:
                found = tonight.here[key][0] if key in tonight.here else None
                if found is None or (key not in moves and found != track):
                    self.astray.append(train)
        self.due.sort(key=lambda due: due.move.start)

    @property
    def next(self) -> Due | None:
        """The first that has no order yet, whether or not its train has come."""
        return next((due for due in self.due if not due.under_way), None)

    def _moves_left(self, key: str, moves: list[PlannedMove]) -> list[PlannedMove]:
        tonight = self.tonight
        if key in tonight.back_since_planned or (key in tonight.leavers and key not in tonight.moving):
            return []
        if key not in tonight.here:
            if tonight.is_awaited(moves[0].train) or key in tonight.planned_standing:
                return moves
            self.astray.append(moves[0].train)
            return []
        visited = iter(stay.track for stay in tonight.stays_since_planned(key))
        # Each target is looked for after the one before, since a train may come to one track twice.
        reached = next((done for done, move in enumerate(moves) if move.tracks[-1] not in visited), len(moves))
        track = tonight.moving[key].tracks[-1] if key in tonight.moving else tonight.here[key][0]
        places = [moves[0].tracks[0], *(move.tracks[-1] for move in moves)]
        if track not in places[reached : reached + 1 + (key in tonight.moving)]:
            self.astray.append(tonight.here[key][1].stock)
        return moves[reached:]

    def because(self) -> Text | None:
        """The first few upsets."""
        return Joined(upsets, " ") if (upsets := list(islice(self.upsets(), _UPSETS_NAMED))) else None

    def upsets(self) -> Iterator[Text]:
        """Why the accepted plan no longer fits. The words stay the same for as long as the cause does."""
        tonight, accepted = self.tonight, self.tonight.accepted
        if accepted is None:
            return
        if accepted.revision != tonight.sheet.revision:
            yield from self._new_times(accepted)
            yield Text("The night's duties, pins or failed trains have changed.")
        for stock in self.astray:
            yield Text("Train {stock} is not where the plan has it.", stock=stock)
        for duty, (key, _) in tonight.gone.items():
            if any(move.duty == duty and name_key(move.train) != key for move in tonight.plan.moves):
                yield Text("Duty {duty} has been taken by another train.", duty=duty)
        yield from self._arrivals(accepted)
        if (first := self.next) and first.late_s >= UPSET_S:
            minutes = first.late_s // UPSET_S * UPSET_S // 60
            yield Text("Train {stock} is over {minutes} min behind the plan.", stock=first.move.train, minutes=minutes)
        yield from self._closures()

    def _new_times(self, accepted: NightPlan) -> Iterator[Text]:
        tonight = self.tonight
        planned = {name_key(one["train"]): seconds_of(one["at"]) for one in accepted.night.get("arrivals", ())}
        for one in tonight.rows("arrivals"):
            at, was = seconds_of(one["at"]), planned.get(name_key(one.get("train") or ""))
            # The plan has its own time for a train that was overdue.
            if was not in (None, at) and at >= tonight.now and tonight.is_awaited(one["train"]):
                time = clock_of(at % (24 * 3600))[:5]
                yield Text("Train {stock} is now expected at {time}.", stock=one["train"], time=time)

    def _arrivals(self, accepted: NightPlan) -> Iterator[Text]:
        tonight, awaited = self.tonight, dict[str, str]()
        for arrival in sorted(accepted.night.get("arrivals", ()), key=lambda one: seconds_of(one["at"])):
            train, track = arrival["train"], arrival["track"]
            if tonight.is_awaited(train):
                awaited.setdefault(track, train)
            elif track in awaited:
                yield Text("Train {stock} has come before train {other}.", stock=train, other=awaited[track])
        known = {name_key(train["id"]) for train in accepted.night.get("trains", ())} - tonight.back_since_planned
        needed = {track for due in self.due for track in due.move.tracks}
        for key, (track, standing) in tonight.here.items():
            if key not in known and track in needed and key not in tonight.leavers:
                yield Text("Train {stock}, on track {track}, is not in the plan.", stock=standing.stock, track=track)

    def _closures(self) -> Iterator[Text]:
        desk, ground = self.tonight.desk, ground_of(self.tonight.desk)
        for due in self.due:
            tracks, here = due.move.tracks, self.tonight.here.get(name_key(due.move.train))
            path = path_over(desk.layout, tracks)
            parts = {("track", track) for track in tracks} | set(parts_of(path) if path else ())
            unpowered = not ground.dead.isdisjoint(tracks) and (here is None or here[1].collectors)
            if not due.under_way and (path is None or unpowered or parts & ground.shut):
                values = {"stock": due.move.train, "origin": tracks[0], "track": tracks[-1]}
                yield Text("The way of train {stock} from track {origin} to track {track} is closed.", **values)


def changes_between(old: NightPlan, new: NightPlan) -> Iterator[Text]:
    """Trains whose road or duty differs. Times may have shifted too."""
    duties = [
        {move.train: move.duty for move in Plan.model_validate(one.plan).moves if move.duty} for one in (old, new)
    ]
    # A duty that has been worked since is in the old plan only.
    left = {one["duty"] for one in new.night["departures"]}
    duties[0] = {train: duty for train, duty in duties[0].items() if duty in left}
    for train in dict.fromkeys((*new.roads, *duties[1], *duties[0])):
        was, now = old.roads.get(train), new.roads.get(train)
        if now and was is None:
            yield Text("Train {stock}: new in the plan, on track {track}.", stock=train, track=now)
        elif now and was != now:
            yield Text("Train {stock}: track {track} instead of {was}.", stock=train, track=now, was=was)
        was, now = duties[0].get(train), duties[1].get(train)
        if now and was != now:
            yield Text("Train {stock}: duty {duty} instead of {was}.", stock=train, duty=now, was=was or "—")
        elif was and not now:
            yield Text("Train {stock}: no longer on duty {was}.", stock=train, was=was)
