"""The long run: python -m tests.ground [FOLDER]. It exits with 1 if it finds an accident."""

import argparse
import os
import sys
import time
from collections import Counter
from itertools import count
from pathlib import Path

import django


def main():
    parser = argparse.ArgumentParser(prog="python -m tests.ground", description=__doc__)
    parser.add_argument("folder", nargs="?", type=Path, help="act files to work, beside the random layouts")
    parser.add_argument("--steps", type=int, default=1_000_000)
    parser.add_argument("--seed", type=int, default=0, help="of the first shift; each next one takes the next")
    parser.add_argument("--replay", type=int, metavar="SEED", help="work this one shift, and print its trace")
    parser.add_argument("--without", nargs="+", default=[], metavar="RULE", help="switch these rules off")
    parser.add_argument("--keep-going", action="store_true", help="list every accident, with no traces")
    options = parser.parse_args()

    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "tests.settings")
    django.setup()
    from tests.ground.product import RULES, switched_off
    from tests.ground.shifts import read_acts, work_shift

    acts = read_acts(options.folder) if options.folder else []
    if options.folder and not acts:
        parser.error(f"there is no act file in {options.folder}")
    if unknown := [rule for rule in options.without if rule not in RULES]:
        parser.error(f"there is no rule {unknown[0]}")
    seen, began, replay = Counter(), time.process_time(), options.replay is not None
    with switched_off(*options.without):
        for seed in [options.replay] if replay else count(options.seed):
            world, accident = work_shift(seed, acts)
            seen += world.seen + Counter(shifts=1, accidents=accident is not None)
            if replay or (accident and not options.keep_going):
                print(world.story())
            if accident:
                print(f"Seed {seed}, step {world.seen['steps']}: {accident}")
            if seen["steps"] >= options.steps or (accident and not options.keep_going):
                break
    print(", ".join(f"{what} {times}" for what, times in sorted(seen.items())))
    print(f"{seen['accidents']} accidents in {seen['steps']} steps; {time.process_time() - began:.0f} s of one core.")
    return bool(seen["accidents"])


if __name__ == "__main__":
    sys.exit(main())
