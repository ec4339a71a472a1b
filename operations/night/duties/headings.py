"""Finding the lists in a spreadsheet of duties: which column is what, and whether its trains come or go."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from operations.imports.tables.grid import Grid, Row
from operations.imports.values import tidy
from operations.imports.vocabulary import keys_of, word_key

_WAYS = {
    "arrivals": r"заход|заезд|прибыт|приход|\b(?:arriv|in\b(?! ?:? \w)|(?:run|pull)s?[- ]?ins?\b)",
    "departures": r"выход(?!н)|выезд|выдач|отправл|\b(?:depart|out\b|(?:run|pull)s?[- ]?outs?\b)",
}
_OF_THE_DEPOT = r"\b(?:в|из|с|на) (?:электро)?(?:депо|линию|линии)\b|\b(?:to|from|at|of) (?:the )?depot\b"
_FIELDS = {
    "duty": "маршрут|маршрута|маршруты|наряд|наряда|duty|diagram|block|block id|run|working",
    "train": "состав|состава|составы|поезд|поезда|train|unit|set",
    "type": "тип|тип состава|серия|type|type of train|train type|class",
    "track": "путь|пути|по пути|через путь|ветвь|track|road|via|by track",
    "at": "время|время ч мин|время чч мм|ч мин|time|at|due|time hh mm",
    "way": "направление|операция|событие|direction|movement|event",
    "job": "работа|работы|вид работ|вид работы|обслуживание|job|work|task",
    "minutes": "минут|минуты|мин|длительность|продолжительность|длительность мин|продолжительность мин|"
    "minutes|min|mins|duration|duration min",
    "from": "с|закрыт с|начало|from|closed from",
    "until": "до|закрыт до|окончание|конец|until|to|closed until",
}
_NUMBERS = {"", *keys_of("№|номер|no|number|id")}
_KNOWN = {
    pair: name
    for name, words in _FIELDS.items()
    for word in keys_of(words)
    for number in (_NUMBERS if name in ("duty", "train", "track") else {""})
    for pair in (word + number, number + word)
}


@dataclass(frozen=True, slots=True)
class Column:
    """`way` is "arrivals" or "departures" where the heading says, and otherwise empty."""

    name: str
    way: str = ""


@dataclass(slots=True)
class Table:
    grid: Grid
    header: Row
    headings: dict[int, str]
    columns: dict[int, Column]
    # Each row, with the way that the caption above it, or else the sheet's name, gives.
    rows: list[tuple[Row, str]] = field(default_factory=list)


def way_in(text: str) -> str:
    ways = [way for way, pattern in _WAYS.items() if re.search(pattern, text[:200], re.IGNORECASE)]
    return ways[0] if len(ways) == 1 else ""


def column_of(heading: str) -> Column | None:
    heading = tidy(heading[:200]).replace("_", " ")
    if name := _KNOWN.get(word_key(heading)):
        return Column(name)
    words = re.sub(
        _OF_THE_DEPOT, "", re.sub(r"^in (?=\w)", "arrival ", heading, flags=re.IGNORECASE), flags=re.IGNORECASE
    ).strip()
    ways = [way for way, pattern in _WAYS.items() if re.search(pattern, words, re.IGNORECASE)]
    if not ways:
        return None
    rest = word_key(re.sub(rf"(?:\b(?:на|при) )?(?:{'|'.join(_WAYS.values())})\w*", "", words, flags=re.IGNORECASE))
    if len(ways) > 1:
        return None if rest else Column("way")
    return Column(name, ways[0]) if (name := _KNOWN.get(rest) if rest else "at") else None


def tables_in(grid: Grid) -> Iterator[Table]:
    table, way, skip = None, way_in(grid.name), None
    for place, row in enumerate(grid.rows):
        if row is skip:
            continue
        below = next((one for one in grid.rows[place + 1 : place + 2] if one.number == row.number + 1), None)
        texts = [cell.text for cell in row.cells.values() if not cell.merged]
        if len(texts) == 1 and way_in(texts[0]):
            way = way_in(texts[0])
        elif found := (below and _two_rows(grid, row, below)) or _one_row(grid, row):
            if table:
                yield table
            table, skip = found, found.header
        elif table:
            table.rows.append((row, way))
    if table:
        yield table


def _one_row(grid: Grid, row: Row) -> Table | None:
    return _table(grid, row, {place: tidy(cell.text) for place, cell in row.cells.items() if cell.merged != "across"})


def _two_rows(grid: Grid, upper: Row, lower: Row) -> Table | None:
    """«Заход» over «время» and «путь». Saved as CSV, a merged heading stays only above its first column."""
    own = {place: tidy(cell.text) for place, cell in lower.cells.items() if not cell.merged}
    if not any(map(column_of, own.values())) or any(re.search(r"\d", text) for text in own.values()):
        return None
    headings, group = {}, ""
    for place in sorted({*upper.cells, *lower.cells}):
        group = tidy(upper[place].text) or group
        both = f"{group} {own.get(place, '')}".strip()
        headings[place] = both if column_of(both) else own.get(place, both)
    table = _table(grid, lower, headings)
    return table if table and any(column_of(cell.text) for cell in upper.cells.values()) else None


def _table(grid: Grid, header: Row, headings: dict[int, str]) -> Table | None:
    columns = {place: column for place, text in headings.items() if (column := column_of(text))}
    # A row of data may say «заход» too, but it also holds a time.
    if len(set(columns.values())) < 2 or any(re.match(r"\d+[:.]\d", text) for text in headings.values()):
        return None
    return Table(grid, header, headings, columns)
