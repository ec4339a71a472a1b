"""Finding things in an act's content, and names for new ones."""

from collections.abc import Iterable, Iterator
from itertools import count
from typing import Any

from operations.rules.act import Content, End, Port
from operations.rules.act.layout import ENDS
from operations.rules.act.parts import LISTS
from operations.rules.errors import Malformed
from operations.rules.names import name_key, same_name
from operations.rules.shapes import LONGEST_NAME, Invalid, checked_name
from operations.rules.text import Text
from operations.rules.words import element_name

Element = dict[str, Any]


def find(content: Content, part: str, name: str, field: str = "") -> Element:
    """The exact spelling goes first, so that either of two look-alike names can be mended."""
    elements: list[Element] = content.get(part, [])
    alike = [element for element in elements if same_name(element["id"], name)]
    if not alike:
        raise Malformed({field: Text("{element} is not in the draft.", element=element_name(LISTS[part].kind, name))})
    return next((element for element in alike if element["id"] == name), alike[0])


def ends(content: Content) -> Iterator[tuple[Element, End, Port]]:
    return ((track, end, Port.read(track[end])) for track in content["tracks"] for end in ENDS)


def ends_at(content: Content, kind: str, name: str) -> list[tuple[Element, End, Port]]:
    return [found for found in ends(content) if found[2].kind == kind and same_name(found[2].id, name)]


def names_in(content: Content, part: str) -> list[str]:
    if part == "joints":
        return [port.id for _, _, port in ends(content) if port.kind == "joint"]
    return [element["id"] for element in content.get(part, [])]


def free_numbers(taken: Iterable[str]) -> Iterator[str]:
    used = set(map(name_key, taken))
    return (name for name in map(str, count(1)) if name not in used)


def free_name(content: Content, part: str, wanted: str) -> str:
    used = set(map(name_key, names_in(content, part)))
    stem = wanted[: LONGEST_NAME - 5]
    return next(name for n in count(1) if name_key(name := stem if n == 1 else f"{stem}.{n}") not in used)


def new_joint(content: Content) -> str:
    return f"joint:{next(free_numbers(names_in(content, 'joints')))}"


def check_new_name(taken: Iterable[str], name: str, field: str) -> None:
    try:
        checked_name(name)
    except Invalid as fault:
        raise Malformed({field: fault.message}) from None
    if len(name) > LONGEST_NAME:
        raise Malformed({field: Text("A name has at most {most} characters.", most=LONGEST_NAME)})
    if used := next((other for other in taken if same_name(other, name)), None):
        raise Malformed({field: Text("The name “{name}” is already used.", name=used)})


def signals_at(content: Content, track: Element, end: End) -> list[Element]:
    return [s for s in content.get("signals", []) if s["end"] == end and same_name(s["track"], track["id"])]
