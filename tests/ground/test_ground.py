"""The product on trial against a model of the ground, and the model on trial against a product with a rule missing."""

import ast
from collections import Counter
from pathlib import Path

import pytest

from tests import stations
from tests.ground.mutations import COVERED_BY, FOUND_AT, NOT_ABOUT_ACCIDENTS
from tests.ground.product import RULES, Answer, Product, switched_off
from tests.ground.shifts import work_shift

EXERCISED = [
    *("moves", "moves at once", "stops astride", "stops short", "failures", "STOP obeyed", "points cleared"),
    *("throws", "points orders", "shoes worked", "couplings", "divisions", "formed astride", "approaches"),
    *("sites", "people on the track", "admissions", "led moves", "defects", "hand workings", "points left anyhow"),
    *("second reports", "late orders", "paper moves", "handovers", "off duty", "attendant leaves", "acts"),
    *(
        "second thoughts",
        "reports after handing over",
        "dismissals",
        "trains came",
        "trains left",
        "rescue moves",
        "failed trains fetched",
    ),
    *("switched off", "switched on", "links put on", "links taken off", "signed on beside an earthed rail"),
    *(
        "runs across a gap",
        "fed across a gap",
        "runs on the cable",
        "diesel runs on a dead rail",
        "formed with a diesel",
    ),
    *("late power reports", "power reports never made", "power reports after a cancellation", "paper switchings"),
    *("demands", "sections regrouped", "sections got dead", "sections got live"),
    *("refused power-off", "refused power-held", "refused gap-bridged"),
]
MOST_SHIFTS_TO_FIND = 400


def test_no_order_that_is_taken_leads_to_an_accident_and_every_train_can_be_got_to_a_road():
    seen, acts = Counter(), [stations.depot(), stations.scissors()]
    for seed in range(100):
        world, accident = work_shift(seed, acts)
        assert accident is None, f"{world.story()}\nSeed {seed}: {accident}"
        seen += world.seen
    assert [what for what in EXERCISED if seen[what] < 3] == []


def accident_without(rule, first_seed):
    for seed in range(first_seed, first_seed + MOST_SHIFTS_TO_FIND):
        with switched_off(rule):
            _, accident = work_shift(seed)
        if accident and accident.kind not in ("stuck", "fact refused"):
            assert work_shift(seed)[1] is None, f"Seed {seed} ends in an accident with every rule in place."
            return accident
    return None


@pytest.mark.parametrize("rule", FOUND_AT)
def test_the_model_finds_an_accident_when_a_rule_is_switched_off(rule):
    assert accident_without(rule, FOUND_AT[rule])


def test_the_model_finds_a_train_that_cannot_be_fetched(monkeypatch):
    ask = Product.ask

    def no_approach(product, who, name, body, on=None):
        return Answer(refused=("no-path",)) if "approach" in body else ask(product, who, name, body, on)

    monkeypatch.setattr(Product, "ask", no_approach)
    assert any(accident and accident.kind == "stuck" for _, accident in map(work_shift, range(100)))


def test_every_rule_is_accounted_for_once():
    assert sorted([*FOUND_AT, *COVERED_BY, *NOT_ABOUT_ACCIDENTS]) == sorted(RULES)
    assert set(COVERED_BY.values()) <= set(FOUND_AT)


def test_a_seed_replays_the_same_shift():
    (one, _), (other, _) = work_shift(3), work_shift(3)
    assert (one.seen, list(map(str, one.ground.trains))) == (other.seen, list(map(str, other.ground.trains)))


def imports_of(path):
    for node in ast.walk(ast.parse(path.read_text())):
        if isinstance(node, ast.Import | ast.ImportFrom):
            yield from (f"{getattr(node, 'module', '')}.{alias.name}".lstrip(".") for alias in node.names)


def test_only_the_adapter_touches_the_product():
    ours = {
        (path.name, name)
        for path in Path(__file__).parent.glob("*.py")
        for name in imports_of(path)
        if name.startswith(("operations", "depot", "tests")) and not name.startswith("tests.ground")
    }
    assert {one for one in ours if one[0] != "product.py"} == {
        # Both only write acts as JSON.
        ("shifts.py", "tests.layouts.random_act"),
        ("test_ground.py", "tests.stations"),
    }
