"""What differs between two versions of an act, in words. Order and the spelling of references make no difference."""

import json
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import zip_longest
from typing import Any, Literal

from pydantic import BaseModel

from operations.rules.act import Act, Guess, Point, Port
from operations.rules.act.guesses import guess_message, standing_guesses
from operations.rules.act.parts import GENERAL, LISTS, ElementList, Item, in_words, value_of
from operations.rules.act.statements import HINTS, Statements
from operations.rules.names import name_key, natural_order
from operations.rules.text import LANGUAGES, Capitalised, Joined, Text
from operations.rules.words import element_name

Action = Literal["added", "removed", "changed"]
Marks = dict[tuple[str, str], str]
# What the old version states, and the new.
Sides = tuple[Statements, Statements]

DRAWN = ("track", "point", "crossing", "signal")
# "latch → padlock" can be about one field only; "plus → minus" or "120 → 150" cannot.
_SELF_EXPLAINING = ("lock", "control", "kind")
_NOTHING = Joined(())
# The fields that change only the picture.
LOOKS = ("drawing", "mirrored", "arrangement")
_DRAWING = Text("Drawing of the plan")
_MIRRORED = {
    "no": Text("not mirrored"),
    "left_right": Text("mirrored left to right"),
    "top_bottom": Text("mirrored top to bottom"),
    "both": Text("mirrored both ways"),
}


@dataclass(frozen=True, slots=True)
class Change:
    """`field` is None where a whole element comes or goes. `before` and `after` are empty where there is nothing."""

    kind: str
    element: str | None
    action: Action
    safety: bool
    field: str | None
    heading: Text
    before: Text
    after: Text
    text: Text
    is_prose: bool = False


def compare(old: Act | None, new: Act) -> list[Change]:
    """Safety-relevant changes first, each group in the order of the act. With no `old`, everything is added."""
    stated = Statements(old or new), Statements(new)
    changes = list(_fields("act", None, GENERAL, old, new, stated))
    for part in LISTS.values():
        changes += _elements(part, getattr(old, part.name, ()), getattr(new, part.name), stated)
    changes += _guesses(standing_guesses(old) if old else (), standing_guesses(new))
    changes += _drawing(old.drawing if old else {}, new.drawing)
    changes += _mirroring(old, new)
    # An edit of the layout brings its own arrangement. With no such edit, the chief has asked for another.
    if old and old.arrangement != new.arrangement and not any(map(_is_laying, changes)):
        text = Text("The plan is arranged differently")
        changes.append(Change("act", None, "changed", False, "arrangement", _DRAWING, _NOTHING, _NOTHING, text))
    return sorted(changes, key=lambda change: not change.safety)


def plan_marks(changes: Iterable[Change]) -> tuple[Marks, Marks]:
    """For the old plan (removed, changed) and for the new (added, changed)."""
    old: Marks = {}
    new: Marks = {}
    for change in changes:
        if change.kind in DRAWN and change.element and change.field != "guesses":
            mark = "changed" if change.field else change.action
            for side, absent in ((old, "added"), (new, "removed")):
                if mark != absent:
                    side.setdefault((change.kind, change.element), mark)
    return old, new


def undone(base: Act | None, first: Act, second: Act) -> list[Change]:
    """The changes that `first` makes to `base` and that would not outlast its replacement by `second`."""
    touched: dict[tuple[str, str], set[str | None]] = defaultdict(set)
    for change in compare(first, second):
        touched[change.kind, name_key(change.element or "")].add(change.field)
    return [
        change
        for change in compare(base, first)
        if (fields := touched[change.kind, name_key(change.element or "")])
        and (change.field is None or fields & {None, change.field})
    ]


def _elements(part: ElementList, old: Sequence[Any], new: Sequence[Any], stated: Sides) -> Iterator[Change]:
    # A faulty draft may use a name twice. Namesakes are matched in order, since the first is the one that counts.
    namesakes: dict[str, tuple[list[Any], list[Any]]] = defaultdict(lambda: ([], []))
    for side, elements in enumerate((old, new)):
        for element in elements:
            namesakes[name_key(element.id)][side].append(element)
    for key in sorted(namesakes, key=lambda key: (natural_order(key), key)):
        for was, now in zip_longest(*namesakes[key]):
            if was is None or now is None:
                yield _whole(part, was or now, "added" if was is None else "removed", stated[was is None])
            else:
                yield from _fields(part.kind, now.id, part.items, was, now, stated)


def _whole(part: ElementList, element: Any, action: Action, stated: Statements) -> Change:
    facts = [
        Joined((item.label, stated.of(element, item)), ": ")
        for item in part.items
        if item.name not in ("id", *HINTS) and (value := _effective(element, item)) is not None and value is not False
    ]
    facts += [Joined(pair, ": ") for pair in _unlisted(element, part.items).items()]
    name, details = element_name(part.kind, element.id), Joined(facts, "; ")
    safety = part.kind in DRAWN or any(item.safety for item in part.items)
    if action == "added":
        text = Text("{element}: added to the act", element=name)
        return Change(part.kind, element.id, action, safety, None, name, _NOTHING, details, text)
    text = Text("{element}: removed from the act", element=name)
    return Change(part.kind, element.id, action, safety, None, name, details, _NOTHING, text)


def _fields(
    kind: str, name: str | None, items: tuple[Item, ...], old: Any, new: Any, stated: Sides
) -> Iterator[Change]:
    for item in items:
        was, now = _effective(old, item), _effective(new, item)
        if was != now and _meaning(item, was) != _meaning(item, now):
            yield _field(kind, name, item, was, now, stated[0].of(old, item), stated[1].of(new, item))
    before, after = _unlisted(old, items), _unlisted(new, items)
    for field in sorted(before.keys() | after.keys()):
        if before.get(field) != after.get(field):
            item = Item(field, Text("field “{name}”", name=field), "line")
            yield _field(kind, name, item, before.get(field), after.get(field))


def _field(kind: str, name: str | None, item: Item, was: Any, now: Any, *stated: Text) -> Change:
    # Rounding, or a value spelt like another's name, must not hide the difference.
    plainest = Joined([str(was)]), Joined([str(now)])
    wordings = filter(None, (stated, (in_words(item, was), in_words(item, now))))
    before, after = next(
        (pair for pair in wordings if all(pair[0].say(language) != pair[1].say(language) for language in LANGUAGES)),
        plainest,
    )
    action: Action = "added" if was is None else "removed" if now is None else "changed"
    subject = element_name(kind, name)
    heading = Joined((subject, item.label)) if name else Capitalised(item.label)
    if action == "changed" and item.form == "prose":
        text = Text("{subject}: the wording is changed", subject=heading)
    elif action == "changed" and (kind, item.name) == ("appendix", "sha256"):
        text = Text("{subject}: the file is replaced", subject=subject)
    else:
        plain = action == "changed" and item.name in _SELF_EXPLAINING and item.choices
        values = (Text("not given") if value is None else words for value, words in ((was, before), (now, after)))
        text = Joined((subject if plain else heading, Joined(values, " → ")), ": ")
    return Change(kind, name, action, item.safety, item.name, heading, before, after, text, item.form == "prose")


def _effective(part: object, item: Item) -> Any:
    value = part.required_lock if isinstance(part, Point) and item.name == "lock" else value_of(part, item)
    return None if value in ("", []) else value


def _meaning(item: Item, value: Any) -> object:
    if value is None:
        return None
    match item.form:
        case "reference":
            return name_key(value)
        case "references":
            return {name_key(name) for name in value}
        case "choices":
            return set(value)
        case "port":
            port = Port.read(value)
            return port._replace(id=name_key(port.id))
    return value


def _unlisted(part: BaseModel | None, items: Iterable[Item], path: str = "") -> dict[str, str]:
    """As JSON, by path, every field that `items` does not name: unknown ones, and any that is yet to get a label."""
    if part is None:
        return {}
    listed = {item.name for item in items}
    if isinstance(part, Act):
        listed |= {*LISTS, "format", "guesses", *LOOKS}
    # An unknown name is quoted if it has a dot, so that it cannot pass for a path.
    found = {path + (repr(name) if "." in name else name): _json(value) for name, value in _extras(part).items()}
    for name in _declared(type(part)):
        if path + name not in listed and (value := getattr(part, name)) is not None:
            if isinstance(value, BaseModel):
                found |= _unlisted(value, items, f"{path}{name}.")
            else:
                found[path + name] = _json(value)
    return found


def _extras(part: BaseModel) -> dict[str, Any]:
    return part.model_extra or {}


@cache
def _declared(shape: type[BaseModel]) -> tuple[str, ...]:
    return tuple(shape.model_fields)


def _json(value: object) -> str:
    return json.dumps(value, ensure_ascii=False, sort_keys=True, default=dict)


def _guesses(old: Iterable[Guess], new: Iterable[Guess]) -> Iterator[Change]:
    sides = [[(_json(guess), guess) for guess in guesses] for guesses in (old, new)]
    guesses = dict(sides[0] + sides[1])
    before, after = (Counter(key for key, _ in side) for side in sides)
    heading = Capitalised(Text("unconfirmed guess of the import"))
    for key in sorted(((before - after) + (after - before)).elements()):
        guess = guesses[key]
        words = Joined((guess_message(guess), *filter(None, [_extras(guess) and _json(_extras(guess))])), " ")
        common = guess.about, guess.element
        if before[key] > after[key]:
            text = Text("No longer in doubt: {guess}", guess=words)
            yield Change(*common, "removed", False, "guesses", heading, words, _NOTHING, text)
        else:
            text = Text("Not yet confirmed: {guess}", guess=words)
            yield Change(*common, "added", False, "guesses", heading, _NOTHING, words, text)


def _drawing(old: dict[str, tuple[int, int]], new: dict[str, tuple[int, int]]) -> Iterator[Change]:
    if moved := sorted(node for node in old.keys() | new.keys() if old.get(node) != new.get(node)):
        before, after = (Joined(f"{node} {side[node]}" for node in moved if node in side) for side in (old, new))
        text = Text("The drawing of the plan is adjusted by hand")
        yield Change("act", None, "changed", False, "drawing", _DRAWING, before, after, text)


def _mirroring(old: Act | None, new: Act) -> Iterator[Change]:
    before, after = (_MIRRORED[(act and act.mirrored) or "no"] for act in (old, new))
    if before is not after:
        text = Joined((_DRAWING, Joined((before, after), " → ")), ": ")
        yield Change("act", None, "changed", False, "mirrored", _DRAWING, before, after, text)


def _is_laying(change: Change) -> bool:
    return change.kind in DRAWN and change.field in (None, "id", "a", "b", "link", "kind", "length_m", "track", "end")
