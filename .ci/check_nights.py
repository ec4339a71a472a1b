"""The shared nights: planned by the real command, judged by their own checker, and given to the rules as orders."""

import json
import subprocess
import sys
from functools import cache

import pytest

from tests.night.live_orders import trains_left, work_through
from tests.servers import ROOT, depot

SHARED = ROOT.parent / "shared"
NIGHTS = [f"{station}-{number}" for station in ("london-road", "depot", "binckhorst") for number in (1, 2, 3)]


def files_of(name):
    return SHARED / "stations" / f"{name.rpartition('-')[0]}.json", SHARED / "nights" / f"{name}.night.json"


@cache
def plan_of(name):
    done = depot("plan-night", *files_of(name), "--seconds", 10)
    assert done.returncode == 0, done.stderr
    return done.stdout


def verdict(name, plan):
    return json.loads(subprocess.check_output([sys.executable, SHARED / "nights" / "check.py", *files_of(name), plan]))


@pytest.mark.parametrize("name", NIGHTS)
def test_the_plan_is_valid_keeps_time_and_has_no_more_moves_than_the_given_one(name, tmp_path):
    (tmp_path / "plan.json").write_text(plan_of(name))
    ours, given = verdict(name, tmp_path / "plan.json"), verdict(name, SHARED / "nights" / f"{name}.plan.json")
    assert ours["worst_late_s"] <= 60
    assert ours["moves"] <= given["moves"]


@pytest.mark.parametrize("name", NIGHTS[::3])
def test_the_rules_take_the_whole_plan_with_no_refusal_and_no_alarm(name):
    act, night = (json.loads(path.read_bytes()) for path in files_of(name))
    plan = json.loads(plan_of(name))
    shift = work_through(act, night, plan)
    assert sum(order.state == "done" for order in shift.orders.values() if order.move) == len(plan["moves"])
    assert len(trains_left(shift)) == len(night["arrivals"]) - len(night["departures"])
