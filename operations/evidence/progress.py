"""How far a long command has got, on a terminal only: a log or a pipe gets none of it."""

import sys
import time
from typing import Self

REDRAW_S = 0.2


class Progress:
    def __init__(self, label: str, total: int) -> None:
        self._label, self._total, self._done = label, max(total, 1), 0
        self._shown = sys.stderr.isatty()
        self._due = 0.0

    def __enter__(self) -> Self:
        self.advance(0)
        return self

    def __exit__(self, *_: object) -> None:
        self._draw("")

    def advance(self, amount: int) -> None:
        self._done += amount
        if self._shown and time.monotonic() >= self._due:
            self._due = time.monotonic() + REDRAW_S
            self._draw(f"{self._label}: {min(self._done / self._total, 1):.0%}")

    def _draw(self, line: str) -> None:
        if self._shown:
            print(f"\r\x1b[K{line}", end="", file=sys.stderr, flush=True)
