"""What an import has to say about a file, and where in it."""

from collections.abc import Iterable
from dataclasses import dataclass

from openpyxl.utils import get_column_letter

from operations.imports.tables.grid import Grid, Row
from operations.imports.values import tidy
from operations.rules.errors import Malformed
from operations.rules.text import Capitalised, Joined, Text


@dataclass(frozen=True, slots=True)
class Remark:
    message: Text
    grid: Grid | None = None
    row: Row | None = None
    column: int | None = None
    heading: str = ""

    @property
    def text(self) -> Text:
        place: list[Text] = []
        if self.grid and self.grid.kind == "sheet":
            place.append(Text("sheet “{name}”", name=self.grid.name))
        if self.grid and self.grid.kind == "table":
            place.append(Text("table {number}", number=self.grid.name))
        if self.row:
            place.append(Text("row {number}", number=self.row.number))
        if self.column is not None:
            in_word = self.grid and self.grid.kind == "table"
            letter = str(self.column + 1) if in_word else get_column_letter(self.column + 1)
            place.append(
                Text("column {letter}", letter=f"{letter} ({short(self.heading)})" if self.heading else letter)
            )
            if self.row and (value := short(self.row[self.column].text)):
                place.append(Text("value “{value}”", value=value))
        return Joined((Capitalised(Joined(place)), self.message), ": ") if place else self.message


def short(text: str) -> str:
    text = "".join(letter for letter in tidy(text[:200]) if letter.isprintable())
    return text if len(text) <= 60 else text[:59] + "…"


def refuse_if_faulty(faults: Iterable[Remark]) -> None:
    if fields := {f"file.{place}": fault.text for place, fault in enumerate(faults)}:
        raise Malformed(fields)
