"""How soon every change is on every screen of its station while the whole metro works.

Each station has its director's console and its driver's page; the other consoles are those of people who watch. Every
screen holds its own session and stream, and one more console is a real Chromium. Steps come at random moments: the
director's through the API, the driver's from the page. The time runs from sending a step until the screen's own text
shows the order in its new state; in Chromium, until that has been painted. The aim is 200 ms at the 95th
percentile, and 500 ms with `--consoles 1000`.
"""

import argparse
import asyncio
import gc
import json
import os
import random
import resource
import statistics
import sys
import time
from collections import Counter, defaultdict
from collections.abc import Coroutine
from contextlib import suppress
from typing import TYPE_CHECKING, Any, NamedTuple

import psutil
import psycopg
from benchmark import served_product
from screens import CSRF, FAILURES, Line, Screen, Sight, in_chromium

if TYPE_CHECKING:
    from deploy.filler import Yard

LIMIT_S, CROWD, CROWDS_LIMIT_S = 0.2, 1000, 0.5
STATES = ("issued", "repeated", "confirmed", "done")
PHONES, DIRECTORS, WATCHERS, CHROMIUM = "drivers' pages", "consoles that direct", "consoles that watch", "Chromium"
SETTLING_S = 2

errors: Counter[str] = Counter()


class Step(NamedTuple):
    """`since` is a journal entry by which the order had been given."""

    sent: float
    order: str
    stage: int
    since: int

    def is_in(self, sight: Sight) -> bool:
        if state := sight.orders.get(self.order):
            return STATES.index(state) >= self.stage
        return sight.seq > self.since  # a console drops the card of an order that is done


async def work(yard: "Yard", token: str, phone: Screen, rate: float, end: float, steps: list[Step]) -> None:
    """The moments are fixed beforehand, so a slow server gets no rest."""
    director = Line(phone.port, f"Authorization: Bearer {token}\r\nContent-Type: application/json\r\n")
    chance, start = random.Random(phone.code), time.monotonic()
    moments = sorted(chance.uniform(start, end) for _ in range(int((end - start) * rate + chance.random())))
    order: dict[str, Any] = {}
    since = 0
    for step, moment in enumerate(moments):
        await asyncio.sleep(moment - time.monotonic())
        (leg, stage), sent = divmod(step, 4), time.time()
        if stage == 0:
            body = json.dumps(yard.order(leg))
            order = json.loads(await director.ask("POST", f"/api/v1/stations/{phone.code}/orders/", body))
            await phone.sees(order["id"])
            since = phone.sights[-1].seq
        elif stage == 1:
            await phone.press(do="repeat", block=order["id"], **order["facts"] | {"occupied": "no"})
        elif stage == 2:
            await director.ask("POST", f"/api/v1/orders/{order['id']}/confirm/", "{}")
        else:
            await phone.press(do="report", block=order["id"], track=order["facts"]["to_track"], secured="handbrake")
        steps.append(Step(sent, order["id"], stage, since))


async def counted(job: Coroutine[Any, Any, None]) -> None:
    try:
        await job
    except FAILURES as error:
        errors[repr(error)] += 1


def processor_seconds(served: Any) -> Counter[str]:
    spent = Counter({"load generator": time.process_time()})
    for process in psutil.Process().children(recursive=True):
        with suppress(psutil.NoSuchProcess):
            spent["Chromium"] += sum(process.cpu_times()[:2]) * ("chrom" in process.name())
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


async def measure(served: Any, yards: list[Any], screens: list[Screen], asked: argparse.Namespace) -> bool:
    *scripts, real = screens
    start = time.monotonic()
    jobs = [asyncio.create_task(counted(one.follow())) for one in scripts]
    await asyncio.wait([asyncio.create_task(one.changed.wait()) for one in scripts], timeout=60)
    drawn = sum(bool(one.sights) for one in scripts)
    print(f"{drawn} of {len(scripts)} screens, connecting at once, drawn in {time.monotonic() - start:.1f} s")
    if drawn < len(scripts):
        sys.exit(f"Not all screens were drawn: {dict(errors)}")
    steps: dict[str, list[Step]] = defaultdict(list)
    async with in_chromium(real):
        await asyncio.sleep(SETTLING_S)
        print("Idle: {} database connections in the whole installation, {} of them busy".format(*connections()))
        gc.disable()  # a pause of the load generator would be counted against the server
        received = sum(one.received for one in scripts)
        before, start = processor_seconds(served), time.monotonic()
        rate, end = asked.rate / len(yards), start + asked.seconds
        await asyncio.gather(
            *(
                counted(work(yard, token, phone, rate, end, steps[phone.code]))
                for (yard, token), phone in zip(yards, screens, strict=False)
            )
        )
        took, spent = max(time.monotonic() - start, asked.seconds), processor_seconds(served) - before
        await asyncio.sleep(SETTLING_S)
    received = sum(one.received for one in scripts) - received
    for screen in scripts:
        await counted(screen.catch_up())
    for screen in scripts[: 3 * len(yards)]:
        await counted(screen.compare())
    for job in jobs:
        job.cancel()
    taken = sum(map(len, steps.values()))
    print(f"A second: {taken / took:.1f} steps, and {received / took / len(scripts) / 1000:.1f} kB to each screen")
    print("Processors used:", ", ".join(f"{part} {seconds / took:.2f}" for part, seconds in spent.items()))
    print("For each step:", ", ".join(f"{part} {1000 * used / max(taken, 1):.1f} ms" for part, used in spent.items()))
    slowest = max(spread(what, times) for what, times in waits(screens, steps).items())
    print(f"Errors: {errors.total()}", *(f"\n  {count} of {error}" for error, count in errors.items()))
    return slowest < limit_s(asked.consoles) and not errors and taken / took >= 0.95 * asked.rate


def waits(screens: list[Screen], steps: dict[str, list[Step]]) -> dict[str, list[float]]:
    found: dict[str, list[float]] = {f"changes on {one.group}": [] for one in screens} | {"orders on screen": []}
    for screen in screens:
        for step in steps[screen.code]:
            if (at := next((sight.at for sight in screen.sights if step.is_in(sight)), None)) is None:
                errors[f"a change never shown on {screen.group}"] += 1
                continue
            found[f"changes on {screen.group}"].append(at - step.sent)
            if screen.group == PHONES and step.stage == 0:
                found["orders on screen"].append(at - step.sent)
    return found


def limit_s(consoles: int) -> float:
    return CROWDS_LIMIT_S if consoles >= CROWD else LIMIT_S


def spread(what: str, times: list[float]) -> float:
    """Prints the times, and gives their 95th percentile."""
    if len(times) < 2:
        print(f"Too few {what} to judge")
        return float("inf")
    cuts = statistics.quantiles(times, n=100, method="inclusive")
    median, most, slowest = (f"{seconds * 1000:.0f} ms" for seconds in (cuts[49], cuts[94], max(times)))
    print(f"{len(times)} {what}: median {median}, 95% {most}, slowest {slowest}")
    return cuts[94]


def prepare(port: int, asked: argparse.Namespace) -> tuple[list[Any], list[Screen]]:
    """The drivers' pages come first, in the order of their stations, and the real browser last."""
    from django.conf import settings
    from django.db import connection
    from django.test import Client

    from deploy.filler import open_yard
    from operations.people.services import create_staff, issue_token

    def screen(yard: "Yard", person: Any, group: str) -> Screen:
        (client := Client()).force_login(person)
        session = client.cookies[settings.SESSION_COOKIE_NAME]
        cookies = {session.key: session.value, settings.CSRF_COOKIE_NAME: CSRF}
        return Screen(port, yard.station.code, cookies, "track" if group == PHONES else "console", group)

    yards = [open_yard(f"yard{number}", asked.points) for number in range(asked.stations)]
    screens = [screen(yard, yard.people["driver"], PHONES) for yard in yards]
    screens += [screen(yard, yard.people["dispatcher"], DIRECTORS) for yard in yards]
    for number in range(asked.consoles - len(yards)):
        yard = yards[number % len(yards)]
        officer = create_staff(f"officer{number}", "officer", ["station_officer"], [yard.station])
        screens.append(screen(yard, officer, WATCHERS))
    screens.append(screen(yards[0], yards[0].people["dispatcher"], CHROMIUM))
    tokens = [issue_token(yard.people["dispatcher"])[1] for yard in yards]
    connection.close()
    return list(zip(yards, tokens, strict=True)), screens


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    sizes = {"stations": 60, "consoles": 200, "rate": 50, "seconds": 60, "points": 12, "workers": os.cpu_count()}
    for name, default in sizes.items():
        parser.add_argument(f"--{name}", type=int, default=default)
    asked = parser.parse_args()
    most_files = resource.getrlimit(resource.RLIMIT_NOFILE)[1]
    resource.setrlimit(resource.RLIMIT_NOFILE, (most_files, most_files))
    with served_product(web_workers=asked.workers) as served:
        yards, screens = prepare(served.port, asked)
        print(f"{asked.consoles} consoles and {asked.stations} track pages, ", end="")
        print(f"{asked.points} points a station, {os.cpu_count()} processors, load {os.getloadavg()[0]:.1f}")
        if not asyncio.run(measure(served, yards, screens, asked)):
            sys.exit(
                f"Missed: the aim is {asked.rate} steps a second, 95% in {limit_s(asked.consoles)} s, and no error."
            )


if __name__ == "__main__":
    main()
