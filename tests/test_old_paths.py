"""A program written against an earlier release imports what it always did."""

import ast
import subprocess
import sys
from importlib import import_module

import pytest

from operations.moved import MOVED, heirs_of
from tests.servers import ROOT


@pytest.mark.parametrize("old", MOVED)
def test_an_old_path_gives_the_very_module_that_took_its_place(old):
    new = f"operations.{MOVED[old].split()[0]}"
    assert import_module(f"operations.{old}") is import_module(new)
    assert import_module(new).__spec__.name == new


@pytest.mark.parametrize(
    "program",
    [
        "from operations.rules.planning import going, plan_moves; going.Going",
        "from operations.rules import state, station; assert state is station.state",
        "import operations.rules.drawing.page as old, operations.plan.drawing.page as new; assert old is new",
        "import operations.rules.duty.steps; operations.rules.duty.steps.confirm_order",
        "from operations.rules.signalling.aspect import Aspect, Block",
        "from operations.rules.signalling.catalogue import lights",
    ],
)
def test_each_way_of_importing_works_in_a_fresh_program(program):
    assert subprocess.run([sys.executable, "-c", program], cwd=ROOT, capture_output=True, text=True).stderr == ""


def test_a_module_that_never_existed_is_still_not_found():
    with pytest.raises(ModuleNotFoundError, match=r"operations\.rules\.drawing\.nothing"):
        import_module("operations.rules.drawing.nothing")


def imported_by(file):
    for node in ast.walk(ast.parse(file.read_text())):
        if isinstance(node, ast.ImportFrom):
            yield from (f"{node.module}.{name.name}" for name in node.names)
        elif isinstance(node, ast.Import):
            yield from (name.name for name in node.names)


def test_our_own_code_uses_only_new_paths():
    files = [file for folder in ("depot", "operations", "deploy", "tests") for file in (ROOT / folder).rglob("*.py")]
    assert [(file.name, name) for file in files for name in imported_by(file) if heirs_of(name)] == []
