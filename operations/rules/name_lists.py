"""Names as people list them: "1-8", «М1–М4», «с 7 по 19», "1, 2 and 5"."""

import re
from collections.abc import Iterable

from operations.rules.names import Names
from operations.rules.shapes import Invalid
from operations.rules.text import Text

LONGEST_RANGE = 500
MOST_PIECES = 100
_APART = re.compile(r"[,;]|\s(?:и|and)\s")
_RANGE = re.compile(
    r"(?:(?:с|со|от|from) )?(?:№+ ?)?(?P<letters>[^\W\d]{0,8}?)(?P<first>[0-9]{1,5}) ?"
    r"(?:[-‐‑–—−÷…]|\.{2,3}|по|до|to) ?(?:№ ?)?(?P=letters)?(?P<last>[0-9]{1,5})",
    re.IGNORECASE,
)


def pieces_of(text: str) -> list[str]:
    pieces = [" ".join(piece.split()) for piece in _APART.split(text) if piece.strip()]
    if len(pieces) > MOST_PIECES:
        raise Invalid(Text("Name at most {most} at once.", most=MOST_PIECES))
    return pieces


def spread(piece: str, step: int = 1) -> list[str]:
    """Every name of a range, in the order given. Anything else is one name."""
    if not (found := _RANGE.fullmatch(piece)):
        return [piece]
    first, last = int(found["first"]), int(found["last"])
    if abs(last - first) >= LONGEST_RANGE:
        raise Invalid(Text("A range has at most {most} names.", most=LONGEST_RANGE))
    way, step = 1 if last >= first else -1, 1 if (last - first) % step else step
    width = len(found["first"]) if found["first"].startswith("0") else 0
    return [f"{found['letters']}{number:0{width}}" for number in range(first, last + way, way * step)]


def new_names(text: str, wanted: int | None = None, waiting: Iterable[str] = ()) -> list[str]:
    """The reading that gives the `wanted` number, if one does.

    A link may be called "7-9", and the points of one throat are all odd, so "7-19" may well be seven of them.
    """
    pieces, known = pieces_of(text), Names(waiting)
    if len(pieces) == wanted:
        return pieces
    every = [name for piece in pieces for name in ([piece] if known.find(piece) else spread(piece))]
    readings = every, list(filter(known.find, every)), [name for piece in pieces for name in spread(piece, 2)]
    return next((names for names in readings if len(names) == wanted), every)


def names_among(text: str, names: Iterable[str]) -> list[str]:
    """Those of `names` that the text lists. A range takes the ones that there are."""
    known, chosen = Names(names), []
    for piece in pieces_of(text):
        itself = known.find(piece)
        within = [name for name in map(known.find, spread(piece)) if name]
        if itself and within not in ([], [itself]):
            message = Text(
                "“{name}” is both a name and a range. Tick that one, or write the range with two dots.", name=piece
            )
            raise Invalid(message)
        if not (itself or within):
            raise Invalid(Text("“{name}” is not in the list.", name=piece[:80]))
        chosen += [itself] if itself else within
    return list(dict.fromkeys(chosen))
