"""A cell of someone's own list, which may say more than its column's field, or something else."""

import re
from collections.abc import Callable, Collection, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

from operations.imports import phrases, vocabulary
from operations.imports.schemas import FULL_LENGTH, KEY_PLACE, SCHEMAS
from operations.imports.tables.grid import DATE, FRACTION, Cell
from operations.imports.values import is_dash, is_date, read_value, says, tidy
from operations.imports.vocabulary import word_key
from operations.rules.act.parts import Item
from operations.rules.roles import Role
from operations.rules.shapes import LONGEST_NAME, Invalid
from operations.rules.text import Text

# By field. None is "nothing", as a dash says.
Found = dict[str, Any]
# An end in words that name no leg, such as "стр. 7", until both ends make the track's `extent`.
IN_WORDS = "in words"
_END = next(item for item in SCHEMAS["signals"].items if item.name == "end")


@dataclass(frozen=True, slots=True)
class Source:
    """`row` holds what the row's other cells have given so far."""

    part: str
    item: Item
    cell: Cell
    heading: str
    row: Mapping[str, Any]

    @property
    def text(self) -> str:
        return tidy(self.cell.text)

    def plainly(self, text: str | None = None) -> Any:
        return read_value(self.part, self.item, self.cell if text is None else Cell(text))

    def in_words(self) -> Any:
        return read_value(self.part, replace(self.item, name="", form="line", choices=None), self.cell)


def meaning_of(source: Source) -> Found:
    """Raises Invalid for what it cannot tell."""
    if len(source.cell.text) > phrases.LONGEST_PHRASE:
        return {source.item.name: source.plainly()}
    return _READERS.get(f"{source.part}.{source.item.name}", _plain)(source)


def _plain(source: Source) -> Found:
    item = source.item
    stems = f"{source.part}.{item.name}"
    if item.form == "choice":
        with suppress(Invalid):
            if (value := source.plainly()) is None or value in (item.choices or ()):
                return {item.name: value}
        return {item.name: phrases.by_stem(stems, source.in_words() or "") or source.plainly()}
    if item.form in ("name", "reference") and not source.cell.fault and source.cell.number is None:
        return {item.name: source.plainly(phrases.bare_name(item.refers_to or source.part, source.text))}
    value = source.plainly()
    if item.form == "references" and value:
        value = [phrases.bare_name(item.refers_to, name) for name in value]
    return {item.name: value}


def _length(source: Source) -> Found:
    """One column may hold both lengths, as "211/171,5". The useful one is the shorter."""
    both = re.fullmatch(r"([\d., ]+)[/(]([\d., ]+)\)?", source.text)
    if both and not source.cell.fault and vocabulary.lengths_named(source.heading) == {"useful", "full"}:
        useful, full = sorted(source.plainly(one) or 0 for one in both.groups())
        return {"length_m": useful, FULL_LENGTH.name: full}
    return _plain(source)


def _full_length(source: Source) -> Found:
    """It is not kept, so nothing in it can stop the row."""
    with suppress(Invalid):
        return _plain(source)
    return {}


def _end(source: Source) -> Found:
    try:
        return _plain(source)
    except Invalid:
        return {f"{source.item.name} {IN_WORDS}": source.in_words()}


def _contact_rail(source: Source) -> Found:
    if word_key(source.text) in vocabulary.keys_of(vocabulary.VALUES["cable"]["yes"]) and not source.cell.fault:
        return {"contact_rail": "none", "cable": True}
    return _plain(source)


def _normal(source: Source) -> Found:
    try:
        return {"normal": source.plainly()}
    except Invalid:
        words = source.in_words() or ""
        both = re.fullmatch(r"(плюс|минус|plus|minus|[+−])[ ,:(–—-]+(\w.*?)\)?", words, re.IGNORECASE)
        both = both or re.fullmatch(r"(\w.*?)[ ,(]+(плюс|минус|plus|minus|[+−]|(?<=\()[-–])\)?", words, re.IGNORECASE)
        if both:
            where, sign = sorted(both.groups(), key=phrases.leads_somewhere, reverse=True)
            if phrases.leads_somewhere(where):
                return {"normal": source.plainly(f"({sign})" if is_dash(sign) else sign), "normal_leads_to": where}
        if phrases.leads_somewhere(words):
            return {"normal_leads_to": words}
        raise


def _frog(source: Source) -> Found:
    if source.cell.fault in (DATE, FRACTION) or is_date(source.text):
        raise Invalid(source.cell.fault or DATE)
    if (words := source.in_words()) is None or says(words, "nothing"):
        return {"turnout": None}
    if mark := phrases.frog_number(words):
        return {"turnout": mark}
    raise Invalid(Text("Expected a frog number such as 1/5, 1/9 or 1/4.5."))


def _post(source: Source) -> Found:
    words = source.in_words() or ""
    return {"post": _short_post(words)} if len(words) > LONGEST_NAME and phrases.post_kind(words) else _plain(source)


def _short_post(words: str) -> str:
    russian, english = vocabulary.POST_NAMES[phrases.post_kind(words) or "points"]
    number = phrases.post_number(words)
    return (russian if phrases.is_russian(words) else english) + (f" {number}" if number else "")


def _workers(source: Source) -> Found:
    """Whoever holds a post works its points from there. Roles are named only for a point that has no post."""
    words = source.in_words() or ""
    kind, central = phrases.post_kind(words), source.row.get("control") == "central"
    alone = not re.search(r"[,;/]| и | или | and | or ", source.cell.text)
    try:
        roles = source.plainly()
    except Invalid:
        if kind and (alone or (central and kind != "points")):
            return {"post": _short_post(words)}
        if alone and phrases.post_number(words):
            return {"post": words}
        raise
    if not is_at_panel(roles or (), central):
        return {"operators": roles}
    return {
        "post": _short_post(words) if kind else vocabulary.POST_NAMES["interlocking"][not phrases.is_russian(words)]
    }


def is_at_panel(roles: Collection[str], central: bool) -> bool:
    """A station officer throws a central point from the panel, and a hand point on the ground."""
    officers = {Role.POST_OFFICER, Role.DISPATCHER}
    if central:
        return not {*officers, Role.STATION_OFFICER, Role.POST_OPERATOR}.isdisjoint(roles)
    return len(roles) == 1 and officers.issuperset(roles)


def _lock(source: Source) -> Found:
    """ "Yes" under "Padlock" is one. Under "Locking" it could be either."""
    if says(source.text, "yes") and not source.cell.fault and (lock := phrases.by_stem("points.lock", source.heading)):
        return {"lock": lock}
    return _plain(source)


def _key(source: Source) -> Found:
    if (words := source.in_words()) is None or says(words, "nothing"):
        return {"key": None}
    if says(words, "yes") and len(words) > 1:
        raise Invalid(Text("Expected the key's number, or where it is kept."))
    key, place = phrases.key_and_place(words)
    found = {"key": key and source.plainly(key), KEY_PLACE.name: place}
    return {name: value for name, value in found.items() if value}


def _key_name(source: Source) -> Found:
    if re.match(r"(?:у|в|на|при|at|in|with) \D", source.text, re.IGNORECASE):
        raise Invalid(Text("This says where a key is kept. Give the key's number."))
    return _plain(source)


def _partner(source: Source) -> Found:
    words = source.in_words() or ""
    if partner := phrases.partner_in(f"paired {words}", source.row.get("id", "")):
        return {"paired_with": partner}
    if words and not says(words, "nothing") and not says(words, "no") and not re.search(r"\d|^\w$", words):
        raise Invalid(Text("Expected the number of the other point."))
    return {"paired_with": None} if says(words, "no") else _plain(source)


def _direction(source: Source) -> Found:
    """Either column may hold either an end or a direction in words."""
    words = source.in_words()
    with suppress(Invalid):
        if end := read_value(source.part, _END, source.cell):
            return {"end": end}
    if words is None or (source.item.name == "end" and not re.search(r"[^\W\d]{3}", words)):
        return _plain(source)
    return {"facing": words}


def _signal_track(source: Source) -> Found:
    """The place may name more than the track: "путь 5, перед стрелкой 7"."""
    words = source.in_words() or ""
    if (track := phrases.track_in(words)) and track != phrases.bare_name("tracks", words):
        return {"track": track, "note": words}
    found = _plain(source)
    if phrases.named_in("points", words) or re.search(r"\b(?:км|пк|km)\b", words, re.IGNORECASE):
        raise Invalid(Text("Expected the track that the signal stands on."))
    return found


def _signal_kind(source: Source) -> Found:
    found = _plain(source)
    calling_on = re.search(r"\bс пригласительн|with (?:a )?call", source.text, re.IGNORECASE)
    return found | {"calling_on": True} if calling_on else found


_READERS: dict[str, Callable[[Source], Found]] = {
    "tracks.length_m": _length,
    f"tracks.{FULL_LENGTH.name}": _full_length,
    "tracks.a": _end,
    "tracks.b": _end,
    "tracks.contact_rail": _contact_rail,
    "points.normal": _normal,
    "points.turnout": _frog,
    "points.post": _post,
    "points.operators": _workers,
    "points.lock": _lock,
    "points.key": _key,
    "points.paired_with": _partner,
    "keys.id": _key_name,
    "signals.end": _direction,
    "signals.facing": _direction,
    "signals.track": _signal_track,
    "signals.kind": _signal_kind,
}
