"""What engineers write in one cell. Anything that could be read in two ways is refused."""

import re
from collections.abc import Callable, Iterator

from operations.imports.tables.grid import DATE, FOOTNOTE, RAISED_DIGITS, Cell
from operations.rules.act import Position
from operations.rules.act.layout import Layout
from operations.rules.text import Text

Lie = tuple[str, Position]

_PLAIN = str.maketrans("‐‑‒–—−－＋⁄", "-------+/", "\u00ad\u200b\u200e\u200f\u2060\ufeff")
_NOTHING = {"", "-", "нет", "none", "no", "n/a"}
_POSITIONS: dict[str, Position] = {
    **dict.fromkeys(("+", "плюс", "plus", "n", "normal"), "plus"),
    **dict.fromkeys(("-", "минус", "minus", "r", "reverse"), "minus"),
}
_POINT_NAME = re.compile(r"[^\W\d]{0,3}\d{1,4}[^\W\d]{0,2}")
_DATE = re.compile(
    r"\d{1,4}([./-])\d\d?\1\d{4}|\d{4}-\d\d-\d\d.*|\d\d\.\d\d\.\d\d|\d\d?[. -][^\W\d]{3,4}\.?|[^\W\d]{3}[.-]\d\d"
)
_TO_TRACK = re.compile(
    r"\[(.+)\]|(?:на |to )?(?:(?:путь|тупик|track|road) ?(.+)|(.+?)(?:-?й)? (?:путь|тупик))", re.IGNORECASE
)
_SIGNAL_WORDS = re.compile(r"^(?:(?:от|до|за|на|from|to) )?(?:(?:светофора?|сигнала?|signal) |св\. ?)?", re.IGNORECASE)


class BadCell(Exception):
    def __init__(self, message: Text) -> None:
        self.message = message


def plain(text: str) -> str:
    return re.sub(r"[^\S\n]+", " ", text.translate(_PLAIN)).strip().removeprefix("'")


def text_of(cell: Cell) -> str:
    if cell.fault:
        raise BadCell(cell.fault)
    if re.search(rf"\d[{RAISED_DIGITS}]", cell.text):
        raise BadCell(FOOTNOTE)
    return plain(cell.text)


def listed_text(cell: Cell) -> str:
    """Of a cell that holds a list, in which 1,10 may have become the number 1.1."""
    text = text_of(cell)
    if cell.number is not None and not float(cell.number).is_integer():
        raise BadCell(
            Text(
                "The spreadsheet has turned this into the number {number}. "
                "Format the column as text and type the value again.",
                number=cell.text,
            )
        )
    return "" if text.casefold() in _NOTHING else text


def pieces(
    text: str, is_whole: Callable[[str], object], separators: tuple[str, ...] = ("\n", "[,;]", " ")
) -> Iterator[str]:
    """A list's items. A known name is never split, whatever it has in it."""
    if not (text := text.strip()):
        return
    if not separators or is_whole(text):
        yield text
        return
    for part in re.split(separators[0], text):
        yield from pieces(part, is_whole, separators[1:])


def not_understood(text: str, otherwise: Text) -> BadCell:
    return BadCell(DATE if _DATE.fullmatch(text) else otherwise)


def position_of(text: str) -> Position | None:
    """A bare + or −. Brackets, which mark a flank point, make no difference to how it must lie."""
    return _POSITIONS.get(text.strip("()[] ").casefold())


def points_named(layout: Layout, text: str) -> list[str]:
    """One point or a pair. A name that the act lacks is kept, to be listed as a difference."""
    if point := layout.points.spelling(text):
        return [point]
    parts = [layout.points.spelling(part) or part.strip() for part in re.split("[/-]", text)]
    # With a hyphen, +1-3 could as well be two points, unless they are a pair.
    sound = set(parts) <= set(layout.gang(parts[0])) if "-" in text else not _DATE.fullmatch(text)
    if sound and all(part in layout.points or _POINT_NAME.fullmatch(part) for part in parts):
        return parts
    raise not_understood(text, Text("“{text}” is not a point or a pair of points.", text=text[:60]))


def unsigned_points(layout: Layout, cell: Cell, position: Position) -> Iterator[Lie]:
    """From a column of the points in plus, or of those in minus."""
    for piece in pieces(_tight(listed_text(cell)), layout.points.find):
        name = piece if layout.points.find(piece) else piece.strip("()[]")
        if name and (signed := _signed(name)) and signed[1] == position:
            name = signed[0]
        if name:
            yield from ((point, position) for point in points_named(layout, name))


def signed_points(layout: Layout, cell: Cell) -> Iterator[Lie]:
    text = listed_text(cell)
    if cell.number is not None and cell.number >= 0:
        raise BadCell(
            Text(
                "This is the number {number}, with no position: a spreadsheet drops the plus of +1. "
                "Format the column as text and type the value again.",
                number=cell.text,
            )
        )

    def known(piece: str) -> Lie | None:
        for form in (piece, piece.removeprefix("(").removesuffix(")")):
            if (signed := _signed(form)) and (point := layout.points.spelling(signed[0])):
                # Names ignore spaces, but "+1 3" is not point 13.
                return (point, signed[1]) if " " not in signed[0].strip() or " " in point else None
        return None

    for part in pieces(text, known, ("\n", "[,;]")):
        if lie := known(part):
            yield lie
            continue
        part = re.sub(r"[()\[\]]", " ", re.sub(r"(?<=\w) ?\(([+-])\)|\(([+-])\) ?(?=\w)", r"\1\2", _tight(part)))
        leading = part.lstrip().startswith(("+", "-"))
        for word in re.sub(r"(?<!\S)([+-]) +" if leading else r" +([+-])(?!\S)", r"\1", part).split():
            if not (signed := _signed(word) or _lettered(layout, word)):
                raise not_understood(text, Text("“{text}” has no position. Write it as +1 or −1.", text=word[:60]))
            yield from ((point, signed[1]) for point in points_named(layout, signed[0]))


def _tight(text: str) -> str:
    return re.sub(" ?/ ?", "/", re.sub("№ ?", "", text))


def _signed(text: str) -> Lie | None:
    if text[:1] in ("+", "-"):
        return text[1:], _POSITIONS[text[0]]
    return (text[:-1], _POSITIONS[text[-1]]) if text[-1:] in ("+", "-") else None


def _lettered(layout: Layout, text: str) -> Lie | None:
    """1N and 3R, for normal and reverse."""
    if re.fullmatch(r".*\d[A-C]?[NR]", text) and not layout.points.find(text):
        return text[:-1], _POSITIONS[text[-1].lower()]
    return None


def route_label(text: str) -> str:
    """Route 3 may have been typed as "3." or exported as 3.0 or 3.0E+00."""
    if re.fullmatch(r"\d{1,4}\.0+|\d(\.\d{1,15})?[Ee]\+0?\d", text) and float(text).is_integer():
        return str(int(float(text)))
    return text.rstrip(".")


def signal_named(layout: Layout, text: str) -> str | None:
    return layout.signals.spelling(text) or layout.signals.spelling(_SIGNAL_WORDS.sub("", text))


def end_named(layout: Layout, text: str) -> tuple[str | None, str | None]:
    """The signal and the track that a route's end may mean."""
    signal, track = signal_named(layout, text), layout.tracks.spelling(text)
    if signal or track:
        return signal, track
    found = _TO_TRACK.fullmatch(text)
    name = next(filter(None, found.groups())) if found else _SIGNAL_WORDS.sub("", text)
    return None, layout.tracks.spelling(name) or layout.tracks.spelling(re.sub("[Пп]$", "", name))


def ends_of(layout: Layout, text: str) -> tuple[str, str]:
    """From a route's name, such as М1-М3. A variant's points, after a stroke, are in its row anyway."""
    splits = [
        (text[: found.start()].strip(), end.strip())
        for found in re.finditer(r"->|→|-| (?:до|на|за|to) ", text)
        for end in dict.fromkeys((text[found.end() :], text[found.end() :].rpartition("/")[0]))
        if found.start() and end
    ]
    if not splits:
        raise BadCell(Text("“{text}” does not name a route's start and end.", text=text[:60]))
    return max(splits, key=lambda ends: bool(signal_named(layout, ends[0])) + any(end_named(layout, ends[1])))
