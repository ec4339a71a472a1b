"""Times as people write them and as spreadsheets store them. A night runs from noon to noon."""

import re

from operations.imports.tables import grid
from operations.imports.tables.grid import Cell
from operations.imports.values import tidy
from operations.night.planning.night_file import LAST_HOUR, NOON_S, clock_of
from operations.rules.shapes import Invalid
from operations.rules.text import Text

DAY_S = 24 * 3600

_DATE = r"(?:\d{4}([-./])\d\d?\1\d\d?|\d\d?([-./])\d\d?\2\d{2,4}),?[ T](?=\d\d?:)"
_CLOCK = re.compile(
    rf"(?:{_DATE})?(?P<h>\d\d?)(?:[:.,\- ]| ?[чh]\.? ?|)(?P<m>[0-5]\d)(?::(?P<s>[0-5]\d)(?:\.0+)?)?"
    r"(?: ?мин\.?| ?(?P<half>[ap])\.?m\.?)?",
    re.IGNORECASE | re.ASCII,
)
_NO_TIME = Text("Expected a time such as 23:05 or 5:30.")


def typed_time(text: str) -> str:
    """As the night file has it: 5:30, 05.30 and 530 are all 29:30:00."""
    if not (found := _CLOCK.fullmatch(tidy(text).removeprefix("'"))):
        raise Invalid(_NO_TIME)
    hours, half = int(found["h"]), (found["half"] or "").lower()
    if hours > (12 if half else LAST_HOUR):
        raise Invalid(_NO_TIME)
    if half:
        hours = hours % 12 + 12 * (half == "p")
    return in_the_night(hours * 3600 + int(found["m"]) * 60 + int(found["s"] or 0))


def stored_days(cell: Cell) -> float | None:
    """A spreadsheet keeps a time as a part of a day, and a CSV file may show it so."""
    if cell.fault is grid.DATE and re.fullmatch(r"[0-9]{1,7}(\.[0-9]+)?", cell.text):
        return float(cell.text)
    if not cell.fault and re.fullmatch(r"[01][.,][0-9]{4,}", cell.text):
        return float(cell.text.replace(",", "."))
    return None


def cell_time(cell: Cell) -> str:
    if (days := stored_days(cell)) is not None:
        if days >= 2 and days.is_integer():
            raise Invalid(Text("The cell holds a date and no time. Write the time with a colon, as 5:30."))
        return in_the_night(round((days if days < 2 else days % 1) * DAY_S))
    if cell.fault and (cell.fault is not grid.DATE or ":" not in cell.text):
        raise Invalid(cell.fault)
    # 5,3 may be half past five, 5:03 or 5:18; and 0,25 is 0:25 or a quarter of a day.
    if cell.number is not None and not cell.number.is_integer():
        raise Invalid(Text("The spreadsheet took this time for a number. Write it with a colon, as 5:30."))
    return typed_time(cell.text)


def shown_time(clock: str) -> str:
    """What a clock on the wall shows, wherever `typed_time` reads that back the same."""
    hours, rest = int(clock[:2]), clock[2:].removesuffix(":00") if len(clock) > 5 else clock[2:]
    return f"{hours - 24 if 24 <= hours < 36 else hours:02}{rest}"


def in_the_night(seconds: int) -> str:
    return clock_of(seconds + DAY_S if seconds < NOON_S else seconds)
