"""An act's fields as form controls, and back. A form carries what it first showed, so only real changes are saved."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from django.http import QueryDict

from operations.editor.choices import Options, options_of
from operations.rules.act.findings import Finding
from operations.rules.act.layout import Layout
from operations.rules.act.parts import Item
from operations.rules.errors import Malformed
from operations.rules.name_lists import names_among
from operations.rules.shapes import Invalid
from operations.rules.text import Joined, Text

SEVERAL = ("choices", "references")
_NUMBER = re.compile(r"[-+]?[0-9]{1,9}(\.[0-9]{1,9})?")


@dataclass(slots=True)
class Control:
    item: Item
    value: str
    was: str
    options: Options
    required: bool = False
    error: Text | None = None
    findings: list[Finding] = field(default_factory=list)
    is_rare: bool = False
    typed_names: str = ""

    @property
    def is_folded(self) -> bool:
        return self.is_rare and not (self.value or self.error or self.findings)

    @property
    def chosen(self) -> set[str]:
        return set(self.value.split(":")) if self.item.form in SEVERAL else {self.value}


@dataclass(slots=True)
class Form:
    action: str
    controls: list[Control]

    def refill(self, sent: QueryDict, errors: dict[str, Text]) -> None:
        """Puts the typing back, and takes from `errors` those that have a control to stand by."""
        for control in self.controls:
            if is_changed(control.item, sent):
                control.value = typed(control.item, sent)
            control.typed_names = sent.get(f"names.{control.item.name}", "")
            control.error = errors.pop(control.item.name, None)


def form_of(
    action: str,
    items: Iterable[Item],
    values: Mapping[str, Any],
    layout: Layout,
    language: str,
    required: Sequence[str] = (),
) -> Form:
    controls = []
    for item in items:
        text = _shown(item, values.get(item.name), language)
        options = options_of(item, layout, text, values.get("id"))
        is_rare = item.name == "operators" and bool(values.get("post"))
        controls.append(Control(item, text, text, options, item.name in required, is_rare=is_rare))
    return Form(action, controls)


def _shown(item: Item, value: Any, language: str) -> str:
    if item.form == "flag":
        return "on" if value else ""
    if item.form in SEVERAL:
        return ":".join(value or ())
    if isinstance(value, float):
        digits = f"{value:.9f}".rstrip("0").rstrip(".")
        return digits.replace(".", Joined([0.5]).say(language)[1])
    return "" if value is None else str(value)


def several(sent: QueryDict, name: str) -> list[str]:
    """The page joins a long choice with colons, which no name holds, to stay within the limit on fields."""
    return [one for value in sent.getlist(name) for one in value.split(":") if one]


def with_typed_names(sent: QueryDict, lists: Mapping[str, list[str]]) -> QueryDict:
    """Names typed beside a list of boxes, such as "1-8", count as ticked."""
    sent = sent.copy()
    for name, offered in lists.items():
        try:
            if typed_in := names_among(sent.get(f"names.{name}", ""), offered):
                sent[name] = ":".join(dict.fromkeys([*several(sent, name), *typed_in]))
        except Invalid as fault:
            raise Malformed({name: fault.message}) from None
    return sent


def typed(item: Item, sent: QueryDict) -> str:
    return ":".join(several(sent, item.name)) if item.form in SEVERAL else _lines(sent.get(item.name, ""))


def _lines(text: str) -> str:
    return text.replace("\r\n", "\n")


def is_changed(item: Item, sent: QueryDict) -> bool:
    now, was = typed(item, sent), sent.get(f"was.{item.name}")
    if was is None:
        return item.name in sent
    if item.form in SEVERAL:
        return set(now.split(":")) != set(was.split(":"))
    # A one-line control drops any line break that an imported value had.
    return now != (_lines(was).replace("\n", "") if item.form == "line" else _lines(was))


def read(items: Iterable[Item], sent: QueryDict, required: Sequence[str] = ()) -> dict[str, Any]:
    """None for a field left empty. Raises Malformed with every field that cannot be read."""
    values: dict[str, Any] = {}
    faults = {}
    for item in items:
        text = typed(item, sent)
        value: Any = text.strip() or None
        if item.form == "flag":
            value = bool(value)
        elif value is None:
            if item.name in required:
                faults[item.name] = Text("This field is required.")
        elif item.form in SEVERAL:
            value = text.split(":")
        elif item.form in ("number", "whole"):
            digits = "".join(text.split()).replace(",", ".").replace("\N{MINUS SIGN}", "-")
            if not _NUMBER.fullmatch(digits):
                faults[item.name] = Text("Expected a number.")
            elif (value := float(digits)).is_integer():
                value = int(value)
            elif item.form == "whole":
                faults[item.name] = Text("Expected a whole number.")
        values[item.name] = value
    if faults:
        raise Malformed(faults)
    return values
