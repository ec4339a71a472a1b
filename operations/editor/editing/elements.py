"""Adding, changing, renaming and deleting the elements of an act's lists."""

from collections.abc import Iterator, Mapping
from typing import Any

from operations.editor.editing import lengths
from operations.editor.editing.content import Element, check_new_name, ends_at, find, free_name, names_in, new_joint
from operations.rules.act import MIRRORS, Act, Content, Mirrored
from operations.rules.act.guesses import DIRECTION
from operations.rules.act.parts import GENERAL, LISTS, Item
from operations.rules.act.power import feed_from
from operations.rules.errors import Malformed
from operations.rules.names import same_name
from operations.rules.text import Joined, Text
from operations.rules.words import element_name

# "meet:4:b" in place of a track's end: a new joint with end b of track 4.
MEET = "meet"
_GOES_WITH_ITS_TRACK = ("signals", "track")


def set_fields(part: Element, values: Mapping[str, Any]) -> None:
    """None takes a field away, and with its last field the object that a dotted name leads into."""
    for name, value in values.items():
        outer, _, inner = name.partition(".")
        if inner:
            set_fields(nested := part.get(outer) or {}, {inner: value})
            value = nested or None
        if value is None:
            part.pop(outer, None)
        else:
            part[outer] = value


def add(content: Content, part: str, values: Mapping[str, Any]) -> Element:
    check_new_name(names_in(content, part), values.get("id") or "", "id")
    element = {"id": values["id"]} | ({"a": "buffer", "b": "buffer"} if part == "tracks" else {})
    content.setdefault(part, []).append(element)
    change(content, part, element, values)
    return element


def change(content: Content, part: str, element: Element, values: Mapping[str, Any]) -> None:
    values = dict(values)
    name = values.pop("id", element["id"]) or ""
    for end in ("a", "b") if part == "tracks" else ():
        if end in values:
            _connect(content, element, end, values.pop(end) or "buffer")
    if part == "points" and "paired_with" in values:
        _pair(content, element, values["paired_with"])
    set_fields(element, values)
    if part == "tracks" and "length_m" in values:
        lengths.mark_entered(content, element)
    if part == "signals" and "end" in values:
        settle_direction(content, element)
    if part == "power_sections" and values.get("tracks"):
        feed_from(content, element, values["tracks"])
    if name != element["id"]:
        rename(content, part, element, name)


def _connect(content: Content, track: Element, end: str, port: str) -> None:
    match port.split(":"):
        case [word, name, "a" | "b" as far] if word == MEET:
            other = find(content, "tracks", name, end)
            port = other[far] = new_joint(content)
    track[end] = port


def _pair(content: Content, point: Element, partner: str | None) -> None:
    """Pairing is mutual, so both points leave their former partners."""
    pair = [point, find(content, "points", partner, "paired_with")] if partner else [point]
    for other in content["points"]:
        if any(same_name(other.get("paired_with") or "", one["id"]) for one in pair):
            del other["paired_with"]
    if partner:
        pair[1]["paired_with"] = point["id"]


def references_to(content: Content, part: str, name: str) -> Iterator[tuple[str, Element, Item]]:
    """Each field that names the element, after its holder's list ("" for the act itself) and its holder."""
    holders = [("", content, GENERAL)]
    holders += [(key, element, listed.items) for key, listed in LISTS.items() for element in content.get(key, [])]
    for key, holder, items in holders:
        for item in items:
            value = item.refers_to == part and holder.get(item.name)
            if value and any(same_name(one, name) for one in (value if isinstance(value, list) else [value])):
                yield key, holder, item


def rename(content: Content, part: str, element: Element, name: str) -> None:
    others = [other["id"] for other in content[part] if other is not element]
    check_new_name(others, name, "id")
    old, element["id"] = element["id"], name
    if any(same_name(other, old) for other in others):
        return  # Of two namesakes, the one that keeps the name keeps the references.
    for _, holder, item in references_to(content, part, old):
        value = holder[item.name]
        holder[item.name] = [name if same_name(v, old) else v for v in value] if isinstance(value, list) else name
    for track, end, port in ends_at(content, LISTS[part].kind, old):
        track[end] = str(port._replace(id=name))
    _move_notes(content, LISTS[part].kind, old, name)


def _move_notes(content: Content, kind: str, old: str, new: str | None) -> None:
    """Nudges and guesses follow their element, or go with it."""
    nodes = ("end", "turn", "bridge") if kind == "track" else (kind,)
    for key in list(content.get("drawing", {})):
        node, *rest = key.split(":")
        if node in nodes and rest and same_name(rest[0], old):
            nudge = content["drawing"].pop(key)
            if new:
                content["drawing"][":".join([node, new, *rest[1:]])] = nudge
    for guess in list(content.get("guesses", [])):
        if guess["about"] == kind and same_name(guess.get("element") or "", old):
            if new:
                guess["element"] = new
            else:
                content["guesses"].remove(guess)


def delete(content: Content, part: str, element: Element) -> None:
    name, kind = element["id"], LISTS[part].kind
    content[part] = [other for other in content[part] if other is not element]
    if any(same_name(other, name) for other in names_in(content, part)):
        return
    references = list(references_to(content, part, name))
    if needed := [found for found in references if part in ("posts", "keys") or _is_needed(found[0], found[2])]:
        users = (element_name(LISTS[key].kind if key else "act", one.get("id")) for key, one, _ in needed[:10])
        raise Malformed({"": Text("This is still in use. Change these first: {users}.", users=Joined(users))})
    for key, holder, item in references:
        if (key, item.name) == _GOES_WITH_ITS_TRACK:
            delete(content, key, holder)
        elif item.form == "references":
            holder[item.name] = [one for one in holder[item.name] if not same_name(one, name)]
        else:
            del holder[item.name]
    _mend(content, kind, element)
    _move_notes(content, kind, name, None)


def _is_needed(part: str, item: Item) -> bool:
    """Whether the holder can neither do without what this field names, nor go with it."""
    shape = LISTS[part].shape if part else Act
    is_required = item.form == "reference" and shape.model_fields[item.name].is_required()
    return is_required and (part, item.name) != _GOES_WITH_ITS_TRACK


def _mend(content: Content, kind: str, gone: Element) -> None:
    """A point's straight road stays, over a joint. Whatever else met the element now ends at a buffer stop."""
    if kind == "track":
        joints = [gone[end].split(":")[1] for end in "ab" if gone[end].startswith("joint:")]
        left = [found[0] for joint in joints if len(found := ends_at(content, "joint", joint)) == 1]
    else:
        left = ends_at(content, kind, gone["id"])
    through = sorted(port.leg for _, _, port in left if port.leg in ("toe", "plus")) == ["plus", "toe"]
    joint = new_joint(content)
    for track, end, port in left:
        track[end] = joint if through and port.leg != "minus" else "buffer"


def swap_legs(content: Content, point: Element) -> None:
    for track, end, port in ends_at(content, "point", point["id"]):
        track[end] = str(port._replace(leg={"plus": "minus", "minus": "plus"}.get(port.leg, port.leg)))
    # The chief has now said which leg is which, and the guess would say the opposite.
    for guess in list(content.get("guesses", [])):
        if guess["what"] in ("minus-left", "minus-right") and same_name(guess.get("element") or "", point["id"]):
            content["guesses"].remove(guess)


def nudge(content: Content, node: str, across: int, down: int) -> None:
    drawing = content.setdefault("drawing", {})
    x, y = drawing.pop(node, (0, 0))
    # Nudges are kept as on the plan before it is mirrored, so that they are mirrored with it.
    right, below = MIRRORS[content.get("mirrored") or "no"]
    if any(moved := [x + across * right, y + down * below]):
        drawing[node] = moved


def mirror(content: Content, way: Mirrored) -> None:
    now, by = MIRRORS[content.get("mirrored") or "no"], MIRRORS[way]
    content["mirrored"] = next(name for name, signs in MIRRORS.items() if signs == (now[0] * by[0], now[1] * by[1]))


def confirm_guesses(content: Content, what: str, about: str | None = None, element: str | None = None) -> None:
    """One element's guess, or with no `about` every guess of the kind."""
    left = [
        guess
        for guess in content.get("guesses", [])
        if guess["what"] != what or (about and (guess["about"], guess.get("element")) != (about, element))
    ]
    set_fields(content, {"guesses": left or None})


def settle_direction(content: Content, signal: Element) -> None:
    confirm_guesses(content, DIRECTION, "signal", signal["id"])


def keep_key(content: Content, point: Element, name: str | None, kept_at: str | None) -> None:
    """With a `name`, or with no key yet, the point gets a new key. It is numbered as the point unless named."""
    if point.get("lock") != "padlock":
        raise Malformed({"lock": Text("Only a padlock has a key.")})
    if name or not point.get("key"):
        check_new_name(names_in(content, "keys"), name := name or free_name(content, "keys", point["id"]), "new_key")
        point["key"] = name
    if not any(same_name(point["key"], other) for other in names_in(content, "keys")):
        add(content, "keys", {"id": point["key"]})
    if kept_at:
        find(content, "keys", point["key"])["kept_at"] = kept_at
