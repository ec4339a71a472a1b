"""Nights that go wrong a third of the way through the run-in, for `bench_night.py`.

Each mishap changes the night file. The planner is given what is left of the night, and the judge the whole of it.
"""

from collections import defaultdict
from collections.abc import Iterator
from copy import deepcopy
from dataclasses import replace
from itertools import pairwise
from typing import Any

from operations.night.planning.situation import Holding, Situation
from tests.night.judge import Ground, at, clock

NOTICE_S, LATE_S, CLOSED_S = 60, 1800, 3600


class Interrupted:
    """A night, and its plan worked up to just before an arrival."""

    def __init__(self, act: Any, night: Any, plan: Any, roads: dict[str, str]) -> None:
        self.night, self.next = night, len(night["arrivals"]) // 3
        self.now = now = at(night["arrivals"][self.next]["at"]) - NOTICE_S
        self.done = {part: [one for one in plan[part] if at(one["start"]) < now] for part in ("moves", "jobs")}
        self.to_come = [move for move in plan["moves"] if at(move["start"]) >= now]
        self.rows = defaultdict[str, list[str]](list, deepcopy(night.get("standing", {})))
        ground, came_in = Ground(act), dict[str, Any]()
        for move in self.done["moves"]:
            train, tracks = move["train"], tuple(move["tracks"])
            self.rows[tracks[0]] = [other for other in self.rows[tracks[0]] if other != train]
            if not move.get("duty"):
                end, row = ground.runs_from(tracks[0])[tracks].enters, self.rows[tracks[-1]]
                row.insert(0 if end == "a" else len(row), train)
                came_in[train] = end, at(move["end"])
        moves, jobs = ([one for one in begun if at(one["end"]) > now] for begun in self.done.values())
        self.situation = Situation(
            now=now,
            under_way=tuple(Holding(move["train"], tuple(move["tracks"]), at(move["end"])) for move in moves),
            came_in=came_in,
            at_work={job["train"]: (job["job"], at(job["end"])) for job in jobs},
            roads_before=roads,
            duties_before={move["train"]: move["duty"] for move in self.to_come if move.get("duty")},
        )

    def mishaps(self) -> Iterator[tuple[str, Any, Situation]]:
        for mishap in (self._late_train, self._swapped_pair, self._failed_train, self._closed_road):
            night = deepcopy(self.night)
            yield mishap.__name__.replace("_", " ").strip(), night, mishap(night) or self.situation

    def rest_of(self, night: Any) -> Any:
        moved = {move["train"] for move in self.done["moves"]}
        gone = {move.get("duty") for move in self.done["moves"]}
        begun = {(job["train"], job["job"]) for job in self.done["jobs"]}
        return night | {
            "standing": self.rows,
            "arrivals": [one for one in night["arrivals"] if one["train"] not in moved],
            "departures": [one for one in night["departures"] if one["duty"] not in gone],
            "jobs": [one for one in night.get("jobs", ()) if (one["train"], one["job"]) not in begun],
        }

    def _late_train(self, night: Any) -> None:
        """It comes in the widest gap that begins within half an hour of its being half an hour late."""
        late = night["arrivals"][self.next]
        due, times = at(late["at"]) + LATE_S, sorted(at(one["at"]) for one in night["arrivals"])
        gaps = [(after - before, before) for before, after in pairwise(times) if due <= before < due + LATE_S]
        width, since = max(gaps, default=(0, due))
        late["at"] = clock(since + width // 2)
        night["arrivals"].sort(key=lambda one: at(one["at"]))

    def _swapped_pair(self, night: Any) -> None:
        one, other = night["arrivals"][self.next : self.next + 2]
        one["train"], other["train"] = other["train"], one["train"]

    def _failed_train(self, night: Any) -> Situation:
        """The first to leave of those that shut nobody in. Any train may cover for it, and the last duty is cut."""
        standing = {train for row in self.rows.values() for train in row}
        failed = next(
            move
            for n, move in enumerate(self.to_come)
            if move["train"] in standing
            and [one for one in self.to_come if one["train"] == move["train"]] == [move]
            and not any(move["tracks"][0] in later["tracks"] for later in self.to_come[n + 1 :])
        )
        duty = next(one for one in night["departures"] if one["duty"] == failed["duty"])
        for field in ("train", "type"):
            duty.pop(field, None)
        night["departures"].remove(max(night["departures"], key=lambda one: at(one["at"])))
        return replace(self.situation, failed=frozenset({failed["train"]}))

    def _closed_road(self, night: Any) -> None:
        """The next empty road that the plan would fill, for an hour."""
        targets = (move["tracks"][-1] for move in self.to_come)
        road = next(track for track in targets if track not in night["no_stabling"] and not self.rows[track])
        night.setdefault("closed", []).append(
            {"track": road, "from": clock(self.now), "until": clock(self.now + CLOSED_S)}
        )
