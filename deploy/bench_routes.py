"""How long the table of routes takes, with its conflicts: `.venv/bin/python deploy/bench_routes.py`.

It fails if a table, or the refusal of one that is too big, takes a second.
"""

import random
import time

from benchmark import run

LIMIT_S = 1


def measure(points: int) -> float:
    from operations.rules.errors import Refused
    from operations.rules.routes.generate import route_table
    from tests.layouts import layout_of, random_act
    from tests.route_layouts import crossover_ladder, through_station

    stations = {
        "through station": through_station(points, signals=points * 9 // 10),
        **{f"random station {seed}": random_act(random.Random(seed), points) for seed in (1, 2)},
        "30 crossovers": crossover_ladder(30),
    }
    slowest = 0.0
    for name, act in stations.items():
        started, used = time.perf_counter(), time.process_time()
        try:
            routes = route_table(layout_of(act)).routes.values()
            outcome = f"{len(routes)} routes, {sum(len(route.conflicts) for route in routes) // 2} conflicts"
        except Refused:
            if name == "through station":
                raise
            outcome = "refused"
        wall, cpu = time.perf_counter() - started, time.process_time() - used
        size = f"{len(act['points'])} points, {len(act['signals'])} signals"
        print(f"{name:<17}{wall:5.2f} s wall {cpu:5.2f} s CPU  {size}: {outcome}")
        slowest = max(slowest, wall)
    return slowest


if __name__ == "__main__":
    run(measure, __doc__, 100, LIMIT_S, database=False)
