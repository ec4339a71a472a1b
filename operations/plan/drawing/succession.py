"""The arrangement that an edited layout needs in order to be drawn as it was before the edit."""

from bisect import bisect_left, insort
from collections.abc import Callable, Iterator
from itertools import groupby

from operations.plan.drawing.figures import Drawing
from operations.plan.drawing.matching import Match
from operations.plan.drawing.places import NOWHERE, SHORT, Places

# In nodes drawn while looking for a way to fit an edit in.
BUDGET = 900


def arrangement_after(match: Match, earlier: Places, stored: Places, drawn: Callable[[Places], Drawing]) -> Places:
    """None at all if the layout keeps its order when drawn afresh.

    `earlier` is where things stood, and `stored` the arrangement that put them there. `drawn` draws the new layout.
    """
    tries = BUDGET // sum(map(len, match.new_parts))
    wanted = match.places(earlier, tilt=not tries)
    parts = [{node.key for node in part} for part in match.new_parts]
    for part, keys in zip(match.new_parts, parts, strict=True):
        keys |= {
            f"track:{leg.piece.track.id}"
            for node in part
            for leg in node.legs
            if leg.piece.track and leg.piece.stabling
        }

    def upset(places: Places) -> int:
        return sum(_disorder({key: wanted[key] for key in keys & wanted.keys()}, places) for keys in parts)

    touched = [node.key for node in match.touched()]
    if stored and match.is_whole and not upset(drawn(same := match.places(stored)).places):
        return same
    # There is time to draw a very large plan only once.
    if not tries and not match.is_whole and not match.joins_up():
        return _by_column(wanted)
    afresh = drawn({}).places
    if not upset(afresh) and (len(parts) == 1 or not _disorder(_one_of_each(wanted, parts), afresh)):
        return {}
    best, found = wanted, drawn(wanted).places
    new = [node.key for part in match.new_parts for node in part if wanted.get(node.key, NOWHERE).x is None]
    least = upset(found), _detours(found)
    while least[0] and tries > 0:
        for tried in _variations(best, found, touched, new):
            result, tries = drawn(tried).places, tries - 1
            if (score := (upset(result), _detours(result))) < least or not tries:
                break
        else:
            break
        if score < least:
            best, found, least = tried, result, score
    # A layout that is still being pieced together has hands that nothing had decided yet.
    if match.joins_up() and least[1] > max(_detours(afresh), _detours(earlier)):
        return {key: NOWHERE._replace(heading=place.heading) for key, place in wanted.items() if place.heading}
    return best


def _variations(places: Places, found: Places, touched: list[str], new: list[str]) -> Iterator[Places]:
    """Other ways to sweep the plan, and to set the nodes that the edit has touched."""
    short = places | {key: places.get(key, NOWHERE)._replace(swept=SHORT) for key in new}
    yield from (tried for tried in (_by_column(places), short, _by_column(short)) if tried != places)
    for key in touched:
        place, now = places.get(key, NOWHERE), found[key]
        hands = [place.hand] if place.x is not None or not now.hand else [now.hand, -now.hand]
        for hand in hands:
            for pose in range(2 if key.startswith("point:") else 3):
                if (hand, pose) != (now.hand, now.pose):
                    yield places | {key: place._replace(hand=hand, pose=pose)}


def _by_column(places: Places) -> Places:
    """Swept in the order in which the nodes stood, two that now share a row cannot be put the wrong way round."""
    columns = sorted({place.x for place in places.values() if place.x is not None})
    return places | {
        key: place._replace(swept=bisect_left(columns, place.x))
        for key, place in places.items()
        if place.x is not None and not key.startswith("via:")
    }


def _detours(places: Places) -> int:
    return sum(key.startswith(("turn:", "bridge:")) for key in places)


def _one_of_each(places: Places, parts: list[set[str]]) -> Places:
    placed = ([key for key in keys if places.get(key, NOWHERE).x is not None] for keys in parts)
    return {key: places[key] for keys in placed if keys for key in [min(keys)]}


def _disorder(wanted: Places, found: Places) -> int:
    """How many pairs are out of their order, and how many nodes face or branch another way."""
    pairs = [(place, found[key]) for key, place in wanted.items()]
    count = sum(was.heading not in (None, now.heading) for was, now in pairs if was.x is not None)
    count += sum(was.hand not in (None, now.hand) for was, now in pairs)
    for axis in (0, 1):
        known = sorted((a, b) for was, now in pairs if (a := was[axis]) is not None and (b := now[axis]) is not None)
        passed: list[int] = []
        for _, group in groupby(known, key=lambda pair: pair[0]):
            level = [now for _, now in group]
            count += sum(len(passed) - bisect_left(passed, now) for now in level)
            for now in level:
                insort(passed, now)
    return count
