"""Comparing a repeat with the order, fact by fact and by meaning (17.10)."""

import json
from collections.abc import Iterator, Mapping
from typing import Any

from operations.rules.errors import ElementKind, Rule, Violation
from operations.rules.names import name_key, same_name
from operations.rules.orders.kinds import KINDS
from operations.rules.station.state import Order
from operations.rules.text import Capitalised, Text
from operations.rules.words import POSITION_NAMES, element_name

FACT_NAMES = {name: fact.name for kind in KINDS.values() for name, fact in kind.fact_words.items()}
_LONGEST_QUOTE = 60


def mismatches(order: Order, said: Mapping[str, object]) -> Iterator[Violation]:
    facts = order.facts
    for fact, ordered in facts.items():
        words = order.rules.fact_words[fact]
        label, heard = Capitalised(words.name), said.get(fact)
        if isinstance(ordered, dict) and isinstance(heard, dict | None):
            yield from _point_mismatches(ordered, heard or {})
        elif heard is None:
            yield _mismatch(fact, Text("{fact}: not repeated.", fact=label))
        elif not _agrees(ordered, heard):
            yield _mismatch(fact, _differs(label, _shown(words.values, ordered), _shown(words.values, heard)))
    for fact in said:
        if fact not in facts:
            yield _extra(fact, Capitalised(FACT_NAMES[fact]) if fact in FACT_NAMES else fact[:_LONGEST_QUOTE])


def _point_mismatches(ordered: Mapping[str, str], said: Mapping[str, object]) -> Iterator[Violation]:
    spellings = {name_key(point): point for point in ordered}
    for name, heard in said.items():
        point = spellings.get(name_key(name))
        if point is None:
            yield _extra(name, element_name("point", name[:_LONGEST_QUOTE]), "point")
        elif heard != ordered[point]:
            message = _differs(
                element_name("point", point), _shown(POSITION_NAMES, ordered[point]), _shown(POSITION_NAMES, heard)
            )
            yield _mismatch(point, message, "point")
    repeated = {name_key(name) for name in said}
    for key, point in spellings.items():
        if key not in repeated:
            yield _mismatch(point, Text("{fact}: not repeated.", fact=element_name("point", point)), "point")


def _agrees(ordered: object, heard: object) -> bool:
    if isinstance(ordered, bool) or isinstance(heard, bool):
        return ordered is heard
    if isinstance(ordered, list):
        return isinstance(heard, list) and sorted(name_key(str(name)) for name in heard) == sorted(
            map(name_key, ordered)
        )
    if isinstance(heard, str | int):
        return same_name(str(ordered), str(heard))
    return ordered == heard


def _shown(words: Mapping[Any, Text] | None, value: object) -> Text | str:
    if words and isinstance(value, str | bool) and value in words:
        return words[value]
    if isinstance(value, list):
        return ", ".join(map(str, value))[:_LONGEST_QUOTE]
    return (value if isinstance(value, str) else json.dumps(value, ensure_ascii=False))[:_LONGEST_QUOTE]


def _differs(fact: Text, ordered: Text | str, heard: Text | str) -> Text:
    return Text(
        "{fact}: repeated as “{heard}”, but the order says “{ordered}”.", fact=fact, heard=heard, ordered=ordered
    )


def _extra(name: str, label: Text | str, kind: ElementKind = "fact") -> Violation:
    return _mismatch(name[:_LONGEST_QUOTE], Text("{fact}: not part of the order.", fact=label), kind)


def _mismatch(element: str, message: Text, kind: ElementKind = "fact") -> Violation:
    return Violation(Rule.REPEAT_MISMATCH, element, message, kind)
