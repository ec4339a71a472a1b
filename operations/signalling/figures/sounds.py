"""Sounds as long and short marks."""

from operations.signalling.figures.canvas import Drawing, draw, rect
from operations.signalling.rulebooks.appearance import Sound

_MARGIN, _GAP, _LENGTHS = 12, 5, {"-": 26, ".": 8}


@draw.register
def _sound(figure: Sound) -> Drawing:
    parts = []
    for group in range(figure.times):
        x = _MARGIN
        for mark in figure.marks:
            parts.append(rect(x, 16 + 18 * group, _LENGTHS[mark], 8, "black", rx=4))
            x += _LENGTHS[mark] + _GAP
    length = sum(_LENGTHS[mark] + _GAP for mark in figure.marks) - _GAP
    return Drawing(length + 2 * _MARGIN, 22 + 18 * figure.times, parts)
