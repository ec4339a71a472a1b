"""A night at a glance: the plan that it is worked to, how that is going, and what is on offer in its place."""

from functools import cached_property

from operations.night.following import Due, Following, changes_between
from operations.night.models import NightPlan, NightSheet, PlanState
from operations.night.sheets import tonight
from operations.night.tonight import Tonight
from operations.rules.station.desk import Desk
from operations.rules.text import Text

_FRESH_FOR_S = 15


def stamp_of(sheet: NightSheet, desk: Desk) -> str:
    """While this stays the same, an outlook need not be worked out again."""
    latest = sheet.plans.values_list("pk", "state", "progress").order_by("pk").last()
    return "-".join(
        map(str, (sheet.revision, desk.last_seq, int(desk.now.timestamp()) // _FRESH_FOR_S, *(latest or ())))
    )


def stamp_lasts_s(desk: Desk) -> int:
    """Until the clock alone changes the stamp."""
    return _FRESH_FOR_S - int(desk.now.timestamp()) % _FRESH_FOR_S


class Outlook:
    def __init__(self, sheet: NightSheet, desk: Desk) -> None:
        self.sheet, self.night = sheet, Tonight(sheet, desk)
        self.accepted = self.night.accepted
        is_worked = self.accepted and sheet.date == tonight(sheet.station)
        self.following = Following(self.night) if is_worked else None

    @cached_property
    def because(self) -> Text | None:
        return self.following.because() if self.following else None

    @cached_property
    def offer(self) -> NightPlan | None:
        """The latest run, unless it is accepted, or was made unasked for an upset that has passed."""
        latest = self.sheet.plans.order_by("pk").last() if self.sheet.pk else None
        if latest is None or latest.accepted_seq or not (latest.asked_by_id or self.because):
            return None
        return latest

    @property
    def late(self) -> list[Due]:
        """Each late train's next move."""
        first = {due.move.train: due for due in reversed(self.following.due if self.following else [])}
        return sorted((due for due in first.values() if due.late_s), key=lambda due: -due.late_s)

    @property
    def can_accept(self) -> bool:
        offer = self.offer
        return offer is not None and offer.state == PlanState.FOUND and offer.revision == self.sheet.revision

    @cached_property
    def changes(self) -> list[Text]:
        if self.accepted and self.offer and self.offer.state == PlanState.FOUND:
            return list(changes_between(self.accepted, self.offer))
        return []
