"""Watching nights that are being worked, and offering a new plan when one goes wrong."""

import logging
from datetime import timedelta

from operations.acts.commands import look
from operations.journal import clock
from operations.night.following import Following
from operations.night.models import NightSheet
from operations.night.runs import ask_for_plan
from operations.night.sheets import planned_sheets, tonight
from operations.night.tonight import Tonight

logger = logging.getLogger(__name__)


def offer_new_plans() -> None:
    for sheet in planned_sheets().filter(date__gte=clock.now().date() - timedelta(days=2)):
        if sheet.date == tonight(sheet.station):
            try:
                offer_new_plan(sheet)
            except Exception:
                logger.exception("Could not follow the night %s", sheet)


def offer_new_plan(sheet: NightSheet) -> None:
    """Once for each set of causes, and again when the offer has been overtaken by a move."""
    night = Tonight(sheet, look(sheet.station))
    if (because := Following(night).because()) is None:
        return
    latest = sheet.plans.defer("night", "plan").latest("pk")
    moved = latest.seq and any(stay.seq > latest.seq for stays in night.stays.values() for stay in stays)
    if (
        latest.accepted_seq
        or latest.revision != sheet.revision
        or moved
        or latest.because != because.in_every_language()
    ):
        ask_for_plan(sheet, None, because)
