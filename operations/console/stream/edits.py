"""A page's text as lines, and the edits that turn one such text into another. `live.js` applies them."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache

# A line of the new text, or a run of the old one's: where it starts, and how many lines it has.
Edit = str | list[int]


@lru_cache(maxsize=64)
def _lines(text: str) -> list[str]:
    # A plan comes as one line, and a step changes few of its elements.
    return text.replace("<g ", "\n<g ").split("\n")


@dataclass(frozen=True, eq=False)
class Drawing:
    mark: str
    lines: list[str]

    @classmethod
    def of(cls, html: str | Sequence[str]) -> "Drawing":
        pieces = (html,) if isinstance(html, str) else tuple(html)
        return cls(f"{hash(pieces):x}", [line for piece in pieces for line in _lines(piece)])

    @cached_property
    def places(self) -> dict[str, int]:
        return dict(zip(self.lines, range(len(self.lines)), strict=True))

    def edits_to(self, new: "Drawing") -> list[Edit]:
        edits: list[Edit] = []
        old, following = [*self.lines, None], -1
        run = [0, 0]
        for line in new.lines:
            if old[following] == line:
                run[1] += 1
                following += 1
            elif (place := self.places.get(line)) is None:
                edits.append(line)
                following = -1
            else:
                edits.append(run := [place, 1])
                following = place + 1
        return edits
