"""The inspector's index and the developers' pages name only what exists.

A name given as a link must be defined in the linked file. A bare name must occur somewhere in the code.
"""

import ast
import re
from functools import cache

import pytest

from tests.servers import ROOT
from tests.test_manual import anchors_of, links_in

INDEX = ROOT / "operations/rules/README.md"
GUIDES = ("architecture", "an-order-in-the-code", "adding-an-order", "stability")
PAGES = [INDEX, *(ROOT / f"docs/{name}.md" for name in GUIDES)]
LINKED_NAME = re.compile(r"\[`(?!\w+\.py`)([\w.]+)`\]\(([^)]+\.py)\)")


def names_defined(node, prefix=""):
    for child in node.body:
        if isinstance(child, ast.FunctionDef | ast.AsyncFunctionDef | ast.ClassDef):
            yield prefix + child.name
        if isinstance(child, ast.ClassDef):
            yield from names_defined(child, f"{prefix}{child.name}.")
        elif isinstance(child, ast.Assign):
            yield from (prefix + ast.unparse(target) for target in child.targets)
        elif isinstance(child, ast.AnnAssign):
            yield prefix + ast.unparse(child.target)


@cache
def sources():
    folders = ("depot", "operations", "templates", "tests")
    files = (file for folder in folders for file in (ROOT / folder).rglob("*"))
    return [file for file in files if "__pycache__" not in file.parts]


@cache
def words_in_code():
    code = (file for file in sources() if file.suffix in (".py", ".html", ".js") and file.name != "test_index.py")
    return {word for file in code for word in re.findall(r"\w+", f"{file.stem} {file.read_text()}")}


def is_a_path(name):
    ending = "/" + name.rstrip("/")
    return (ROOT / name).exists() or any(file.as_posix().endswith(ending) for file in sources())


def names_gone(text, folder):
    for name, path in LINKED_NAME.findall(text):
        file = folder / path
        if not file.exists() or name not in names_defined(ast.parse(file.read_text())):
            yield name
    for name in re.findall(r"`([^`\n]+)`", re.sub(r"(?s)```.*?```", "", LINKED_NAME.sub("", text))):
        # Capitals in a path stand for a name of the reader's own, and what is outside the project may be absent.
        if re.fullmatch(r"\w[\w./-]*(/|\.(py|html|js|po|md|toml))", name):
            if "KIND" not in name and not is_a_path(name):
                yield name
        elif re.fullmatch(r"[A-Za-z_][\w.]*", name) and not set(name.split(".")) <= words_in_code():
            yield name


def clauses():
    return re.findall(r"(?ms)^### (17\.\d+) (.*?)(?=^#|\Z)", INDEX.read_text())


def test_the_index_has_every_clause_once_and_in_order():
    assert [number for number, _ in clauses()] == [f"17.{number}" for number in range(1, 27)]


def test_each_clause_names_its_code_and_its_test_or_says_why_not():
    for number, text in clauses():
        parts = dict(re.findall(r"(?ms)^- \*\*([\w ]+):\*\* (.*?)(?=^- |\Z)", text))
        if parts.keys() != {"Not enforced"}:
            assert LINKED_NAME.search(parts.get("Enforced by", "")), number
            assert "[`test_" in parts.get("Shown by", ""), number


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_every_name_and_link_exists(page):
    assert list(names_gone(page.read_text(), page.parent)) == []
    for target, anchor in links_in(page):
        assert target.exists()
        assert not anchor or anchor in anchors_of(target)


@pytest.mark.parametrize(
    "text",
    [
        "[`permitted_speed`](checks/driving.py)",
        "[`permitted_speed`](checks/velocity.py)",
        "[`Desk.permitted_speed`](station/desk.py)",
        "`checks/velocity.py`",
        "`rules/velocity/`",
        "`Desk.no_such_method`",
    ],
)
def test_a_name_that_is_gone_is_noticed(text):
    assert len(list(names_gone(text, INDEX.parent))) == 1
