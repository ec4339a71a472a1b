"""What an import has to say about a file, and where in it."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from openpyxl.utils import get_column_letter

from operations.imports.tables.grid import Grid, Row
from operations.imports.values import tidy
from operations.rules.errors import Malformed
from operations.rules.text import Capitalised, Joined, Text

_MOST_VALUES = 5
_MOST_RUNS = 30


@dataclass(frozen=True, slots=True)
class Remark:
    """`asked` marks one that the preview puts as a question."""

    message: Text
    grid: Grid | None = None
    row: Row | None = None
    column: int | None = None
    heading: str = ""
    asked: bool = False

    @property
    def text(self) -> Text:
        return _said([self])


def said_once(remarks: Iterable[Remark]) -> list[Text]:
    """One sentence for each cause in a column, with all its rows."""
    causes: dict[object, list[Remark]] = defaultdict(list)
    for remark in remarks:
        causes[id(remark.grid), remark.column, remark.row is None, remark.message.say("en")].append(remark)
    return [_said(same) for same in causes.values()]


def _said(same: Sequence[Remark]) -> Text:
    first, rows = same[0], [remark.row for remark in same if remark.row]
    place: list[Text] = []
    if first.grid and first.grid.kind == "sheet":
        place.append(Text("sheet “{name}”", name=first.grid.name))
    if first.grid and first.grid.kind == "table":
        place.append(Text("table {number}", number=first.grid.name))
    if rows:
        place.append(rows_named(row.number for row in rows))
    if first.column is not None:
        place.append(column_name(first.grid, first.column, first.heading))
        values = [value for value in dict.fromkeys(short(row[first.column].text) for row in rows) if value]
        if len(values) == 1:
            place.append(Text("value “{value}”", value=values[0]))
        elif values:
            shown = values[:_MOST_VALUES] + ["…"] * (len(values) > _MOST_VALUES)
            place.append(Text("values “{values}”", values=Joined(shown, "; ")))
    return Joined((Capitalised(Joined(place)), first.message), ": ") if place else first.message


def rows_named(numbers: Iterable[int]) -> Text:
    runs: list[list[int]] = []
    for number in sorted(set(numbers)):
        if runs and runs[-1][-1] == number - 1:
            runs[-1][1:] = [number]
        else:
            runs.append([number])
    if len(runs) == len(runs[0]) == 1:
        return Text("row {number}", number=runs[0][0])
    listed = ["–".join(map(str, run)) for run in runs[:_MOST_RUNS]] + ["…"] * (len(runs) > _MOST_RUNS)
    return Text("rows {numbers}", numbers=Joined(listed))


def column_name(grid: Grid | None, column: int, heading: str) -> Text:
    letter = str(column + 1) if grid and grid.kind == "table" else get_column_letter(column + 1)
    return Text("column {letter}", letter=f"{letter} ({short(heading)})" if heading else letter)


def short(text: str) -> str:
    text = "".join(letter for letter in tidy(text[:200]) if letter.isprintable())
    return text if len(text) <= 60 else text[:59] + "…"


def refuse_if_faulty(faults: Iterable[Remark]) -> None:
    if fields := {f"file.{place}": fault for place, fault in enumerate(said_once(faults))}:
        raise Malformed(fields)
