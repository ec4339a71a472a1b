"""Sharing a page's width among a table's columns, and dividing a table that has too many."""

from collections.abc import Sequence
from math import ceil
from typing import Any

from operations.printing.document import Grid
from operations.printing.lettering import WORD, ems, hyphenated, plain

TABLE_FONT, WALL_FONT = 9, 12
HEAD_FONT, WALL_HEAD_FONT = 8.5, 10
# These two are as in document.typ.
CELL_PADDING = 8
TEXT_WIDTH = {False: 481, True: 756}

# In points. The first holds some thirty letters: a longer word may be hyphenated.
_WIDEST_WORD = 150
_HANDWRITING = 85
_STEPS = (5, 10, 20, 40, 80, 160)
# In lines: what a second table costs its reader, and the mean height of rows that nobody would call tall.
_ANOTHER_TABLE = 12
_LOW_ROWS = 2
_SAMPLE = 60
_SMALLEST_TYPE = 8 / 9


class Column:
    """Heights are judged by a sample of the cells, so that a long table costs no more than a short one."""

    def __init__(self, head: str, cells: Sequence[str], grid: Grid, is_first: bool) -> None:
        self.head, self.cells = head, cells
        self.size = WALL_FONT if grid.for_a_wall else TABLE_FONT
        self.head_size = WALL_HEAD_FONT if grid.for_a_wall else HEAD_FONT
        self.bold = grid.for_a_wall and is_first
        words = {word for cell in set(cells) for word in WORD.findall(cell)}
        widths = [ems(word, self.bold) * self.size for word in words]
        widths += [ems(word, True) * self.head_size for word in WORD.findall(head)]
        self.least = min(_WIDEST_WORD, max(widths, default=0)) + 1
        filled = sorted(filter(None, cells), key=len, reverse=True)
        self._sample = filled[:: ceil(len(filled) / _SAMPLE) or 1]
        self._weight = len(filled) / (len(self._sample) or 1)
        self._costs: dict[float, float] = {}

    def lines(self, cell: str, width: float) -> int:
        return _lines(cell, width / self.size, self.bold)

    def cost(self, width: float) -> float:
        """Squared, since one tall cell makes its whole row tall."""
        if width not in self._costs:
            body = self._weight * sum(self.lines(cell, width) ** 2 for cell in self._sample)
            self._costs[width] = body + _lines(self.head, width / self.head_size, True) ** 2 / 2
        return self._costs[width]


def fitted(grid: Grid, landscape: bool) -> list[dict[str, Any]]:
    """The table for the template: whole, or in parts that each repeat the first column."""
    cells = zip(*([plain(cell) for cell in row] for row in (grid.columns, *grid.rows)), strict=True)
    first, *rest = (Column(head, body, grid, not index) for index, (head, *body) in enumerate(cells))
    for column in rest if grid.by_hand else ():
        column.least = max(column.least, _HANDWRITING)
    page = TEXT_WIDTH[landscape]
    groups = _divided(first, rest, page) if grid.divisible else [rest]
    return [_part([first, *group], page, every_row=not index) for index, group in enumerate(groups)]


def _divided(first: Column, rest: list[Column], page: float) -> list[list[Column]]:
    """The runs of columns that give the lowest rows with every word whole."""
    if not rest or _height([first, *rest], page) <= len(first.cells) * _LOW_ROWS**1.5:
        return [rest]
    best: list[tuple[float, float, list[list[Column]]]] = [(0, 0, [])]
    for stop in range(1, len(rest) + 1):
        ways = []
        for start, (height, unevenness, groups) in enumerate(best):
            group = rest[start:stop]
            height += _height([first, *group], page) + _ANOTHER_TABLE
            ways.append((round(height, 3), unevenness + len(group) ** 2, [*groups, group]))
        best.append(min(ways, key=lambda way: way[:2]))
    return best[-1][2]


def _height(columns: Sequence[Column], page: float) -> float:
    """In lines, with tall rows counting for more than their height."""
    if sum(column.least + CELL_PADDING for column in columns) > page:
        return float("inf")
    placed, count = list(zip(columns, _widths(columns, page), strict=True)), len(columns[0].cells)
    step = ceil(count / _SAMPLE) or 1
    rows = [row for row in range(0, count, step) if any(column.cells[row] for column in columns[1:])]
    return float(step * sum(max(one.lines(one.cells[row], width) for one, width in placed) ** 1.5 for row in rows))


def _widths(columns: Sequence[Column], page: float) -> list[float]:
    """Each column gets its longest word. What is left goes, step by step, to where it saves most lines."""
    room, widths = page - CELL_PADDING * len(columns), [column.least for column in columns]
    if sum(widths) > room:
        # The widest give way, so that short words stay whole.
        cap = max((room - sum(sorted(widths)[:kept])) / (len(widths) - kept) for kept in range(len(widths)))
        return [min(width, cap) for width in widths]
    while steps := [step for step in _STEPS if step <= room - sum(widths)]:
        gain, index, step = max(
            ((column.cost(width) - column.cost(width + step)) / step, index, step)
            for index, (column, width) in enumerate(zip(columns, widths, strict=True))
            for step in steps
        )
        if gain <= 0:
            break
        widths[index] += step
    return [width * room / sum(widths) for width in widths]


def _part(columns: Sequence[Column], page: float, every_row: bool) -> dict[str, Any]:
    # Slightly smaller type is better than a hyphen.
    padding = CELL_PADDING * len(columns)
    scale = min(1, max(_SMALLEST_TYPE, (page - padding) / sum(column.least for column in columns)))
    placed = list(zip(columns, _widths(columns, (page - padding) / scale + padding), strict=True))

    def row_of(cells: Sequence[str]) -> dict[str, Any]:
        filled = [(cell, *place) for cell, place in zip(cells, placed, strict=True)]
        return {
            "cells": [hyphenated(cell, width / column.size, column.bold) for cell, column, width in filled],
            "lines": max(column.lines(cell, width) for cell, column, width in filled),
        }

    head = [hyphenated(column.head, width / column.head_size, True) for column, width in placed]
    rows = zip(*(column.cells for column in columns), strict=True)
    return {
        "size": columns[0].size * scale,
        "head_size": columns[0].head_size * scale,
        "widths": [width * scale + CELL_PADDING for _, width in placed],
        "head": {"cells": head, "lines": 1},
        "rows": [row_of(row) for row in rows if every_row or any(row[1:])],
    }


def _lines(text: str, room: float, bold: bool) -> int:
    count, space = 0, ems(" ")
    for line in text.split("\n"):
        count, used = count + 1, -space
        for word in line.split(" "):
            width = ems(word, bold)
            if used + space + width <= room:
                used += space + width
            else:
                count, used = count + (used > 0) + int(width // room), width % room
    return count
