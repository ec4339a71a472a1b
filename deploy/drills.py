"""Fault drills: break a private `depot serve` under load, and count what was lost or doubled.

From the top of the checkout: .venv/bin/python -m deploy.drills
"""

import argparse
import os
import signal
import sys

from deploy.drill.ground import DRILLS, Size, drill_ground
from deploy.drill.load import Outcome

HEADINGS = [
    "Drill",
    "Steps acknowledged",
    "Steps lost/doubled",
    "Deliveries lost/doubled",
    "Orders escalated",
    "Reminders lost/doubled",
    "Numbers skipped/repeated",
    "Resends",
    "Longest outage, s",
    "Latest reminder, s",
]


def row(name: str, outcome: Outcome) -> str:
    harm = outcome.harm
    steps, deliveries, reminders = (
        f"{harm[f'{what} lost']}/{harm[f'{what} doubled']}" for what in ("steps", "deliveries", "reminders")
    )
    numbers = f"{harm['numbers skipped']}/{harm['numbers repeated']}"
    times = f"{outcome.longest_outage_s:.1f}", f"{outcome.latest_reminder_s:.1f}"
    cells = name, outcome.steps, steps, deliveries, outcome.chased, reminders, numbers, outcome.resends, *times
    return f"| {' | '.join(map(str, cells))} |"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", nargs="+", choices=DRILLS, default=list(DRILLS))
    parser.add_argument("--stations", type=int, default=Size.stations)
    parser.add_argument("--rounds", type=int, default=Size.rounds, help="faults in each drill")
    parser.add_argument("--rest", type=float, default=Size.rest_s, help="a client's pause after a step, in seconds")
    parser.add_argument("--spread", type=float, default=Size.spread_s, help="the longest random wait, in seconds")
    parser.add_argument("--seed", type=int, default=Size.seed)
    options = parser.parse_args()
    if min(options.stations, options.rounds) < 1 or min(options.rest, options.spread) < 0:
        parser.error("there must be a station and a round, and no time can be negative")
    size = Size(options.stations, options.rounds, options.rest, options.spread, options.seed)
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # so that the servers are stopped
    print(f"{size}, {os.cpu_count()} processors, load {os.getloadavg()[0]:.1f}\n")
    print(f"| {' | '.join(HEADINGS)} |\n{'|---' * len(HEADINGS)}|", flush=True)
    harm = []
    with drill_ground(size) as ground:
        for name in dict.fromkeys(options.only):
            try:
                outcome = ground.drill(name)
            except Exception:
                print(*ground.served.output.splitlines()[-40:], sep="\n", file=sys.stderr)
                raise
            print(row(name, outcome), flush=True)
            harm += [f"{name}: {what}: {times}" for what, times in outcome.harm.items()]
    if harm:
        sys.exit("\n".join(harm))
    print("\nNothing was lost or doubled, no call got a 500, and `depot verify` passed after each drill.")


if __name__ == "__main__":
    main()
