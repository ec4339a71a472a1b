"""What a process's streams share: one LISTEN connection for speed, and one poll that misses nothing."""

import asyncio
import json
import logging
from collections import defaultdict
from collections.abc import Callable, Collection, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any, TypeVar

import psycopg
from django.db import Error, close_old_connections, connection
from django.utils import timezone

from operations.console.stream.access import Pass, Watch, admit, still_allowed
from operations.console.stream.news import Progress, read_news
from operations.journal.models import NOTIFY_CHANNEL
from operations.orders.heartbeat import worker_is_alive
from operations.people.models import Station
from operations.people.withdrawals import WITHDRAWALS_CHANNEL
from operations.web import prepared

T = TypeVar("T")
Knock = tuple[Pass, str]

LAST_EVENTS = {"ended", "unavailable"}
PULSE_EVERY_S = 2.0
DATABASE_PATIENCE_S = 4.0
RELISTEN_AFTER_S = 1.0
# The head start that the people on an order get over those who only watch it.
ONLOOKERS_WAIT_S = 0.1
# So that a LISTEN connection that the network has silently dropped is noticed.
KEEPALIVE = {"keepalives_idle": 5, "keepalives_interval": 2, "keepalives_count": 3}
_STATIONS = f"""
    SELECT {prepared.columns(Station, "station")}, head.seq FROM people_station station
    LEFT JOIN journal_head head ON head.station_id = station.id WHERE station.id = ANY(%s::bigint[])
"""

logger = logging.getLogger(__name__)


class Unavailable(Exception):
    """The database does not answer, so nothing can be vouched for."""


@dataclass(eq=False)
class Follower:
    """Keeps only the latest event of each kind, so a slow phone costs no memory."""

    watch: Watch
    # As it was at the latest heartbeat.
    station: Station = field(default_factory=Station)
    progress: Progress = field(default_factory=Progress)
    waiting: dict[str, dict[str, object]] = field(default_factory=dict)
    woken: asyncio.Event = field(default_factory=asyncio.Event)
    soon: asyncio.TimerHandle | None = None

    def tell(self, event: str, /, **data: object) -> None:
        self.waiting[event] = data
        self.woken.set()

    def announce_soon(self) -> None:
        self.soon = self.soon or asyncio.get_running_loop().call_later(ONLOOKERS_WAIT_S, self.announce)

    def announce(self) -> None:
        if self.soon:
            self.soon.cancel()
            self.soon = None
        if not self.waiting.keys() & LAST_EVENTS:
            self.tell("entry")

    async def events(self) -> tuple[bytes, bool]:
        """What is to be sent next, and whether more will follow."""
        news = await self.news()
        text = "".join(f"event: {event}\ndata: {json.dumps(data)}\n\n" for event, data in news.items())
        return text.encode(), LAST_EVENTS.isdisjoint(news)

    async def news(self) -> dict[str, dict[str, object]]:
        await self.woken.wait()
        self.woken.clear()
        news, self.waiting = self.waiting, {}
        # Filled in last, so that no event carries older numbers than the one before it.
        return {event: data if event in LAST_EVENTS else vars(self.progress) | data for event, data in news.items()}


@dataclass(frozen=True, slots=True)
class Reading:
    stations: dict[int, Station]
    seqs: dict[int, int]
    reminders_delayed: bool

    @classmethod
    def take(cls, stations: Collection[int]) -> "Reading":
        rows = prepared.run(_STATIONS, list(stations))
        found = {row[0]: prepared.loaded(Station, row) for row in rows}
        return cls(found, {row[0]: row[-1] or 0 for row in rows}, not worker_is_alive())

    def tell(self, follower: Follower) -> None:
        follower.station = self.stations.get(follower.watch.station, follower.station)
        follower.progress.reach(self.seqs.get(follower.watch.station, 0))
        now = timezone.now().isoformat(timespec="milliseconds")
        follower.tell("heartbeat", now=now, reminders_delayed=self.reminders_delayed)


async def ask(thread: ThreadPoolExecutor, query: Callable[[], T], patience_s: float | None = DATABASE_PATIENCE_S) -> T:
    def run() -> T:
        close_old_connections()
        return query()

    try:
        async with asyncio.timeout(patience_s):
            return await asyncio.get_running_loop().run_in_executor(thread, run)
    except (Error, TimeoutError) as error:
        raise Unavailable from error


class Hub:
    def __init__(self) -> None:
        self._followers: dict[int, set[Follower]] = defaultdict(set)
        # Two, so that a crowd reconnecting cannot hold up the heartbeats of those already in.
        self._door = ThreadPoolExecutor(1, thread_name_prefix="stream-door")
        self._rounds = ThreadPoolExecutor(1, thread_name_prefix="stream-rounds")
        self._tasks: list[asyncio.Task[None]] = []
        self._knocks: set[Knock] = set()
        self._next_batch: asyncio.Task[tuple[dict[Knock, Watch | None], Reading]] | None = None
        self._one_batch = asyncio.Lock()

    @contextmanager
    def follow(self, follower: Follower) -> Iterator[Follower]:
        watch = follower.watch
        self._followers[watch.station].add(follower)
        self._tasks = self._tasks or [asyncio.create_task(self._listen()), asyncio.create_task(self._pulse())]
        try:
            yield follower
        finally:
            self._followers[watch.station].discard(follower)
            if not any(self._followers.values()):
                while self._tasks:
                    self._tasks.pop().cancel()

    async def admit(self, shown: Pass, code: str) -> tuple[Watch, Reading] | None:
        """None without a valid sign-in; a station that is not the person's raises as if it did not exist."""
        self._knocks.add((shown, code))
        self._next_batch = self._next_batch or asyncio.create_task(self._admit_batch())
        admitted, reading = await asyncio.shield(self._next_batch)
        if (shown, code) not in admitted:
            return None
        if watch := admitted[shown, code]:
            return watch, reading
        raise Station.DoesNotExist

    async def _admit_batch(self) -> tuple[dict[Knock, Watch | None], Reading]:
        """All who came while the last batch was being checked are checked together."""

        def query() -> tuple[dict[Knock, Watch | None], Reading]:
            admitted = admit(knocks)
            return admitted, Reading.take({watch.station for watch in admitted.values() if watch})

        async with self._one_batch:
            knocks, self._knocks, self._next_batch = self._knocks, set(), None
            return await ask(self._door, query)

    def close_streams(self) -> None:
        for follower in self._everyone():
            follower.tell("unavailable")

    def _everyone(self) -> list[Follower]:
        return [follower for followers in self._followers.values() for follower in followers]

    async def _pulse(self) -> None:
        while True:
            await asyncio.sleep(PULSE_EVERY_S)
            await self._check()

    async def _check(self) -> None:
        followers = self._everyone()
        watches = {follower.watch for follower in followers}
        try:
            allowed, reading = await ask(
                self._rounds, lambda: (still_allowed(watches), Reading.take({watch.station for watch in watches}))
            )
        except Exception as error:
            logger.warning("Live streams are closed, because they cannot be checked: %r", error.__cause__ or error)
            self.close_streams()
            return
        as_now = {watch: watch for watch in allowed}
        for follower in followers:
            if watch := as_now.get(follower.watch):
                follower.watch = watch
                reading.tell(follower)
            else:
                follower.tell("ended")

    async def _listen(self) -> None:
        options = connection.get_connection_params()
        options = KEEPALIVE | {name: value for name, value in options.items() if isinstance(value, str | int)}
        while True:
            try:
                async with await psycopg.AsyncConnection.connect(autocommit=True, **options) as listener:
                    await listener.execute(f"LISTEN {NOTIFY_CHANNEL}; LISTEN {WITHDRAWALS_CHANNEL}")
                    await self._check()  # for what was written while nobody listened
                    while True:
                        heard = [one async for one in listener.notifies(stop_after=1)]
                        if any(one.channel == WITHDRAWALS_CHANNEL for one in heard):
                            await self._check()
                        await self._announce(listener, [one.payload for one in heard])
            except psycopg.Error as error:
                logger.warning("Not listening for new entries; heartbeats still carry them: %s", error)
            await asyncio.sleep(RELISTEN_AFTER_S)

    async def _announce(self, listener: psycopg.AsyncConnection[Any], payloads: list[str]) -> None:
        stations = {int(number) for payload in payloads if (number := payload.partition(":")[0]).isdecimal()}
        known = {
            station: min(follower.progress.seq for follower in followers)
            for station in stations
            if (followers := self._followers.get(station))
        }
        for station, entries in (await read_news(listener, known) if known else {}).items():
            for follower in self._followers[station]:
                before = follower.progress.seq
                for news in entries:
                    follower.progress.hear(news, follower.watch.login)
                if follower.progress.own_seq > before:
                    follower.announce()
                elif follower.progress.seq > before:
                    follower.announce_soon()
