"""A page's text as lines, and the edits that turn one such text into another. `live.js` applies them."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache

# A line of the new text, or a run of the old one's: where it starts, and how many lines it has.
Edit = str | tuple[int, int]


@dataclass(frozen=True, eq=False)
class _Piece:
    text: str

    @cached_property
    def lines(self) -> list[str]:
        # A plan comes as one line, and a step changes few of its elements.
        return self.text.replace("<g ", "\n<g ").split("\n")


_piece = lru_cache(maxsize=16)(_Piece)


@dataclass(frozen=True, eq=False)
class Drawing:
    """Its pieces are compared one with one, so a plan that several pages share is compared once."""

    mark: str
    pieces: tuple[_Piece, ...]

    @classmethod
    def of(cls, html: str | Sequence[str]) -> "Drawing":
        texts = (html,) if isinstance(html, str) else tuple(html)
        return cls(f"{hash(texts):x}", tuple(map(_piece, texts)))

    @property
    def lines(self) -> list[str]:
        return [line for piece in self.pieces for line in piece.lines]

    def edits_to(self, new: "Drawing") -> list[Edit]:
        if len(self.pieces) != len(new.pieces):
            return [*new.lines]
        edits: list[Edit] = []
        start = 0
        for was, now in zip(self.pieces, new.pieces, strict=True):
            edits += [edit if isinstance(edit, str) else (start + edit[0], edit[1]) for edit in _edits(was, now)]
            start += len(was.lines)
        return edits


@lru_cache(maxsize=16)
def _edits(was: _Piece, now: _Piece) -> list[Edit]:
    if was.text == now.text:
        return [(0, len(was.lines))]
    old = [*was.lines, None]
    places = dict(zip(old, range(len(old)), strict=True))
    edits: list[Edit] = []
    first = following = -1
    for line in now.lines:
        if old[following] == line:
            following += 1
            continue
        if following >= 0:
            edits.append((first, following - first))
        first = following = places.get(line, -1)
        if first < 0:
            edits.append(line)
        else:
            following += 1
    return [*edits, (first, following - first)] if following >= 0 else edits
