"""Questions on the person's own station: speeds, normal positions, locks and keys."""

import re
from collections.abc import Iterable, Sequence
from functools import partial
from random import Random

from operations.practice.questions.question import Maker, Option, Question, mixed
from operations.rules import words
from operations.rules.act import Key, Point, Port, Track
from operations.rules.act.layout import POSITIONS, Layout
from operations.rules.checks.speeds import Driving, permitted_speed
from operations.rules.station.state import State
from operations.rules.text import LANGUAGES, Capitalised, Joined, Text

_USUAL_KMH = (5, 10, 15, 20, 25, 35, 40)
_DRIVINGS = (
    (Driving("leading", "signal", "proceed"), Text("from the leading cab, on a proceed signal")),
    (Driving("leading", "order"), Text("from the leading cab, on the order alone")),
    (Driving("trailing", "signal", "proceed"), Text("from the trailing cab, on a proceed signal")),
    (Driving("trailing", "order"), Text("from the trailing cab, on the order alone")),
    (
        Driving("leading", "order", conditions=("near_obstacle",)),
        Text("from the leading cab, on the order alone, within 10 m of an obstacle"),
    ),
)
_NOWHERE = (Text("Left in the padlock"), Text("In the cab of the shunting engine"))
_NOBODY = Text("Nobody had it out")
_STEM = 4


def station_makers(layout: Layout, state: State, staff: Sequence[str]) -> list[list[Maker]]:
    """One list for each sort of question. `staff` are the names of those who could hold a key."""
    points, keys = layout.points.values(), layout.keys.values()
    return [
        [partial(_speed, layout, state, track) for track in layout.tracks.values() if not track.link],
        [partial(_normal, layout, point) for point in points if point.normal],
        [partial(_lock, point) for point in points if point.control == "hand" or point.lock],
        [partial(_kept, layout, key) for key in keys if (key.kept_at or "").strip()],
        [partial(_holder, state, staff, key) for key in keys],
    ]


def _by_the_act(clause: str) -> Text:
    return Text("The station's act; metro rules, {clause}", clause=clause)


def _kmh(kmh: int) -> Option:
    return Option(Text("{kmh} km/h", kmh=kmh))


def _speed(layout: Layout, state: State, track: Track, chance: Random) -> Question:
    driving, how = chance.choice(_DRIVINGS)
    speed = permitted_speed(layout.act, [track], driving, "straight", state.restrictions.values())
    circumstances = [how]
    if layout.act.als and driving.authority == "signal":
        circumstances.append(words.ALS_NAMES["proceed"])
    if layout.act.raised_speed:
        circumstances.append(Text("with no diverging points"))
    return Question(
        f"speed:{track.id}:{driving.cab}:{driving.authority}:{len(driving.conditions)}",
        Text("Speed on track {track} {how}", track=track.id, how=how),
        Text(
            "Shunting on track {track} {how}. What is the highest speed allowed, counting any temporary restriction?",
            track=track.id,
            how=Joined(circumstances),
        ),
        *mixed(chance, _kmh(speed.kmh), map(_kmh, chance.sample(_USUAL_KMH, len(_USUAL_KMH)))),
        Text("The lowest limit that applies is {kmh} km/h: {why}.", kmh=speed.kmh, why=Joined(speed.reasons, "; ")),
        _by_the_act("17.26"),
    )


def _normal(layout: Layout, point: Point, chance: Random) -> Question:
    lies: dict[str | None, Text] = {}
    for position in POSITIONS:
        end, name = layout.track_at(Port("point", point.id, position)), words.POSITION_NAMES[position]
        named = end and not layout.tracks[end.track].link
        lies[position] = Text("{lie}, towards track {track}", lie=name, track=end.track) if end and named else name
    right = lies[point.normal]
    return Question(
        f"normal:{point.id}",
        Text("Normal position of point {point}", point=point.id),
        Text("What is the normal position of point {point}?", point=point.id),
        *mixed(chance, Option(Capitalised(right)), (Option(Capitalised(lie)) for lie in lies.values())),
        Text("The normal position of point {point} is {lie}.", point=point.id, lie=right),
        _by_the_act("17.4"),
    )


def _lock(point: Point, chance: Random) -> Question:
    locks = {
        "none": Text("It needs no lock"),
        "latch": Text("The latch is enough"),
        "padlock": Text("It must be padlocked"),
    }
    right = locks[point.required_lock]
    return Question(
        f"lock:{point.id}",
        Text("Locking of point {point}", point=point.id),
        Text("What is the least locking that point {point} needs before a move?", point=point.id),
        *mixed(chance, Option(right), map(Option, locks.values())),
        Text(
            "Locking of point {point} by the act: {lock}.", point=point.id, lock=words.LOCK_NAMES[point.required_lock]
        ),
        _by_the_act("17.9, 17.12"),
    )


def _stems(texts: Iterable[str]) -> set[str]:
    return {word[:_STEM] for text in texts for word in re.findall(r"\w{2,}", text.casefold())} - {
        "in",
        "the",
        "of",
        "на",
    }


def _kept(layout: Layout, key: Key, chance: Random) -> Question | None:
    right = Joined([key.kept_at])
    listed = sorted(
        {one.kept_at or "" for one in layout.act.keys} | {one.kept_at or "" for one in layout.act.equipment}
    )
    places = [*(Joined([place]) for place in chance.sample(listed, min(len(listed), 20))), *_NOWHERE]
    # Places are free text, and two that share a word may well be one place.
    ours = _stems([key.kept_at or ""])
    wrong = [Option(place) for place in places if (its := _stems(map(place.say, LANGUAGES))) and ours.isdisjoint(its)]
    options, place = mixed(chance, Option(right), wrong)
    if len(options) < 2:
        return None
    return Question(
        f"kept:{key.id}",
        Text("Where key {key} is kept", key=key.id),
        Text("Where does the act say that key {key} is kept?", key=key.id),
        options,
        place,
        Text("The act gives this place for key {key}: {place}", key=key.id, place=right),
        _by_the_act("17.12"),
    )


def _holder(state: State, staff: Sequence[str], key: Key, chance: Random) -> Question | None:
    upkeep, holder = state.upkeep("key", key.id), state.keys.get(key.id)
    right = Joined([holder.name]) if holder else _NOBODY
    others = [Option(Joined([name])) for name in chance.sample(staff, min(len(staff), 4))]
    options, place = mixed(chance, Option(right), [Option(_NOBODY), *others])
    if upkeep.lost or upkeep.written_off or len(options) < 2:
        return None
    return Question(
        f"holder:{key.id}",
        Text("Who holds key {key}", key=key.id),
        Text("Who held key {key} as you began this drill?", key=key.id),
        options,
        place,
        Text("The register showed key {key} as issued: {name}.", key=key.id, name=holder.name)
        if holder
        else Text("The register showed key {key} in its place.", key=key.id),
        Text("The register of keys; metro rules, {clause}", clause="17.12"),
    )
