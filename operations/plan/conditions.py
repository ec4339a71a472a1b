"""What the rest of a shift says of each element: works, restrictions, defects, hand working, shoes and keys."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

from django.utils.translation import get_language, pgettext

from operations.plan import wording
from operations.rules.act.layout import Layout
from operations.rules.checks.securing import norm_under, securing_shortfall
from operations.rules.station.protection import red_signal_in_words, unset_protection
from operations.rules.station.shift_state import RedSignal, Site
from operations.rules.station.state import State

Key = tuple[str, str]
Tone = Literal["calm", "safe", "warn", "danger"]
# The most shoes whose numbers are written out on the plan. The title has them all.
MOST_SHOES_NAMED = 3


@dataclass(frozen=True, slots=True)
class Condition:
    """`figure` is written after the sign, cut short unless `whole`; `words` go into the element's title."""

    sign: str
    tone: Tone
    words: str
    figure: str = ""
    whole: bool = False


Found = Iterator[tuple[Key, Condition]]


def conditions_of(layout: Layout, state: State) -> dict[Key, list[Condition]]:
    found: dict[Key, list[Condition]] = {}
    for part in _sites, _restrictions, _defects, _points, _stock:
        for key, condition in part(layout, state):
            if condition not in found.setdefault(key, []):
                found[key].append(condition)
    return found


def red_signal_at(signal: RedSignal) -> Key:
    """The element whose words tell of it."""
    if signal.crossing:
        return "crossing", signal.crossing
    return ("point", signal.point) if signal.point else ("track", signal.track)


def red_signal_words(layout: Layout, signal: RedSignal) -> str:
    place = red_signal_in_words(layout, signal).say(get_language() or "en")
    return f"{meaning('red_signal')}: {place}"


def meaning(sign: str) -> str:
    return {
        "closed": pgettext("plan", "closed for work, protected"),
        "unprotected": pgettext("plan", "closed for work, not yet protected"),
        "admitted": pgettext("plan", "work site NOT protected, a train may come"),
        "people": pgettext("plan", "people on the site"),
        "red_signal": pgettext("plan", "red signal"),
        "protects": pgettext("plan", "protects a work site"),
        "must_protect": pgettext("plan", "to be set and locked to protect a work site"),
        "speed": pgettext("plan", "speed restriction, km/h"),
        "defect": pgettext("plan", "defective, but in use"),
        "out_of_use": pgettext("plan", "out of use"),
        "crank": pgettext("plan", "worked by crank handle"),
        "needs_padlock": pgettext("plan", "needs a padlock"),
        "key": pgettext("plan", "key is out"),
        "shoes": pgettext("plan", "brake shoes under it"),
        "shoe_left": pgettext("plan", "brake shoe left on the rail"),
        "below_norm": pgettext("plan", "secured below the norm, shoes laid and needed"),
        "no_collectors": pgettext("plan", "no collectors"),
    }[sign]


def _condition(sign: str, tone: Tone, detail: str = "", figure: str = "") -> Condition:
    return Condition(sign, tone, f"{meaning(sign)}: {detail}" if detail else meaning(sign), figure)


def _sites(layout: Layout, state: State) -> Found:
    for site in state.sites.values():
        key = site.element_kind, site.element
        if site.admission:
            yield key, _condition("admitted", "danger", site.reason, "!")
        elif site.protected:
            yield key, _condition("closed", "warn", site.reason)
        else:
            yield key, _condition("unprotected", "danger", site.reason, "!")
        if people := [person.name for person in site.signed_on]:
            yield key, _condition("people", "warn" if site.protected else "danger", ", ".join(people), str(len(people)))
        yield from _protecting(layout, state, site)


def _protecting(layout: Layout, state: State, site: Site) -> Found:
    unset = unset_protection(layout, state, site)
    for point, away in site.points.items():
        if point in unset:
            lie = wording.lie_sign(away)
            yield ("point", point), _condition("must_protect", "danger", lie, lie)
        elif not site.admission:
            yield ("point", point), _condition("protects", "calm")


def _restrictions(layout: Layout, state: State) -> Found:
    lowest = {one.track: one for one in sorted(state.restrictions.values(), key=lambda one: -one.kmh)}
    for track, one in lowest.items():
        yield ("track", track), _condition("speed", "warn", f"{one.kmh} ({one.reason})", str(one.kmh))


def _defects(layout: Layout, state: State) -> Found:
    for defect in state.defects.values():
        key = defect.element_kind, defect.element
        if defect.out_of_use:
            yield key, _condition("out_of_use", "danger", defect.text)
        else:
            yield key, _condition("defect", "warn", defect.text)


def _points(layout: Layout, state: State) -> Found:
    for name, by_hand in state.hand_worked.items():
        yield ("point", name), _condition("crank", "warn", by_hand.worker.name)
        if not state.point(name).locked_with("padlock"):
            yield ("point", name), _condition("needs_padlock", "danger")
    for point in layout.points.values() if state.keys else ():
        if holder := state.keys.get(key := layout.keys.spelling(point.key) or ""):
            yield ("point", point.id), _condition("key", "warn", f"{key} ({holder.name})")


def _stock(layout: Layout, state: State) -> Found:
    left = dict(state.shoes)
    for track, row in state.tracks.items():
        for standing in (one for one in row if all(name in layout.tracks for name in (track, *one.tracks))):
            key, shoes = ("stock", standing.stock), state.shoes_under(standing.stock, track)
            for shoe in shoes:
                left.pop(shoe, None)
            if layout.power_sections and not standing.collectors:
                yield key, _condition("no_collectors", "calm")
            if shoes:
                figure = " ".join(shoes) if len(shoes) <= MOST_SHOES_NAMED else f"×{len(shoes)}"
                yield key, _condition("shoes", "calm", ", ".join(shoes), figure)
            # Stock with nothing to hold it has its own, louder sign.
            if standing.secured != "none" and securing_shortfall(layout, state, track, standing):
                count = f"{len(shoes)}/{norm_under(layout, state, track, standing)}"
                yield key, _condition("below_norm", "danger", count, count)
    for shoe, laid in left.items():
        yield ("track", laid.track), _condition("shoe_left", "danger", shoe, f"{shoe} !")
