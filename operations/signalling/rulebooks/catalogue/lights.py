"""Light and cab signals, taken from the tables of aspects."""

from collections import Counter
from dataclasses import replace

from operations.rules.text import Capitalised, Joined, Text
from operations.signalling.rulebooks.appearance import CabLight, Glow, Mast
from operations.signalling.rulebooks.aspect import SIGNAL_NAMES, Aspect
from operations.signalling.rulebooks.aspects import aspects_of
from operations.signalling.rulebooks.reference import Entry, Group

_LIGHTS = {
    (Glow("green"), 1): Text("one green light"),
    (Glow("green"), 2): Text("two green lights"),
    (Glow("green"), 3): Text("three green lights"),
    (Glow("yellow"), 1): Text("one yellow light"),
    (Glow("yellow"), 2): Text("two yellow lights"),
    (Glow("yellow"), 3): Text("three yellow lights"),
    (Glow("red"), 1): Text("one red light"),
    (Glow("blue"), 1): Text("one blue light"),
    (Glow("white"), 1): Text("one lunar white light"),
    (Glow("white"), 2): Text("two lunar white lights"),
    (Glow("green", True), 1): Text("one flashing green light"),
    (Glow("yellow", True), 1): Text("one flashing yellow light"),
    (Glow("white", True), 1): Text("one flashing lunar white light"),
}
_UPPER_FLASHING = (Glow("yellow", True), Glow("yellow"))
_BARS = {1: Text("one green bar"), 2: Text("two green bars")}
_CAB = {
    (Glow("yellow"), Glow("red")): Text("A yellow light with red"),
    (Glow("white"),): Text("A white light"),
}


def glow_of(light: str) -> Glow:
    return Glow(light.removesuffix("_flashing"), light.endswith("_flashing"))


def _seen(figure: Mast) -> Text:
    if figure.lamps == _UPPER_FLASHING:
        parts = [Text("two yellow lights, the upper flashing")]
    elif figure.fitting == "diamond":
        parts = [Text("a red light, and a second red on a diamond-shaped board")]
    else:
        parts = [_LIGHTS[counted] for counted in Counter(figure.lamps).items()]
    if figure.bars:
        parts.append(_BARS[figure.bars])
    if figure.letter:
        parts.append(Text("the letter {letter}", letter=figure.letter))
    return Capitalised(Joined(parts if figure.lamps else [Text("no light shows"), *parts]))


def entry_of(aspect: Aspect) -> Entry:
    lamps = tuple(glow_of(light) for light in aspect.lights)
    clauses, topic = {aspect.book: aspect.clause}, Capitalised(SIGNAL_NAMES[aspect.signal])
    if aspect.signal == "cab":
        return Entry(
            aspect.id, Group.CAB, clauses, _CAB.get(lamps) or _seen(Mast(lamps)), aspect.meaning, CabLight(lamps), topic
        )
    mast = Mast(lamps, aspect.bars, letter=aspect.sign or "", striped=aspect.signal.startswith("obstruction"))
    if aspect.id.endswith("-derailment"):
        mast = replace(mast, fitting="diamond")
    return Entry(aspect.id, Group.LIGHTS, clauses, _seen(mast), aspect.meaning, mast, topic)


ENTRIES = tuple(entry_of(aspect) for aspect in (*aspects_of("ru"), *aspects_of("kz")))
