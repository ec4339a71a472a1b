"""A plan as each train's stays, and as the station at any moment of it."""

from dataclasses import dataclass, field

from operations.night.models import NightPlan
from operations.night.planning.night_file import Night, Plan, PlannedJob, PlannedMove, clock_of
from operations.night.ways import path_over
from operations.rules.act import End
from operations.rules.act.layout import Layout, other_end
from operations.rules.station.state import PointState, Standing, State

ALL_NIGHT = 72 * 3600 - 1


def time_of_day(seconds: int) -> str:
    return clock_of(seconds % (24 * 3600))[:5]


@dataclass(frozen=True, slots=True)
class PlannedStay:
    track: str
    since: int
    until: int


@dataclass(slots=True)
class Itinerary:
    train: str
    road: str | None
    moves: list[PlannedMove]
    jobs: list[PlannedJob]
    stays: list[PlannedStay] = field(default_factory=list)
    # The delays that the plan itself allows.
    late_in_s: int = 0
    late_out_s: int = 0

    @property
    def duty(self) -> str | None:
        return self.moves[-1].duty if self.moves else None


class Timeline:
    def __init__(self, run: NightPlan) -> None:
        self.night, self.plan = Night.model_validate(run.night), Plan.model_validate(run.plan)
        self.moves = sorted(self.plan.moves, key=lambda move: move.start)
        self.trains = {train.id: self._itinerary(train.id, run.roads.get(train.id)) for train in self.night.trains}

    def _itinerary(self, train: str, road: str | None) -> Itinerary:
        moves = [move for move in self.moves if move.train == train]
        own = Itinerary(train, road, moves, [job for job in self.plan.jobs if job.train == train])
        comings = [(track, 0) for track, row in self.night.standing.items() if train in row]
        comings += [(move.tracks[-1], move.end) for move in moves if not move.duty]
        for track, since in comings:
            until = next((move.start for move in moves if move.start >= since), ALL_NIGHT)
            own.stays.append(PlannedStay(track, since, until))
        for arrival in self.night.arrivals:
            if arrival.train == train and moves:
                own.late_in_s = max(moves[0].start - arrival.at, 0)
        for departure in self.night.departures:
            if departure.duty == own.duty:
                own.late_out_s = max(moves[-1].end - departure.at, 0)
        return own

    def state_at(self, layout: Layout, at: int) -> tuple[State, list[PlannedMove]]:
        """With the moves under way then, whose trains are still on the tracks that they leave."""
        rows = {track: list(row) for track, row in self.night.standing.items()}
        state, going = State(), []
        for move in self.moves:
            if move.start > at:
                break
            path, origin = path_over(layout, move.tracks), rows.setdefault(move.tracks[0], [])
            state.points |= {point: PointState(lie) for point, lie in (path.points if path else {}).items()}
            if move.train not in origin:
                origin.append(move.train)
            if move.end > at:
                going.append(move)
                continue
            origin.remove(move.train)
            if not move.duty:
                enters: End = other_end(path.exits[-1]) if path else "b"
                row = rows.setdefault(move.tracks[-1], [])
                row.insert(0 if enters == "a" else len(row), move.train)
        for point in layout.points.values():
            state.points.setdefault(point.id, PointState(point.normal or "plus"))
        lengths = {train.id: train.length_m for train in self.night.trains}
        for track in rows.keys() & set(layout.tracks):
            state.stand(track, tuple(Standing(train, lengths[train], "handbrake") for train in rows[track]))
        return state, going
