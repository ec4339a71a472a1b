"""The table of a night's trains: what is due, what the plan gives each, and what has been decided."""

from dataclasses import dataclass

from operations.night.outlook import Outlook
from operations.night.planning.night_file import seconds_of
from operations.night.showing.timeline import Itinerary, Timeline, time_of_day
from operations.plan.drawing.network import in_order
from operations.rules.names import name_key


@dataclass(frozen=True, slots=True)
class TrainRow:
    train: str
    due_at: str
    stands_on: str | None
    awaited: bool
    planned: Itinerary | None
    pinned_road: str
    pinned_duty: str
    failed: bool
    not_coming: bool
    # Against `due_at`, though the plan takes an overdue train to be due later.
    late_in_s: int

    @property
    def sign(self) -> str:
        return "✕ " if self.failed else "◆ " if self.pinned_road or self.pinned_duty else ""


def train_rows(outlook: Outlook, timeline: Timeline | None) -> list[TrainRow]:
    """Arrivals in their order, then the rest by number."""
    night, sheet = outlook.night, outlook.sheet
    due = {name_key(one["train"]): one for one in night.rows("arrivals") if "train" in one}
    planned = {name_key(train): own for train, own in (timeline.trains if timeline else {}).items()}
    roads = {name_key(train): road for train, road in sheet.pinned_roads.items()}
    duties = {name_key(train): duty for train, duty in sheet.pinned_duties.items()}
    others = [one.stock for _, one in night.here.values()] + [own.train for own in planned.values()]
    others += [*sheet.pinned_roads, *sheet.pinned_duties, *sheet.failed]
    names = {key: one["train"] for key, one in due.items()}
    for name in in_order(others):
        names.setdefault(name_key(name), name)
    coming = {name_key(one.train) for one in timeline.night.arrivals} if timeline else set()
    starts = {key: own.moves[0].start for key, own in planned.items() if own.moves and key in coming & due.keys()}
    return [
        TrainRow(
            train=name,
            due_at=time_of_day(seconds_of(due[key]["at"])) if key in due else "",
            stands_on=night.here[key][0] if key in night.here else None,
            awaited=(awaited := key in due and night.is_awaited(name)),
            planned=planned.get(key),
            pinned_road=roads.get(key, ""),
            pinned_duty=duties.get(key, ""),
            failed=key in map(name_key, sheet.failed),
            not_coming=awaited and key in map(name_key, sheet.not_coming),
            late_in_s=max(starts[key] - seconds_of(due[key]["at"]), 0) if key in starts else 0,
        )
        for key, name in names.items()
    ]
