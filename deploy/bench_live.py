"""How soon an order is on its recipient's screen while the whole metro works.

Each station has its dispatcher's console and its driver's page; the other consoles are those of people who watch.
Every screen holds a session and a stream, and fetches its fragment when and as live.js would. Steps come at random
moments: the director's through the API, the driver's from the page. The time runs from sending an order to having
read the driver's fragment that holds it.
"""

import argparse
import asyncio
import json
import os
import random
import re
import statistics
import sys
import time
from collections import Counter, defaultdict
from collections.abc import Coroutine
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any
from urllib.parse import urlencode

import psutil
import psycopg
from benchmark import served_product

if TYPE_CHECKING:
    from deploy.filler import Yard

LIMIT_S = 0.25
PATIENCE_S = {"track": 8, "console": 15}  # as in the pages
BURST_S, LEAST_PAUSE_S, MOST_PAUSE_S, TIMES_THE_ANSWER = 0.12, 0.6, 2.0, 20  # as in live.js
BLOCK = re.compile(rb'data-block="([!-~]+)" data-version="([!-~]*)"')
SEQ = re.compile(rb'data-seq="(\d+)"')
CSRF = "c" * 32
FORM_HEADERS = f"Content-Type: application/x-www-form-urlencoded\r\nX-CSRFToken: {CSRF}\r\n"
FAILURES = (OSError, EOFError, ValueError)

errors: Counter[str] = Counter()
done: Counter[str] = Counter()
lags: dict[bool, list[float]] = defaultdict(list)  # by whether the console directs


@dataclass
class Line:
    """One kept-alive connection, as small as can be, since it shares the processors with the server."""

    port: int
    headers: str
    patience_s: float = PATIENCE_S["track"]
    ends: tuple[asyncio.StreamReader, asyncio.StreamWriter] | None = None

    async def send(self, method: str, path: str, body: bytes = b"") -> tuple[asyncio.StreamReader, bytes]:
        if self.ends is None or self.ends[0].at_eof():
            self.ends = await asyncio.open_connection("127.0.0.1", self.port)
        reader, writer = self.ends
        start = f"{method} {path} HTTP/1.1\r\nHost: 127.0.0.1\r\n{self.headers}Content-Length: {len(body)}\r\n\r\n"
        writer.write(start.encode() + body)
        head = (await reader.readuntil(b"\r\n\r\n")).lower()
        if not head.startswith(b"http/1.1 20"):
            raise ValueError(f"status {head[9:12].decode()}")
        return reader, head

    async def ask(self, method: str, path: str, body: str = "") -> bytes:
        try:
            async with asyncio.timeout(self.patience_s):
                reader, head = await self.send(method, path, body.encode())
                if length := re.search(rb"content-length: (\d+)", head):
                    return await reader.readexactly(int(length[1]))
                return b"".join([part async for part in chunks(reader)])
        except FAILURES:
            self.ends = None
            raise


async def chunks(reader: asyncio.StreamReader) -> Any:
    while part := (await reader.readexactly(int(await reader.readline(), 16) + 2))[:-2]:
        yield part


@dataclass
class Screen:
    port: int
    code: str
    cookie: str
    page: str
    directs: bool
    shown: dict[str, asyncio.Future[float]] = field(
        default_factory=lambda: defaultdict(asyncio.get_running_loop().create_future)
    )
    wanted: asyncio.Event = field(default_factory=asyncio.Event)
    admitted: asyncio.Event = field(default_factory=asyncio.Event)
    drawn: asyncio.Event = field(default_factory=asyncio.Event)
    routine: bool = True
    marks: str = ""
    wanted_seq: int = 0
    shown_seq: int = 0
    one_at_a_time: asyncio.Lock = field(default_factory=asyncio.Lock)
    heard_at: float = 0
    changed_at: float = 0
    answer_s: float = 0
    due: asyncio.TimerHandle | None = None

    async def follow(self) -> None:
        line = Line(self.port, self.cookie)
        reader, _ = await line.send("GET", f"/stations/{self.code}/events/")
        seen: dict[str, int] = {}
        async for part in chunks(reader):
            for event, text in re.findall(rb"event: (\w+)\ndata: (.*)\n\n", part):
                if event not in (b"entry", b"heartbeat"):
                    raise ValueError(event.decode())
                self.admitted.set()
                data = json.loads(text)
                self.wanted_seq = data["own_seq" if self.page == "track" else "shown_seq"]
                if data["own_seq"] != seen.get("own_seq"):
                    self.routine = False
                    self.changed(BURST_S)
                elif data["shown_seq"] != seen["shown_seq"] and self.page == "console":
                    self.changed(min(MOST_PAUSE_S, max(LEAST_PAUSE_S, self.answer_s * TIMES_THE_ANSWER)))
                seen = data
        raise EOFError

    def changed(self, pause_s: float) -> None:
        self.heard_at = self.heard_at or time.monotonic()
        at = self.changed_at + pause_s
        if self.due is None or at < self.due.when():
            if self.due:
                self.due.cancel()
            self.due = asyncio.get_running_loop().call_at(at, self.tell)

    def tell(self) -> None:
        self.due, self.changed_at = None, time.monotonic()
        self.wanted.set()

    @cached_property
    def line(self) -> Line:
        return Line(self.port, self.cookie, PATIENCE_S[self.page])

    async def refresh(self) -> None:
        while await self.wanted.wait():
            async with self.one_at_a_time:
                self.wanted.clear()
                heard, routine, self.heard_at, self.routine = self.heard_at, self.routine, 0, True
                if self.page == "track":
                    if self.wanted_seq > self.shown_seq:
                        await self.fetch("GET", "")
                    continue
                await self.fetch("GET", f"X-Following: {'directing' if self.directs else 'watching'}\r\n" * routine)
                self.answer_s = time.monotonic() - self.changed_at
                if heard:
                    lags[self.directs].append(time.monotonic() - heard)

    async def press(self, **form: object) -> None:
        async with self.one_at_a_time:
            await self.fetch("POST", FORM_HEADERS, urlencode(form | {"seq": self.shown_seq}))

    async def fetch(self, method: str, headers: str, body: str = "") -> None:
        own = f"X-Panel-Only: 1\r\nX-Blocks-Shown: {self.marks}\r\n" * (self.page == "track")
        self.line.headers = self.cookie + own + headers
        fragment = await self.line.ask(method, f"/stations/{self.code}/{self.page}/", body)
        done[f"{self.page} refreshes"] += method == "GET"
        self.drawn.set()
        if self.page == "track":
            blocks, self.shown_seq = BLOCK.findall(fragment), int(SEQ.findall(fragment)[0])
            self.marks = b" ".join(map(b"@".join, blocks)).decode()
            for order, _ in blocks:
                if not (shown := self.shown[order.decode()]).done():
                    shown.set_result(time.monotonic())


async def work(yard: "Yard", token: str, phone: Screen, rate: float, end: float, times: list[float]) -> None:
    """The moments are fixed beforehand, so a slow server gets no rest."""
    director = Line(phone.port, f"Authorization: Bearer {token}\r\nContent-Type: application/json\r\n")
    chance, start = random.Random(phone.code), time.monotonic()
    moments = sorted(chance.uniform(start, end) for _ in range(round((end - start) * rate)))
    order: dict[str, Any] = {}
    for step, moment in enumerate(moments):
        await asyncio.sleep(moment - time.monotonic())
        leg, stage = divmod(step, 4)
        if stage == 0:
            sent, body = time.monotonic(), json.dumps(yard.order(leg))
            order = json.loads(await director.ask("POST", f"/api/v1/stations/{phone.code}/orders/", body))
            times.append(await asyncio.wait_for(phone.shown[order["id"]], director.patience_s) - sent)
        elif stage == 1:
            await phone.press(do="repeat", block=order["id"], **order["facts"] | {"occupied": "no"})
        elif stage == 2:
            await director.ask("POST", f"/api/v1/orders/{order['id']}/confirm/", "{}")
        else:
            await phone.press(do="report", block=order["id"], track=order["facts"]["to_track"], secured="handbrake")
        done["steps"] += 1


async def counted(job: Coroutine[Any, Any, None]) -> None:
    try:
        await job
    except FAILURES as error:
        errors[repr(error)] += 1


def processor_seconds(served: Any) -> Counter[str]:
    spent = Counter({"load generator": time.process_time()})
    spent["taken by the host"] = psutil.cpu_times().steal
    for part in ("web", "worker", "postgres"):
        for process in served.processes(part):
            with suppress(psutil.NoSuchProcess):
                spent[part] += sum(process.cpu_times()[:4])
    return spent


def connections() -> tuple[int, int]:
    with psycopg.connect(os.environ["DATABASE_URL"]) as database:
        others = "FROM pg_stat_activity WHERE backend_type = 'client backend' AND pid <> pg_backend_pid()"
        [(held, busy)] = database.execute(f"SELECT count(*), count(*) FILTER (WHERE state <> 'idle') {others}")
    return held, busy


async def measure(served: Any, yards: list[Any], cookies: list[Any], asked: argparse.Namespace) -> bool:
    screens = [Screen(served.port, *screen) for screen in cookies]
    start = time.monotonic()
    jobs = [asyncio.create_task(counted(job)) for one in screens for job in (one.follow(), one.refresh())]
    for stage in ("admitted", "drawn"):
        await asyncio.wait([asyncio.create_task(getattr(one, stage).wait()) for one in screens], timeout=30)
        count = sum(getattr(one, stage).is_set() for one in screens)
        print(f"{count} of {len(screens)} screens, connecting at once, {stage} in {time.monotonic() - start:.1f} s")
    await asyncio.sleep(1)
    print("Idle: {} database connections in the whole installation, {} of them busy".format(*connections()))
    phones = screens[: len(yards)]
    times: list[float] = []
    done.clear()
    lags.clear()
    before, start = processor_seconds(served), time.monotonic()
    rate, end = asked.rate / len(yards), start + asked.seconds
    await asyncio.gather(
        *(
            counted(work(yard, token, phone, rate, end, times))
            for (yard, token), phone in zip(yards, phones, strict=True)
        )
    )
    took, spent = max(time.monotonic() - start, asked.seconds), processor_seconds(served) - before
    for job in jobs:
        job.cancel()
    print("A second:", ", ".join(f"{count / took:.1f} {what}" for what, count in sorted(done.items())))
    print("Processors used:", ", ".join(f"{part} {seconds / took:.2f}" for part, seconds in spent.items()))
    print(f"Errors: {errors.total()}", *(f"\n  {count} of {error}" for error, count in errors.items()))
    if min(map(len, (times, *lags.values()))) < 2:
        return False
    for directs, waits in sorted(lags.items()):
        spread(f"routine changes on consoles that {'direct' if directs else 'watch'}", waits)
    return spread("orders on screen", times) < LIMIT_S and not errors and done["steps"] / took >= 0.95 * asked.rate


def spread(what: str, times: list[float]) -> float:
    """Prints the times, and gives their 95th percentile."""
    cuts = statistics.quantiles(times, n=100, method="inclusive")
    median, most, slowest = (f"{seconds * 1000:.0f} ms" for seconds in (cuts[49], cuts[94], max(times)))
    print(f"{len(times)} {what}: median {median}, 95% {most}, slowest {slowest}")
    return cuts[94]


def prepare(asked: argparse.Namespace) -> tuple[list[Any], list[tuple[str, str, str, bool]]]:
    from django.conf import settings
    from django.db import connection
    from django.test import Client

    from deploy.filler import open_yard
    from operations.people.services import create_staff, issue_token

    yards = [open_yard(f"yard{number}", asked.points) for number in range(asked.stations)]
    screens = []
    for number in range(len(yards) + asked.consoles):
        turn, place = divmod(number, len(yards))
        yard, client = yards[place], Client()
        if turn < 2:
            client.force_login(yard.people[("driver", "dispatcher")[turn]])
        else:
            client.force_login(create_staff(f"officer{number}", "officer", ["station_officer"], [yard.station]))
        cookie = client.cookies[settings.SESSION_COOKIE_NAME]
        cookies = f"Cookie: {cookie.key}={cookie.value}; {settings.CSRF_COOKIE_NAME}={CSRF}\r\n"
        page = "console" if turn else "track"
        screens.append((yard.station.code, cookies, page, turn == 1))
    tokens = [issue_token(yard.people["dispatcher"])[1] for yard in yards]
    connection.close()
    return list(zip(yards, tokens, strict=True)), screens


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    sizes = {"stations": 60, "consoles": 200, "rate": 50, "seconds": 60, "points": 12, "workers": os.cpu_count()}
    for name, default in sizes.items():
        parser.add_argument(f"--{name}", type=int, default=default)
    asked = parser.parse_args()
    with served_product(web_workers=asked.workers) as served:
        yards, screens = prepare(asked)
        print(f"{asked.consoles} consoles and {asked.stations} track pages, ", end="")
        print(f"{asked.points} points a station, {os.cpu_count()} processors, load {os.getloadavg()[0]:.1f}")
        if not asyncio.run(measure(served, yards, screens, asked)):
            sys.exit(f"Missed: the aim is {asked.rate} steps a second, 95% in {LIMIT_S} s, and no error.")


if __name__ == "__main__":
    main()
