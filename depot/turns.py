"""Whose request runs next.

Python runs one thread at a time, so a crowd of them only slows each other. Two go in together, and a request that
takes long, because it prints or waits for a lock, makes room for another.
"""

import asyncio
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from dataclasses import dataclass
from operator import attrgetter

AT_ONCE = 2
LONG_S = 0.1
MOST_TIMES_PASSED_OVER = 8


@dataclass(eq=False)
class _Turn:
    can_wait: bool
    due: float
    given: asyncio.Future[None]


class Turns:
    def __init__(self, long_s: float = LONG_S) -> None:
        self._long_s = long_s
        self._waiting: list[_Turn] = []
        self._running: dict[_Turn, asyncio.TimerHandle] = {}
        self._passed_over = 0

    @asynccontextmanager
    async def take(self, patience_s: float | None = None) -> AsyncIterator[None]:
        """A request with patience goes after all without, and after its like that come within that time."""
        loop = asyncio.get_running_loop()
        turn = _Turn(patience_s is not None, loop.time() + (patience_s or 0), loop.create_future())
        self._waiting.append(turn)
        self._let_in()
        try:
            await turn.given
            yield
        finally:
            self._make_room(turn)

    def _make_room(self, turn: _Turn) -> None:
        if timer := self._running.pop(turn, None):
            timer.cancel()
            self._let_in()

    def _let_in(self) -> None:
        while self._waiting and len(self._running) < AT_ONCE:
            first = min(self._waiting, key=attrgetter("due"))
            turn = next((one for one in self._waiting if not one.can_wait), first)
            if self._passed_over >= MOST_TIMES_PASSED_OVER:
                turn = first
            elif turn.can_wait and self._running:
                return  # it gets only the time that others leave
            self._passed_over = 0 if turn is first else self._passed_over + 1
            self._waiting.remove(turn)
            if not turn.given.cancelled():
                self._running[turn] = turn.given.get_loop().call_later(self._long_s, self._make_room, turn)
                turn.given.set_result(None)
