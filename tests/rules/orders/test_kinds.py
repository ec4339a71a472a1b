"""A kind of order has one home, and cannot be half there."""

import ast
import re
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
        for package in ("rules", "planner", "plan", "orders", "shift", "history", "overview", "console")
        for file in (ROOT / "operations" / package).rglob("*.py")
        if file.parent.name not in KINDS and not (file.name in homes and file.parent.name in ("orders", "station"))
        for node in ast.walk(ast.parse(file.read_text()))
        if isinstance(node, ast.Attribute) and node.attr in stored and ast.unparse(node.value).endswith("order")
    ]
    assert readers == []


def test_the_console_compares_nothing_with_the_name_of_a_kind():
    branches = [
        f"{file.relative_to(ROOT)}:{node.lineno}"
        for file in (ROOT / "operations/console").rglob("*.py")
        if file.parent.name != "kinds"
        for node in ast.walk(ast.parse(file.read_text()))
        if isinstance(node, ast.MatchValue) or (isinstance(node, ast.Compare) and "kind" in ast.unparse(node))
        if any(isinstance(part, ast.Constant) and part.value in KINDS for part in ast.walk(node))
    ]
    assert branches == []


def test_only_a_kinds_own_partials_know_its_job_or_its_name():
    stored, names = "|".join(kind.stored_as for kind in KINDS.values()), "|".join(KINDS)
    reads_the_job = rf"order\.({stored})\b|(order\.task|\bjob)\.\w|card\.fields"
    asks_the_kind = rf"""order\.kind (==|!=|in|not)|kind [=!]= ["']({names})\b"""
    knows = re.compile(f"{reads_the_job}|{asks_the_kind}")
    branches = [
        f"{file.relative_to(ROOT)}:{number}"
        for file in (ROOT / "templates").rglob("*.html")
        if not file.is_relative_to(ROOT / "templates/console/kinds")
        for number, line in enumerate(file.read_text().splitlines(), 1)
        if knows.search(line)
    ]
    assert branches == []
