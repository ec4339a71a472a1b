"""A station's table of routes from a file, with every bad cell named at once."""

import re
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace

from openpyxl.utils import get_column_letter

from operations.imports.limits import unreadable
from operations.imports.rows import FOOTER
from operations.imports.tables.grid import DOUBTFUL_DASH, MORE_CELLS, Grid, Row
from operations.imports.tables.reader import read_grids
from operations.imports.values import is_ditto
from operations.routes.importing import cells
from operations.routes.importing.cells import BadCell, Lie
from operations.routes.importing.headings import Headings, headings_of, role_of
from operations.rules.act import Position
from operations.rules.act.layout import Layout
from operations.rules.errors import Malformed
from operations.rules.names import name_key
from operations.rules.routes.checking import Written
from operations.rules.routes.limits import MOST_CONFLICTS, MOST_ROUTES
from operations.rules.text import Joined, Text

_CONFLICTS = ("conflicts", "hostile_routes", "hostile_signals")


@dataclass(slots=True)
class OwnTable:
    """`places` says where each row is in the file, and `notes` what was not compared."""

    rows: list[Written] = field(default_factory=list)
    places: list[Text] = field(default_factory=list)
    notes: list[Text] = field(default_factory=list)


def read_table(data: bytes, layout: Layout) -> OwnTable:
    return _Reader(layout, read_grids(data, lambda text: role_of(text) is not None)).read()


def _without_dittos(layout: Layout, rows: list[Row]) -> Iterator[Row]:
    def repeats(text: str) -> bool:
        return is_ditto(text.strip()) and not any(cells.end_named(layout, text))

    above = Row(0)
    for row in rows:
        repeated = {c: above[c] for c, cell in row.cells.items() if c in above.cells and repeats(cell.text)}
        above = replace(row, cells=row.cells | repeated)
        yield above


class _Reader:
    def __init__(self, layout: Layout, grids: list[Grid]) -> None:
        self.layout, self.grids = layout, grids
        self.table = OwnTable()
        self.faults: dict[tuple[int, int, int], Text] = {}
        self.sources: list[tuple[int, Headings, Row]] = []
        # By sheet, since each may be numbered from 1; and under None, for the whole file.
        self.labels: dict[tuple[int | None, str], set[int]] = defaultdict(set)
        self.conflicts_read = 0

    def read(self) -> OwnTable:
        for sheet, grid in enumerate(self.grids):
            self.table.notes += grid.notes
            if not grid.hidden and (headings := headings_of(grid) or self._carried_over(sheet)):
                self._read_sheet(sheet, headings)
            else:
                self.table.notes.append(
                    Text("“{name}” is hidden or has no headings of routes, and was not read.", name=grid.name)
                )
        if not self.sources and not self.faults:
            raise unreadable(
                Text(
                    "No routes were found. "
                    "The table needs columns headed “Start”, “End” and “Points”, and a row for each route."
                )
            )
        self.table.rows = [
            self._with_conflicts(row, *source) for row, source in zip(self.table.rows, self.sources, strict=True)
        ]
        if self.faults:
            raise Malformed(
                {f"file.{s}.{get_column_letter(c + 1)}{r}": why for (s, r, c), why in sorted(self.faults.items())}
            )
        return self.table

    def _carried_over(self, sheet: int) -> Headings | None:
        """A table broken over pages often has its headings only on the first."""
        if not self.sources:
            return None
        headings, rows = self.sources[-1][1], self.grids[sheet].rows
        starts = headings.columns("start") or headings.columns("route")
        if max(max(row.cells) for row in rows) > max(headings.cells) or not any(
            self._names_signal(row[starts[0]].text) for row in rows[:5]
        ):
            return None
        note = Text("It has no header, and is read as the rest of the table before it.")
        self.table.notes.append(self._place(sheet, note))
        return replace(headings, last=-1)

    def _names_signal(self, text: str) -> bool:
        return cells.signal_named(self.layout, re.split("[-→]", cells.plain(text))[0].strip()) is not None

    def _place(self, sheet: int, place: Text) -> Text:
        return Joined([f"«{self.grids[sheet].name}»", place]) if len(self.grids) > 1 else place

    @contextmanager
    def _cell(self, sheet: int, row: int, column: int) -> Iterator[None]:
        try:
            yield
        except BadCell as bad:
            where = Text("Cell {cell}", cell=f"{get_column_letter(column + 1)}{row}")
            self.faults[sheet, row, column] = Joined([self._place(sheet, where), bad.message], ": ")

    def _read_sheet(self, sheet: int, headings: Headings) -> None:
        body = [row for row in self.grids[sheet].rows[headings.last + 1 :] if self._is_route(sheet, headings, row)]
        if len(body) + len(self.sources) > MOST_ROUTES:
            raise unreadable(Text("The table has more than {most} routes.", most=MOST_ROUTES))
        by_point = self._point_columns(sheet, headings, body)
        if not by_point and not headings.columns("points", "plus", "minus"):
            raise unreadable(Text("The table has no column of points. Head one “Points”, or give each point a column."))
        if not headings.columns(*_CONFLICTS):
            self.table.notes.append(
                self._place(sheet, Text("There is no column of conflicts, so they were not checked."))
            )
        if not headings.columns("flank_signals"):
            self.table.notes.append(
                self._place(sheet, Text("There is no column of flank signals, so they were not checked."))
            )
        body = list(_without_dittos(self.layout, body))
        self._settle_dashes(sheet, body, by_point)
        for row in body:
            self._read_row(sheet, headings, by_point, row)
            if self.grids[sheet].kind == "text" and max(row.cells, default=0) > max(headings.cells):
                with self._cell(sheet, row.number, max(row.cells)):
                    raise BadCell(MORE_CELLS)

    def _settle_dashes(self, sheet: int, body: list[Row], by_point: dict[int, list[str]]) -> None:
        """In a table with two kinds of dash, one of them may mark the points that a route does not need."""
        marks = {row[column].text.strip() for row in body for column in by_point}
        if "—" in marks and marks & {"−", "–", "-"}:
            doubtful = "—"
        elif {"−", "-"} <= marks and "" not in marks:
            doubtful = "-"
        else:
            return
        for row in body:
            for column in (column for column in by_point if row[column].text.strip() == doubtful):
                del row.cells[column]
                if doubtful == "-" or "" in marks:
                    with self._cell(sheet, row.number, column):
                        raise BadCell(DOUBTFUL_DASH)

    def _is_route(self, sheet: int, headings: Headings, row: Row) -> bool:
        texts = [cells.plain(cell.text) for cell in row.cells.values()]
        if len(texts) > 2 and [text.rstrip(".") for text in texts] == [str(n) for n in range(1, len(texts) + 1)]:
            return False
        if any(texts == [cells.plain(cell.text) for cell in heading.cells.values()] for heading in headings.rows):
            return False
        is_lone = len(set(texts)) == 1 and sum(cell.merged != "across" for cell in row.cells.values()) == 1
        if (is_lone or FOOTER.match(texts[0])) and not any(map(self._names_signal, texts)):
            note = Text("Row {row} is taken for a caption: “{text}”.", row=row.number, text=texts[0][:60])
            self.table.notes.append(self._place(sheet, note))
            return False
        return True

    def _point_columns(self, sheet: int, headings: Headings, body: list[Row]) -> dict[int, list[str]]:
        found = {}
        for column in sorted({column for row in body for column in row.cells} | set(headings.cells)):
            if headings.roles.get(column):
                continue
            number, heading = headings.cells.get(column, (headings.rows[-1].number, headings.rows[-1][column]))
            name = re.sub(r"^(стрелка|стр\.?|point) ?", "", cells.plain(heading.text), flags=re.IGNORECASE)
            marks = {cells.position_of(cells.plain(row[column].text)) for row in body}
            if self.layout.points.find(name) or "plus" in marks or ("minus" in marks and re.search(r"\d", name)):
                with self._cell(sheet, number, column):
                    cells.listed_text(heading)
                    found[column] = cells.points_named(self.layout, name)
                found.setdefault(column, [])
            elif any(column in row.cells for row in body):
                note = Text(
                    "Column {column} (“{heading}”) was not read.",
                    column=get_column_letter(column + 1),
                    heading=name[:60],
                )
                self.table.notes.append(self._place(sheet, note))
        return found

    def _read_row(self, sheet: int, headings: Headings, by_point: dict[int, list[str]], row: Row) -> None:
        def needed(role: str) -> str:
            for column in headings.columns(role)[:1]:
                with self._cell(sheet, row.number, column):
                    if text := " ".join(cells.text_of(row[column]).split()):
                        return text
                    raise BadCell(Text("The route's start or end is missing."))
            return ""

        start = end = ""
        if headings.columns("start") and headings.columns("end"):
            start, end = needed("start"), needed("end")
        elif name := needed("route"):
            if headings.columns("start") and any(cells.end_named(self.layout, name)):
                start, end = needed("start"), name
            else:
                with self._cell(sheet, row.number, headings.columns("route")[0]):
                    start, end = cells.ends_of(self.layout, name)
        points: dict[str, Position] = {}
        for column in row.cells:
            with self._cell(sheet, row.number, column):
                for point, lie in self._lies(headings.roles.get(column), by_point.get(column), row, column):
                    if points.setdefault(point, lie) != lie:
                        raise BadCell(Text("Point {point} is given in both positions.", point=point))
        names = []
        for column in headings.columns("number", "route"):
            with self._cell(sheet, row.number, column):
                names.append(cells.route_label(cells.text_of(row[column])))
        for name in filter(None, (*names, f"{start}-{end}")):
            for scope in (sheet, None):
                self.labels[scope, name_key(name)].add(len(self.sources))
        label = next(filter(None, names), f"{start}-{end}")
        signal = cells.signal_named(self.layout, start) or start
        if label.isdecimal():
            label = f"№ {label} ({signal} → {end})"
        self.table.rows.append(Written(label, signal, end, *cells.end_named(self.layout, end), points))
        self.table.places.append(self._place(sheet, Text("row {row} of the file", row=row.number)))
        self.sources.append((sheet, headings, row))

    def _lies(self, role: str | None, points: list[str] | None, row: Row, column: int) -> Iterator[Lie]:
        if points is not None:
            if not (lie := cells.position_of(text := cells.text_of(row[column]))):
                raise BadCell(Text("Expected +, − or nothing, but found “{text}”.", text=text[:60]))
            yield from ((point, lie) for point in points)
        elif role == "points":
            yield from cells.signed_points(self.layout, row[column])
        elif role in ("plus", "minus"):
            yield from cells.unsigned_points(self.layout, row[column], "plus" if role == "plus" else "minus")

    def _with_conflicts(self, written: Written, sheet: int, headings: Headings, row: Row) -> Written:
        routes: set[int] = set()
        signals: dict[bool, set[str]] = {True: set(), False: set()}

        def is_whole(name: str) -> bool:
            signal = self.layout.signals.spelling(name)
            return (
                (signal is not None and " " in signal) if " " in name else bool(signal or self._rows_named(sheet, name))
            )

        for column in headings.columns(*_CONFLICTS, "flank_signals"):
            role = headings.roles[column]
            with self._cell(sheet, row.number, column):
                for name in cells.pieces(
                    re.sub(" ?- ?", "-", re.sub("№ ?", "", cells.listed_text(row[column]))), is_whole
                ):
                    signal = self.layout.signals.spelling(name)
                    named = set() if role in ("hostile_signals", "flank_signals") else self._rows_named(sheet, name)
                    if signal and named and role == "conflicts":
                        raise BadCell(
                            Text(
                                "“{name}” is both a route and a signal. "
                                "Head the column “Conflicting routes” or “Conflicting signals”.",
                                name=name,
                            )
                        )
                    if not signal and not named:
                        raise cells.not_understood(
                            name,
                            Text("“{name}” is neither a route of this table nor a signal of the act.", name=name[:60]),
                        )
                    routes |= named
                    if signal and not named:
                        signals[role == "flank_signals"].add(signal)
        return replace(
            written,
            conflicts=frozenset(routes) if headings.columns(*_CONFLICTS) else None,
            hostile_signals=frozenset(signals[False]),
            flank_signals=frozenset(signals[True]) if headings.columns("flank_signals") else None,
        )

    def _rows_named(self, sheet: int, name: str) -> set[int]:
        """By number, by name, or by a range of numbers."""
        name = cells.route_label(name)
        self.conflicts_read += 1
        if self.conflicts_read > 8 * MOST_CONFLICTS:
            raise unreadable(Text("The table lists too many conflicts to be checked."))
        if found := self.labels.get((sheet, name_key(name))) or self.labels.get((None, name_key(name))):
            if len(found) > 1 and name.isdecimal():
                raise BadCell(Text("More than one route has the number {number}.", number=name))
            return found
        if span := re.fullmatch(r"(\d{1,4})(?:-|\.\.\.?|…)(\d{1,4})", name):
            each = [self._rows_named(sheet, str(number)) for number in range(int(span[1]), int(span[2]) + 1)]
            if each and each[0] and each[-1]:
                return set().union(*each)
        return set()
