"""The chief's own words for where a track runs, a signal faces or a point leads, read as places on the layout."""

import re
from collections.abc import Callable, Iterator
from typing import Literal, NamedTuple

from operations.rules.act import TrackKind
from operations.rules.act.layout import Layout

_NUMBER = r"(?:№+ ?|no\.? ?|#)?"
_NAME = r"[^\W\d]{0,3}\d+[^\W\d]{0,2}(?!\w)"
_ORDINAL = r"(?:-?(?:й|го|му|ый|ой|ий|м)\b)?"
_POINT = (
    r"(?:стрелочн\w+ перевод\w*|стрелк\w*|стрел\.|стр\b\.?(?: ?пер\w*\.?)?|стр(?=\d)|с/п|сп(?![^\W\d])|перевод\w*"
    r"|points?|switch|turnout|pts?\b\.?)"
)
_TRACK = r"(?:пут[ьиеё]\w*|канав\w+|track|road|siding)"
# The first pattern that fits at a place wins. A group whose name has an underscore holds an element's name.
_PATTERNS = {
    "point": (
        rf"\b{_POINT} ?{_NUMBER}(?P<point_name>{_NAME})",
        rf"\b(?P<point_first>\d+){_ORDINAL} стрелк\w+\b(?! ?№? ?\d)",
    ),
    "signal": (rf"\b(?:светофор\w*|св\.|сигнал\w*|signal) ?{_NUMBER}[«\"]?(?P<signal_name>\w+)",),
    "track": (
        rf"\b(?P<track_first>\d+[^\W\d]??|[ivx]+){_ORDINAL} (?:\w+(?:ый|ой|ий|ого|ому) )?{_TRACK}",
        rf"\b{_TRACK} ?{_NUMBER}(?P<track_name>{_NAME}|(?<= )(?!(?-i:[вик]))[^\W\d]\b|[ivx]+\b)",
    ),
    "safety": (r"\b(?:предохр|улавлив|сбрасыв)\w*\.?(?: тупик\w*)?", r"\b(?:safety|catch|trap)(?: siding)?"),
    "buffer": (
        r"\b(?:тупиков\w+ )?(?:упор|призм)\w*|\bтупик\w*|\bуп\.",
        r"\bbuffers?(?:[ -]stops?)?|\bdead[ -]end|\bstop ?block",
    ),
    "outside": (
        r"\bграниц\w*(?: станции| (?:электро)?депо)?",
        r"\b(?:перегон|лини[июя]\b|выход|выезд|тоннел|туннел|портал|отправлен)\w*",
        r"\b(?:(?:station |depot )?boundary|(?:main )?line|exit|out(?:bound|wards?)?|departures?)\b",
    ),
    "main": (r"\bглавн\w*|\bгл\.|\bmain\b",),
    "inside": (
        r"\b(?:(?:электро)?депо\b|парка?\b|станци[юи]|вход|въезд|заезд|при[её]м)\w*",
        r"\b(?:depot|yard|in(?:bound|wards?)|entry|arrivals?|station)\b",
    ),
    "toe": (r"\bостряк\w*|\bрамн\w*|\btoe\b",),
    "plus": (r"\bплюс\w*|\bplus\b|\+",),
    "minus": (r"\bминус\w*|\bminus\b|\([-–−]\)",),
    "bare": (rf"(?<!\w){_NAME}",),
}
_WORDS = re.compile("|".join(f"(?P<{word}>{'|'.join(ways)})" for word, ways in _PATTERNS.items()), re.IGNORECASE)
_FROM = re.compile(r"\b(?:из|с|со|от|from|out of)\b", re.IGNORECASE)
_TO = re.compile(r"\b(?:в|во|на|к|до|по|to|towards?|into)\b", re.IGNORECASE)
_NOT = re.compile(r"\b(?:не|кроме|против\w*|обратн\w*|not|except|against|away)\b", re.IGNORECASE)
_UNTIL = re.compile(r"\b(?:до|to)\b", re.IGNORECASE)

Kind = Literal["point", "track", "signal", "buffer", "outside", "inside", "safety", "main", "unknown"]
TRACK_KINDS: dict[Kind, TrackKind] = {"safety": "safety", "main": "main"}
_PLAIN: tuple[Kind, ...] = ("buffer", "outside", "inside", "safety", "main")


class Landmark(NamedTuple):
    """`name` is as the act spells it, where the act has it."""

    kind: Kind
    name: str = ""
    leg: str = ""


UNKNOWN = Landmark("unknown")


def _landmarks(layout: Layout, words: str, bare: Kind) -> Iterator[Landmark]:
    """A number with no noun is of the `bare` kind. A leg's sign follows its point, and its toe may come first."""
    spellings: dict[Kind, Callable[[str], str | None]] = {
        "point": layout.points.spelling,
        "track": layout.tracks.spelling,
        "signal": layout.signals.spelling,
    }
    held, leg = None, ""
    for found in _WORDS.finditer(" ".join(words.split())):
        word = found.lastgroup or ""
        if word in ("toe", "plus", "minus"):
            if held and held.kind == "point" and not held.leg:
                held = held._replace(leg=word)
            else:
                leg = word
            continue
        if held:
            yield held
        if plain := next((kind for kind in _PLAIN if kind == word), None):
            held = Landmark(plain)
        else:
            kind = next((kind for kind in spellings if kind == word), bare)
            name = next((name for key, name in found.groupdict().items() if name and "_" in key), found[0])
            held = Landmark(kind, spellings[kind](name) or name, leg if kind == "point" else "")
        leg = ""
    if held:
        yield held


def bounds_of(layout: Layout, extent: str) -> tuple[Landmark, Landmark]:
    """What a track's start and its end meet. Words that say more than that, or less, are not guessed at."""

    def bounds(words: str) -> list[Landmark]:
        found = [
            one._replace(kind="buffer") if one.kind == "safety" else one for one in _landmarks(layout, words, "point")
        ]
        return list(dict.fromkeys(one for one in found if one.kind not in ("inside", "main")))

    halves = _UNTIL.split(extent)
    if len(halves) == 2:
        start, finish = (found[0] if len(found := bounds(half)) == 1 else UNKNOWN for half in halves)
        return start, finish
    found = bounds(extent)
    if len(found) > 2:
        return UNKNOWN, UNKNOWN
    start, finish, *_ = *found, UNKNOWN, UNKNOWN
    return start, finish


def goal_of(layout: Layout, words: str) -> tuple[Landmark, bool]:
    """Where a move is bound, and True; or only where it comes from, and False."""
    if _NOT.search(words):
        return UNKNOWN, True
    start, goal = _FROM.search(words), _TO.search(words)
    if start and words[start.end() :].split()[:1] == ["стороны"]:
        goal = None
    if start and goal:
        onward = words[goal.start() : start.start()] if goal.start() < start.start() else words[goal.start() :]
    else:
        onward = words[start.end() :] if start else words
    found = list(_landmarks(layout, onward, "track"))
    named = [one for one in found if one.name]
    found = named or found
    return found[0] if len(set(found)) == 1 else UNKNOWN, bool(goal or not start)
