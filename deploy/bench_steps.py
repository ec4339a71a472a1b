"""What an order step costs beside a bare insert, and how that grows with the station and the journal."""

import argparse
import json
import os
import sys
import time
from collections import defaultdict
from http.client import HTTPConnection
from statistics import median
from typing import TYPE_CHECKING, Any

from benchmark import served_product

if TYPE_CHECKING:
    from filler import Yard

MOST_TIMES_BARE = 2.0
MOST_GROWTH = 1.2
STEPS = ("issue", "repeat", "confirm", "report")
MOVES_IN_A_ROUND = 4
Times = dict[str, list[float]]


class Caller:
    """One request at a time on one connection, timed from sending to the end of the answer."""

    def __init__(self, port: int) -> None:
        self.connection = HTTPConnection("127.0.0.1", port, timeout=60)

    def post(self, times: list[float], path: str, body: object, token: str = "") -> Any:
        headers = {"Content-Type": "application/json"} | ({"Authorization": f"Bearer {token}"} if token else {})
        data, began = json.dumps(body).encode(), time.perf_counter()
        self.connection.request("POST", f"/api/v1/{path}", data, headers)
        response = self.connection.getresponse()
        answer = response.read()
        times.append((time.perf_counter() - began) * 1000)
        if response.status >= 300:
            sys.exit(f"{path}: {response.status} {answer.decode()}")
        return json.loads(answer)

    def move(self, times: Times, yard: "Yard", leg: int, tokens: dict[str, str]) -> None:
        director, driver = (tokens[yard.people[role].login] for role in ("dispatcher", "driver"))
        order = self.post(times["issue"], f"stations/{yard.station.code}/orders/", yard.order(leg), director)
        path = f"orders/{order['id']}/"
        self.post(times["repeat"], path + "repeat/", order["facts"], driver)
        self.post(times["confirm"], path + "confirm/", {}, director)
        self.post(
            times["report"], path + "report/", {"track": order["facts"]["to_track"], "secured": "handbrake"}, driver
        )


def measure(port: int, yards: list["Yard"], tokens: dict[str, str], rounds: int) -> tuple[float, list[float]]:
    """The medians of the bare insert and of each yard's steps. They take turns, so that all meet the same machine."""
    caller, bare = Caller(port), list[float]()
    times: list[Times] = [defaultdict(list) for _ in yards]
    for turn in range(-5, rounds):
        warm = turn >= 0
        for yard, own in zip(yards, times, strict=True):
            for leg in range(MOVES_IN_A_ROUND):
                caller.move(own if warm else defaultdict(list), yard, leg, tokens)
            time.sleep(0.02)  # the worker's deliveries must not be charged to the yardstick
            for _ in range(MOVES_IN_A_ROUND * 2):
                caller.post(bare if warm else [], "bare/", {"text": "one row"})
    medians = [median(ms for step in STEPS for ms in own[step]) for own in times]
    print(f"  bare insert {median(bare):.2f} ms")
    for yard, own, ms in zip(yards, times, medians, strict=True):
        steps = ", ".join(f"{step} {median(own[step]):.2f}" for step in STEPS)
        print(f"  {yard.station.code}: step {ms:.2f} ms, {ms / median(bare):.2f} times bare ({steps})")
    return median(bare), medians


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--entries", type=int, nargs=2, default=[100_000, 1_000_000], metavar=("SHORT", "LONG"))
    parser.add_argument("--rounds", type=int, default=60)
    asked = parser.parse_args()
    with served_product(settings="deploy.bare.settings") as served:
        from django.db import connection
        from filler import catch_up, fill, open_yard

        from deploy.bare.urls import Note
        from operations.people.services import issue_token

        with connection.schema_editor() as editor:
            editor.create_model(Note)
        print(f"{os.cpu_count()} processors, load {os.getloadavg()[0]:.1f}")
        small, large = open_yard("12-points", 12, asked.entries[1]), open_yard("120-points", 120)
        tokens = {person.login: issue_token(person)[1] for yard in (small, large) for person in yard.people.values()}
        ratios = []
        for entries in asked.entries:
            fill(small, entries)
            catch_up(small)
            print(f"{entries:,} entries")
            bare, steps = measure(served.port, [small, large], tokens, asked.rounds)
            ratios.append([step / bare for step in steps])
    worst, by_size, by_length = (
        max(map(max, ratios)),
        max(big / few for few, big in ratios),
        ratios[1][0] / ratios[0][0],
    )
    print(f"At most {worst:.2f} times bare. Larger station {by_size - 1:+.0%}, longer journal {by_length - 1:+.0%}.")
    if worst > MOST_TIMES_BARE or max(by_size, by_length) > MOST_GROWTH:
        sys.exit(f"Missed: the aims are {MOST_TIMES_BARE} times bare and {MOST_GROWTH - 1:+.0%}.")


if __name__ == "__main__":
    main()
