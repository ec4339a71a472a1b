"""A plan's whole night. One made afresh holds only what was left, so the rest comes from the record and older plans."""

import re
from collections import defaultdict
from dataclasses import dataclass

from operations.acts.commands import look
from operations.night.departures import departures_of
from operations.night.models import NightPlan
from operations.night.planning.night_file import Plan, PlannedJob, PlannedMove, seconds_of
from operations.night.stays import night_seconds, stays_of
from operations.rules.names import name_key


@dataclass(frozen=True, slots=True)
class Leaving:
    """`left` is set where the duty had gone before the plan was made."""

    duty: str
    due: int
    track: str
    train: str
    road: str
    moves: list[PlannedMove]
    left: int | None = None


@dataclass(frozen=True, slots=True)
class Stabled:
    """`place` counts from the first train onto the road. A train that was here from the start has no `comes`."""

    road: str
    place: int
    train: str
    comes: int | None
    on_road: int | None
    jobs: list[tuple[PlannedJob, str]]
    leaving: Leaving | None


class WholeNight:
    def __init__(self, run: NightPlan) -> None:
        self.run, self.sheet = run, run.sheet
        self.runs = [*self.sheet.plans.filter(accepted_seq__lte=run.seq).order_by("accepted_seq"), run]
        self.plans = [Plan.model_validate(one.plan) for one in self.runs]
        self.roads = {train: road for one in self.runs for train, road in one.roads.items()}
        self.layout = look(self.sheet.station).layout
        recorded = stays_of(self.sheet.station, self.sheet.date)
        self.stays = {key: [stay for stay in stays if stay.seq <= run.seq] for key, stays in recorded.items()}
        self.run_out = sorted((*self._gone(), *self._to_go()), key=lambda one: one.due)

    def _to_go(self) -> list[Leaving]:
        trains = {move.duty: move.train for move in self.plans[-1].moves}
        return [self._leaving(row, trains[row["duty"]]) for row in self.run.night["departures"]]

    def _gone(self) -> list[Leaving]:
        to_go = {row["duty"] for row in self.run.night["departures"]}
        rows = {row["duty"]: row for row in self.sheet.content.get("departures", ()) if row["duty"] not in to_go}
        earlier = {move.duty: move.train for plan in self.plans[:-1] for move in plan.moves}
        gone = []
        for one in departures_of(self.sheet) if rows else ():
            # With no train yet, it was on its way out.
            if one.duty in rows and (train := one.train or earlier.get(one.duty)):
                left = night_seconds(self.sheet.station, self.sheet.date, one.left) if one.left else None
                gone.append(self._leaving(rows[one.duty], train, left))
        return gone

    def _leaving(self, row: dict[str, str], train: str, left: int | None = None) -> Leaving:
        road, moves = self.roads.get(train, ""), list[PlannedMove]()
        for plan in self.plans:
            own = [move for move in plan.moves if move.train == train]
            if own := own[: next((n for n, move in enumerate(own, 1) if move.duty == row["duty"]), 0)]:
                moves = own[max((n for n, move in enumerate(own) if move.tracks[0] == road), default=0) :]
        return Leaving(row["duty"], seconds_of(row["at"]), row["track"], train, road, moves, left)

    def stabling(self) -> list[Stabled]:
        leaving, rows = {one.train: one for one in self.run_out}, defaultdict[str, list[str]](list)
        for train, road in self.roads.items():
            if train in self.run.roads or train in leaving:
                rows[road].append(train)
        return [
            Stabled(road, place, train, self._comes(train), self._on_road(train), self._jobs(train), leaving.get(train))
            for road in sorted(rows, key=_as_numbered)
            for place, train in enumerate(sorted(rows[road], key=self._turn), 1)
        ]

    def _turn(self, train: str) -> tuple[int, int, int]:
        """Those that stand there, from the buffer; those that have gone from before them; those still to come."""
        road, since = self.roads[train], self._on_road(train) or 0
        row, track = self.run.night["standing"].get(road, []), self.layout.tracks.find(road)
        if self._planned_onto_road(train) is not None:
            return 2, since, 0
        if train not in row:
            return 1, since, 0
        if track and "buffer" in (track.a, track.b):
            return 0, 0, row.index(train) if track.a == "buffer" else -row.index(train)
        return 0, since, row.index(train)

    def _comes(self, train: str) -> int | None:
        for row in self.run.night["arrivals"]:
            if row["train"] == train:
                return seconds_of(row["at"])
        if not any(name_key(row.get("train", "")) == name_key(train) for row in self.sheet.content.get("arrivals", ())):
            return None
        stays = self.stays.get(name_key(train), [])
        entries = [stay.since for n, stay in enumerate(stays) if stay.track and not (n and stays[n - 1].track)]
        return entries[-1] if entries else None

    def _planned_onto_road(self, train: str) -> int | None:
        moves = (move for move in self.plans[-1].moves if move.train == train and not move.duty)
        return max((move.end for move in moves if move.tracks[-1] == self.roads[train]), default=None)

    def _on_road(self, train: str) -> int | None:
        if (planned := self._planned_onto_road(train)) is not None:
            return planned
        stays = self.stays.get(name_key(train), ())
        return max((stay.since for stay in stays if stay.track == self.roads[train]), default=None)

    def _jobs(self, train: str) -> list[tuple[PlannedJob, str]]:
        """Each with its track. An older plan's job counts if it was to begin before the next plan was made."""
        jobs: dict[str, list[tuple[PlannedJob, str]]] = {}
        for run, plan, following in zip(self.runs, self.plans, [*self.runs[1:], None], strict=True):
            until = night_seconds(self.sheet.station, self.sheet.date, following.asked_at) if following else None
            own = [job for job in plan.jobs if job.train == train]
            stood = next((track for track, row in run.night["standing"].items() if train in row), "")
            jobs |= {job.job: [] for job in own}
            for job in (job for job in own if until is None or job.start <= until):
                reached = [move.tracks[-1] for move in plan.moves if move.train == train and move.end <= job.start]
                jobs[job.job].append((job, reached[-1] if reached else stood))
        return sorted((one for same in jobs.values() for one in same), key=lambda one: one[0].start)


def _as_numbered(name: str) -> list[str]:
    """So that road 9 comes before road 10."""
    return [part.zfill(40) if part.isdigit() else part for part in re.split(r"([0-9]+)", name)]
