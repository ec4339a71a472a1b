"""Finding a table's headings, which may take two rows, and what each column holds."""

import re
from dataclasses import dataclass

from operations.imports.tables.grid import Cell, Grid, Row
from operations.routes.importing.cells import plain

_THING = r"(?:маршрута|светофора?|сигнала?|signal|route)"
# The first that fits counts. "other" is known, and not compared.
_ROLES = {
    role: re.compile(pattern)
    for role, pattern in {
        "flank_signals": r"(охранные|ограждающие) (светофоры|сигналы)|flank signals|signals (held )?at stop",
        "hostile_signals": r"враждебные (светофоры|сигналы)|(conflicting|hostile|opposing) signals",
        "hostile_routes": r"((№|номера) )?враждебны[ех] маршрут\w+|(conflicting|hostile|opposing) routes",
        "conflicts": r"враждебн.*|конфликт.*|conflict.*|hostile.*",
        "plus": r"((охранные )?стрелки |(flank )?points )?((в|по|in) )?(\+|плюс\w*|plus|normal)"
        r"( положени\w| стрелки| points)?|points n",
        "minus": r"((охранные )?стрелки |(flank )?points )?((в|по|in) )?(-|минус\w*|minus|reversed?)"
        r"( положени\w| стрелки| points)?|points r",
        "points": r"(положени\w |ходовые |охранные )?стрел(ки|ок).*|ходовые|охранные"
        r"|(running |flank )?(points|switches).*"
        r"|point positions|flank( protection)?",
        "start": rf"({_THING} )?(начал\w+|от|откуда|start|from|entry|entrance|origin)( {_THING})?"
        r"|(литер )?светофора?|сигнал|signal",
        "end": rf"({_THING} )?(кон(ец|ца|ечный)|до|куда|назначение|end|to|exit|destination)"
        rf"( {_THING}| track| путь| пути)?",
        "number": r"(№|#|no|nr|n|номер|number)( ?п/?п| маршрута)?|route (no|number|№|#)",
        "route": r"маршруты?|(наименование|название)( маршрута)?|route( name| id)?|name|id",
        "other": r"(вид|тип|род|категория)( маршрута)?|kind|type|секции|sections"
        r"|примечани.|notes?|remarks?|вариант|variant",
    }.items()
}
_OF_TWO_WORDS = ("flank_signals", "hostile_signals", "hostile_routes", "plus", "minus")
_MOST_TITLE_ROWS = 50


def role_of(text: str) -> str | None:
    words = re.sub(r"(?<=\w)-\n(?=\w)", "", plain(text[:200]).casefold())
    words = " ".join(re.sub(r"[_.:*()«»\"]", " ", words).split())
    return next((role for role, pattern in _ROLES.items() if pattern.fullmatch(words)), None)


@dataclass(frozen=True, slots=True)
class Headings:
    """`cells` has each column's heading with its row's number; `last` is the place of the last row of headings."""

    cells: dict[int, tuple[int, Cell]]
    roles: dict[int, str | None]
    rows: list[Row]
    last: int

    def columns(self, *roles: str) -> list[int]:
        return [column for column, role in self.roles.items() if role in roles]


def headings_of(grid: Grid) -> Headings | None:
    top = grid.rows[:_MOST_TITLE_ROWS]
    roles = [{role_of(cell.text) for cell in row.cells.values()} for row in top]
    found = [place for place, held in enumerate(roles) if {"start", "end"} <= held] or [
        place for place, held in enumerate(roles) if "route" in held and len(held) > 1
    ]
    if not found:
        return None
    last = found[0]
    rows = [top[last]]
    if last and roles[last - 1] - {None} and len({cell.text for cell in top[last - 1].cells.values()}) > 1:
        rows.insert(0, top[last - 1])
    naming = {
        c: cell for c, cell in top[last].cells.items() if role_of(cell.text) in ("start", "end", "route", "number")
    }
    for below in grid.rows[last + 1 : last + 2]:
        is_subheading = all(below[column].blank or below[column].text == cell.text for column, cell in naming.items())
        # A lone cell is a caption, such as "Shunting routes".
        if is_subheading and len({cell.text for cell in below.cells.values()}) > 1:
            rows.append(below)
            last += 1
    cells = {column: (row.number, cell) for row in rows for column, cell in row.cells.items()}
    cells = dict(sorted(cells.items()))
    return Headings(cells, _roles(cells, rows), rows, last)


def _roles(cells: dict[int, tuple[int, Cell]], rows: list[Row]) -> dict[int, str | None]:
    roles: dict[int, str | None] = {}
    group = ""
    for column, (number, cell) in cells.items():
        # Saved as CSV, a merged heading stays only above its first column.
        group = next((row[column].text for row in rows[:-1] if not row[column].blank), group)
        together = role_of(f"{group} {cell.text}") if number == rows[-1].number else None
        roles[column] = together if together in _OF_TWO_WORDS else role_of(cell.text)
    # Conflicts cite a route's own number, not the count of rows beside it.
    numbers = [column for column, role in roles.items() if role == "number"]
    if own := [column for column in numbers if re.search("маршрут|route", cells[column][1].text.casefold())]:
        roles |= dict.fromkeys(set(numbers) - set(own), "other")
    return roles
