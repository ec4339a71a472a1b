"""What the page's forms are made of, whatever the kind of order: what was typed, and the fields that show it."""

from dataclasses import dataclass, field
from typing import Any

from django.http import QueryDict

from operations.rules.errors import Violation
from operations.rules.names import name_key
from operations.rules.orders.repeats import FACT_NAMES
from operations.rules.station.state import Order
from operations.rules.text import Capitalised, Text

_LONGEST_VALUE = 2000
# A field named "action" would hide its form's own `action` from scripts.
_FIELD_OF = {"action": "work"}
# Made once, so that equal fields compare equal and a form that was drawn before is reused.
_LABELS = {fact: Capitalised(name) for fact, name in FACT_NAMES.items()}


@dataclass(frozen=True, slots=True)
class Typed:
    """A form as it was sent, and what stood against it. `block` is the part of the page that it came from."""

    block: str = ""
    form: QueryDict = field(default_factory=QueryDict)
    complaints: tuple[Text, ...] = ()

    def of(self, block: str) -> "Typed":
        return self if block == self.block else Typed()

    def text(self, name: str) -> str:
        return str(self.form.get(name, "")).strip()


@dataclass(frozen=True, slots=True)
class Field:
    name: str
    value: str
    label: Text | None = None
    numeric: bool = True
    wrong: bool = False

    def __post_init__(self) -> None:
        """Drawn forms are kept, so what is shown again is no longer than a field could hold."""
        object.__setattr__(self, "value", self.value[:_LONGEST_VALUE])


def fact_fields(order: Order, typed: Typed, wrong: tuple[Violation, ...]) -> dict[str, Field]:
    marked = {violation.element for violation in wrong}
    fields = {}
    for fact, value in order.facts.items():
        name, label = _FIELD_OF.get(fact, fact), _LABELS[fact]
        fields[fact] = Field(name, typed.text(name), label, is_number(str(value)), fact in marked)
    return fields


def facts_typed(order: Order, typed: Typed) -> dict[str, Any]:
    """What is left blank was not repeated."""
    return {fact: text for fact in order.facts if (text := typed.text(_FIELD_OF.get(fact, fact)))}


def typed_field(typed: Typed, name: str) -> Field:
    return Field(name, typed.text(name))


def is_number(name: str) -> bool:
    return name_key(name).isdecimal()
