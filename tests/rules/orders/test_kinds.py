"""A kind of order has one home, and cannot be half there."""

import ast
from dataclasses import MISSING, fields, replace

import pytest

from operations.rules.orders.kind import Kind
from operations.rules.orders.kinds import KINDS
from operations.rules.station.state import Order
from tests import stations
from tests.servers import ROOT
from tests.shift import Shift


def test_no_part_of_a_kind_can_be_left_out():
    assert [part.name for part in fields(Kind) if (part.default, part.default_factory) != (MISSING, MISSING)] == []


def test_an_order_of_no_known_kind_is_not_taken_for_another():
    shift = Shift(stations.depot())

    order = shift.points({"3": "minus"})
    with pytest.raises(LookupError, match="no known kind"):
        _ = replace(order, job=None).kind


def test_only_a_kinds_own_module_reads_its_job():
    stored = {kind.stored_as for kind in KINDS.values()}
    assert stored <= {field.name for field in fields(Order)}
    homes = {f"{name}.py" for name in KINDS} | {"state.py"}
    readers = [
        f"{file.relative_to(ROOT)}:{node.lineno}"
        for package in ("rules", "planner", "plan", "orders", "shift", "history", "overview")
        for file in (ROOT / "operations" / package).rglob("*.py")
        if not (file.name in homes and file.parent.name in ("orders", "station"))
        for node in ast.walk(ast.parse(file.read_text()))
        if isinstance(node, ast.Attribute) and node.attr in stored and ast.unparse(node.value).endswith("order")
    ]
    assert readers == []
