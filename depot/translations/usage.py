"""Finds the messages that code and templates ask to have translated."""

import ast
import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from django.utils.translation.template import templatize

# What each function's leading arguments are.
SIGNATURES = {
    "gettext": ("singular",),
    "gettext_noop": ("singular",),
    "ngettext": ("singular", "plural"),
    "pgettext": ("context", "singular"),
    "npgettext": ("context", "singular", "plural"),
    "_": ("singular",),
    "Text": ("singular",),
    "Plural": ("singular", "plural"),
}
STRING = r"""u?(?:'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*")"""
TEMPLATE_CALL = re.compile(rf"(?:n?p?gettext|_)\({STRING}(?:, {STRING})*")


@dataclass(frozen=True)
class Use:
    place: str
    singular: str
    plural: str | None = None
    context: str | None = None


def uses(root: Path) -> Iterator[Use]:
    for package in "depot", "operations":
        for file in sorted((root / package).rglob("*.py")):
            yield from _in_python(file.read_text(encoding="utf-8"), file.relative_to(root))
    for file in sorted((root / "templates").rglob("*.*")):
        # Django turns a template into lines of gettext calls among filler.
        calls = templatize(file.read_text(encoding="utf-8"), origin=str(file))
        for call in TEMPLATE_CALL.finditer(calls):
            yield from _in_python("\n" * calls.count("\n", 0, call.start()) + f"{call[0]})", file.relative_to(root))


def _in_python(source: str, file: Path) -> Iterator[Use]:
    nodes = list(ast.walk(ast.parse(source, file)))
    imported_as = {node.asname: node.name for node in nodes if isinstance(node, ast.alias)}
    for call in nodes:
        if not isinstance(call, ast.Call):
            continue
        name = getattr(call.func, "id", None) or getattr(call.func, "attr", "")
        signature = SIGNATURES.get(imported_as.get(name, name).removesuffix("_lazy"), ())
        texts = {
            role: argument.value
            for role, argument in zip(signature, call.args, strict=False)
            if isinstance(argument, ast.Constant) and isinstance(argument.value, str)
        }
        if texts and len(texts) == len(signature):
            yield Use(f"{file}:{call.lineno}", **texts)
