"""How long the move planner takes on 100-point yards: `.venv/bin/python deploy/bench_planner.py`.

It plans between seeded pairs of tracks, in empty and crowded yards, and fails if a plan or refusal passes its limit.
Times are the processor's, so that other work on the machine does not count.
"""

import sys
import time
from collections.abc import Iterator
from contextlib import suppress
from datetime import UTC, datetime
from importlib import import_module
from pathlib import Path
from random import Random
from statistics import median

from operations.planner import PlanRequest, plan_moves
from operations.rules.act.layout import POSITIONS, Layout
from operations.rules.errors import Refused
from operations.rules.roles import Person, Role
from operations.rules.routes.approved import ApprovedRoutes, layout_fingerprint
from operations.rules.routes.generate import route_table
from operations.rules.station.desk import Desk
from operations.rules.station.state import Party, PointState, Standing, State

LIMIT_MS = 100
LIMIT_UNDER_A_TABLE_MS = 1000  # where the table refuses the first choice, a second search tries its variants
PAIRS = 60
STAFF = [Person(role.value, role.value, frozenset({role})) for role in (Role.DISPATCHER, Role.POINTSMAN, Role.DRIVER)]


def yards() -> Iterator[tuple[str, Layout]]:
    sys.path.insert(0, str(Path(__file__).resolve().parent.parent))
    layouts = import_module("tests.layouts")
    yield "ladders", layouts.layout_of(layouts.big_yard(100))
    yield "double-ended", layouts.layout_of(layouts.double_ended(51))
    for seed in (1, 2):
        yield f"random {seed}", layouts.layout_of(layouts.random_act(Random(seed), 100))


def with_tables() -> Iterator[tuple[str, Layout, ApprovedRoutes | None]]:
    """Each yard, and again under an approved table if it has signals and not too many routes."""
    for name, layout in yards():
        yield name, layout, None
        with suppress(Refused):
            if routes := route_table(layout).routes:
                yield f"{name}, table", layout, ApprovedRoutes(routes.values())


def timed(layout: Layout, table: ApprovedRoutes | None, chance: Random, occupied: float) -> tuple[float, bool]:
    """Milliseconds for one pair of tracks, and whether the way was blocked."""
    roads = [track.id for track in layout.tracks.values() if not track.link]
    origin, destination = chance.sample(roads, 2)
    state = State(posts={"EC": Party("dispatcher", "", ""), "SP": Party("pointsman", "", "")})
    state.points = {name: PointState(chance.choice(POSITIONS), p.required_lock) for name, p in layout.points.items()}
    state.tracks = {road: (Standing(f"T{road}", 117, "handbrake"),) for road in roads if chance.random() < occupied}
    state.stand(origin, (Standing("0101", 78, "handbrake"),))
    desk, blocked = Desk(state, datetime.now(UTC), act_layout=layout), False
    if table:
        state.route_tables[layout_fingerprint(layout)] = "approved"
        desk.find_routes = lambda _: table
    began = time.process_time()
    try:
        plan_moves(desk, PlanRequest(stock="0101", to_track=destination), STAFF)
    except Refused:
        blocked = True
    return (time.process_time() - began) * 1000, blocked


def main() -> int:
    too_slow = False
    for name, layout, table in with_tables():
        chance = Random(name)
        runs = [timed(layout, table, chance, occupied) for occupied in (0, 0.1, 0.6) for _ in range(PAIRS)]
        for label, blocked in (("planned", False), ("blocked", True)):
            if times := [ms for ms, outcome in runs if outcome == blocked]:
                too_slow |= max(times) >= (LIMIT_UNDER_A_TABLE_MS if table else LIMIT_MS)
                print(f"{name:20}{len(times):4} {label}: median {median(times):5.1f} ms, worst {max(times):5.1f} ms")
    return int(too_slow)


if __name__ == "__main__":
    sys.exit(main())
