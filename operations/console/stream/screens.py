"""A browser's one stream, the pages that it carries, and the work of keeping them up with their stations."""

import asyncio
import logging
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from functools import partial

from operations.console.stream.edits import Drawing
from operations.console.stream.hub import LAST_EVENTS, Follower, Unavailable, ask
from operations.console.stream.pages import Frame, Page, Sitter, event, frames_for

# Two, so that the first drawing of a large yard does not hold up every other station.
THREADS = 2
# A browser that reads no more is dropped. It starts afresh when it can.
MOST_EVENTS_WAITING = 500

logger = logging.getLogger(__name__)


@dataclass(eq=False)
class Browser:
    """`language` is the one that it asks for; a person's own choice goes before that."""

    language: str
    waiting: list[bytes] = field(default_factory=list)
    woken: asyncio.Event = field(default_factory=asyncio.Event)
    open: bool = True

    def send(self, encoded: bytes, *, last: bool = False) -> None:
        if len(self.waiting) >= MOST_EVENTS_WAITING:
            self.waiting, encoded, last = [], event("unavailable"), True
        if self.open:
            self.waiting.append(encoded)
            self.open = not last
            self.woken.set()

    async def events(self) -> tuple[bytes, bool]:
        await self.woken.wait()
        self.woken.clear()
        waiting, self.waiting = self.waiting, []
        return b"".join(waiting), self.open


@dataclass(eq=False, kw_only=True)
class Screen(Follower):
    """One page on a browser's stream. It has been sent `has`, which is how it looks as of the entry `seq`."""

    browser: Browser
    page: Page
    painter: "Painter"
    has: Drawing | None = None
    seq: int = -1
    gone: bool = False

    def tell(self, name: str, /, **data: object) -> None:
        if name in LAST_EVENTS:
            self.browser.send(event(name), last=True)
        elif not self.gone:
            # The page compares this number with what it shows, and so notices whatever is stuck on the way.
            self.browser.send(
                event(name, page=self.page.address, seq=self.progress.seq, login=self.watch.login, **data)
            )
            self.announce()

    def announce(self) -> None:
        if self.outdated:
            self.painter.paint(self)
        elif self.has and self.progress.seq > self.seq:
            self.seq = self.progress.seq
            self.browser.send(event("page", page=self.page.address, seq=self.seq, base=self.has.mark))

    announce_soon = announce

    @property
    def outdated(self) -> bool:
        changed = self.progress.own_seq if self.page.feed.own_only else self.progress.shown_seq
        return changed > self.seq and self.browser.open and not self.gone

    def sitter(self) -> Sitter:
        user = self.watch.person
        return Sitter(self.page, user, user.language or self.browser.language, self.has)

    def show(self, frame: Frame) -> None:
        self.has, self.seq, self.gone = frame.drawing, frame.seq, frame.drawing is None
        self.browser.send(frame.event)
        if not self.outdated:
            self.announce()


class Painter:
    """One drawing of a station at a time. Changes that come meanwhile are all in the next."""

    def __init__(self) -> None:
        self._threads = ThreadPoolExecutor(THREADS, thread_name_prefix="stream-painter")
        self._due: dict[int, set[Screen]] = {}
        self._tasks: dict[int, asyncio.Task[None]] = {}

    def paint(self, screen: Screen) -> None:
        station = screen.watch.station
        self._due.setdefault(station, set()).add(screen)
        if station not in self._tasks:
            self._tasks[station] = asyncio.create_task(self._catch_up(station))

    async def _catch_up(self, station: int) -> None:
        try:
            while screens := [screen for screen in self._due.pop(station, ()) if screen.outdated]:
                draw = partial(frames_for, screens[0].station, [screen.sitter() for screen in screens])
                frames = await ask(self._threads, draw, patience_s=None)
                for screen, frame in zip(screens, frames, strict=True):
                    if frame:
                        screen.show(frame)
        except Unavailable as error:
            logger.warning("Live pages are behind until the next heartbeat: %r", error.__cause__)
        finally:
            del self._tasks[station]
