"""Sharing a page's width among a table's columns, and breaking words that no line could hold."""

import re
from collections.abc import Sequence
from functools import lru_cache
from statistics import fmean
from typing import Any

from operations.plan.drawing.figures import text_width
from operations.printing.document import Grid

# Where a word may be broken. The template turns it into a break that leaves no character in the PDF.
BREAK = "\N{ZERO WIDTH SPACE}"
TABLE_FONT, WALL_FONT = 9, 12
# These two are as in document.typ.
CELL_PADDING = 8
TEXT_WIDTH = {False: 482, True: 757}

# The plan's estimate is for a wide sans-serif face; the book face is narrower.
_BOOK_FACE = 0.84
_WIDEST_WORD = 110
_WIDEST_WISH = 600
_MOST_LINES_KEPT_TOGETHER = 12
_WORD = re.compile(r"[^ \n]+")
_CONTROLS = re.compile(r"[\x00-\x09\x0b-\x1f\x7f-\x9f\u200b\ud800-\udfff]")


def plain(text: str) -> str:
    lines = "\n".join(text.splitlines())
    return _CONTROLS.sub(" ", lines).replace("№ ", "№\N{NO-BREAK SPACE}")


def breakable(text: str, room: float) -> str:
    """`room` is the width of a line, were the text set at a table's size."""
    return _WORD.sub(lambda word: BREAK.join(word[0]) if _width(word[0]) > room else word[0], text)


def fitted(grid: Grid, landscape: bool) -> dict[str, Any]:
    head, *rows = ([plain(cell) for cell in row] for row in (grid.columns, *grid.rows))
    columns = [set(column) for column in zip(head, *rows, strict=True)]
    least = [min(_WIDEST_WORD, max(map(_longest_word, cells))) + 1 for cells in columns]
    wished = [max(needed, _wish(column)) for needed, column in zip(least, zip(head, *rows, strict=True), strict=True)]
    size = WALL_FONT if grid.for_a_wall else TABLE_FONT
    scale = size / TABLE_FONT
    rooms = _shared((TEXT_WIDTH[landscape] - CELL_PADDING * len(head)) / scale, least, wished)

    def row_of(cells: Sequence[str]) -> dict[str, Any]:
        placed = list(zip(cells, rooms, strict=True))
        lines = max(_width(cell) / room + cell.count("\n") for cell, room in placed)
        return {"cells": [breakable(*each) for each in placed], "tall": lines > _MOST_LINES_KEPT_TOGETHER}

    widths = [room * scale + CELL_PADDING for room in rooms]
    return {"size": size, "widths": widths, "head": row_of(head), "rows": [row_of(row) for row in rows]}


def _wish(column: Sequence[str]) -> float:
    """One long cell among many short ones may wrap, and so may a heading."""
    widths = [_width(cell) for cell in column[1:]] or [0]
    return min(_WIDEST_WISH, max(_width(column[0]) / 3, 0.8 * fmean(widths) + 0.2 * max(widths)))


def _shared(room: float, least: Sequence[float], wished: Sequence[float]) -> list[float]:
    if sum(least) >= room:
        return [width * room / sum(least) for width in least]
    if sum(wished) <= room:
        return [width * room / sum(wished) for width in wished]
    share = (room - sum(least)) / (sum(wished) - sum(least))
    return [low + (high - low) * share for low, high in zip(least, wished, strict=True)]


def _longest_word(text: str) -> float:
    return max(map(_width, _WORD.findall(text)), default=0)


@lru_cache(maxsize=4096)
def _width(text: str) -> float:
    return text_width(text, TABLE_FONT) * _BOOK_FACE
