"""The difference between two wordings, word by word."""

import re
from difflib import SequenceMatcher
from typing import Literal, NamedTuple

# Matching is quadratic at worst. Past this many pairs of words the differing middle is shown as replaced whole.
MOST_PAIRS = 1_000_000

_WORD = re.compile(r"\s*\S+|\s+")


class Piece(NamedTuple):
    kind: Literal["same", "removed", "added"]
    text: str


def word_difference(before: str, after: str) -> list[Piece]:
    """Without the added pieces it reads as `before`, and without the removed ones as `after`."""
    old, new = _WORD.findall(before), _WORD.findall(after)
    start = _common(old, new)
    end = _common(old[start:][::-1], new[start:][::-1])
    head, tail = old[:start], old[len(old) - end :]
    old, new = old[start : len(old) - end], new[start : len(new) - end]
    matches = SequenceMatcher(None, old, new).get_matching_blocks() if len(old) * len(new) <= MOST_PAIRS else []
    pieces = [Piece("same", "".join(head))]
    i = j = 0
    for a, b, size in (*matches, (len(old), len(new), 0)):
        pieces += (Piece("removed", "".join(old[i:a])), Piece("added", "".join(new[j:b])))
        pieces.append(Piece("same", "".join(old[a : a + size])))
        i, j = a + size, b + size
    pieces.append(Piece("same", "".join(tail)))
    return [piece for piece in pieces if piece.text]


def _common(one: list[str], other: list[str]) -> int:
    differing = (index for index, (a, b) in enumerate(zip(one, other, strict=False)) if a != b)
    return next(differing, min(len(one), len(other)))
