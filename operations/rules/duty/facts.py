"""The one door for facts. A report, a second report, an observation and a late order all change the record here.

Whichever of them contradicts the record raises an alarm, and leaves the more restrictive state.
"""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace

from operations.rules.act import End
from operations.rules.act.layout import other_end
from operations.rules.checks.securing import securing_shortfall
from operations.rules.duty.alarms import after_new_fact
from operations.rules.duty.consequences import alarm_on_changes
from operations.rules.duty.power_facts import (
    Links,
    alarm_beside_live_rail,
    doubt_power,
    note_power,
    power_contradiction,
)
from operations.rules.duty.record import forget_point, forget_points, lift_stock, note_points, stand_at
from operations.rules.names import name_key, same_name
from operations.rules.orders.arrivals import doubt_way, end_entered, known_positions, way_from_record, way_of_move
from operations.rules.station import sentences
from operations.rules.station.changes import snapshot
from operations.rules.station.desk import Desk
from operations.rules.station.fouling import Part, Rows, parts_of
from operations.rules.station.paths import ends_faced, ends_spanned, path_along, turned_round
from operations.rules.station.state import Move, Order, PointState, Power, Securing, Standing, State
from operations.rules.text import Joined, Text

# Weakest first. An attendant can walk away, so any brake is better.
_STRENGTH: tuple[Securing, ...] = ("none", "attended", "handbrake", "shoes")


@dataclass(frozen=True, slots=True)
class Sighting:
    """One train on one track. `move` is the order that it came by, and `end` the end that it is said to stand at."""

    track: str
    standing: Standing
    move: Move | None = None
    end: End | None = None


@dataclass(frozen=True, slots=True, kw_only=True)
class Facts:
    points: Mapping[str, PointState] = field(default_factory=dict)
    stock: Sequence[Sighting] = ()
    # Whole tracks: what is not listed on them is not there.
    rows: Rows = field(default_factory=dict)
    left: Sequence[str] = ()
    # How a train is held, where nothing new is said of its place.
    secured: Sequence[Standing] = ()
    # By name key: trains in `rows` of which nothing is said.
    unseen: frozenset[str] = frozenset()
    # By power section: how it is, and all the shorting links on it.
    power: Mapping[str, Power] = field(default_factory=dict)
    links: Links = field(default_factory=dict)

    # Word that may be out of date frees nothing: it only adds to what must be reckoned with.
    stale: bool = False
    # The record was wrong, so no train need have moved to be where it is.
    correction: bool = False


@dataclass(slots=True)
class Lesson:
    """What the facts did. The caller journals them, and may say which order and which words the alarms go under."""

    order: Order | None
    # Points that are being worked, and so stay unknown.
    working: list[str] = field(default_factory=list)
    contradicted: list[Part] = field(default_factory=list)
    weakened: list[Part] = field(default_factory=list)
    doubted_points: list[str] = field(default_factory=list)
    # Trains that are gone from where they were listed, though they still count somewhere.
    missing: list[str] = field(default_factory=list)
    alarm: str = "deviation"
    words: Text | None = None
    # The caller has raised the alarm itself.
    alarmed: bool = False


@contextmanager
def learning(desk: Desk, facts: Facts, order: Order | None = None) -> Iterator[Lesson]:
    """Change the record; let the caller write its entry; then raise the alarms and check every order again."""
    before, lesson = snapshot(desk.state), Lesson(order)
    if facts.stale:
        _add_doubt(desk, facts, lesson)
    else:
        _replace_record(desk, facts, lesson)
    yield lesson
    if lesson.contradicted and not lesson.alarmed:
        desk.alarm(lesson.alarm, _contradiction(desk, lesson), lesson.contradicted[0], lesson.order)
    if desk.state.tracks != before.tracks:
        moves = [one.move for one in facts.stock if one.move and not facts.stale]
        expected = {part for move in moves for part in parts_of(move.path)}
        alarm_on_changes(desk, before, left=facts.left, expected=expected, order=lesson.order, missing=lesson.missing)
    if facts.power:
        alarm_beside_live_rail(desk, before, facts.power)
    after_new_fact(desk)


def _replace_record(desk: Desk, facts: Facts, lesson: Lesson) -> None:
    state = desk.state
    lesson.working = note_points(state, facts.points, lesson.order.id if lesson.order else None)
    for point in lesson.working:
        forget_point(desk.layout, state, point, padlocked=facts.points[point].lock == "padlock")
    state.point_seq.update(dict.fromkeys(map(name_key, facts.points), desk.next_seq))
    if facts.power:
        wrong = note_power(state, facts.power, facts.links, lesson.order.id if lesson.order else None)
        lesson.contradicted += [("power_section", section) for section in wrong]
    listed = [Sighting(track, standing) for track, row in facts.rows.items() for standing in row]
    listed = [one for one in listed if name_key(one.standing.stock) not in facts.unseen]
    for sighting in () if facts.correction else listed:
        _trace(desk, sighting, lesson)
    lift_stock(state, [*(one.standing.stock for one in listed), *facts.left])
    unseen = list(_beyond_what_is_seen(state, facts.rows))
    for track, row in facts.rows.items():
        state.stand(track, row)
    for track, standing in unseen:
        stand_at(state, track, standing, "a")
        lesson.missing.append(standing.stock)
    for sighting in facts.stock:
        _put(desk, sighting, _trace(desk, sighting, lesson))
        _doubt_stock_passed(state, sighting, lesson)
    for held in facts.secured:
        state.amend(held.stock, secured=held.secured, attendant=held.attendant, or_held_by=())
    for stock in facts.left:
        state.stock_seq.pop(name_key(stock), None)
    state.stock_seq.update({name_key(one.standing.stock): desk.next_seq for one in (*listed, *facts.stock)})
    if not facts.correction:
        _doubt_points_under(desk, lesson)


def _beyond_what_is_seen(state: State, rows: Rows) -> Iterator[tuple[str, Standing]]:
    """A train astride that is not found where it is listed may still be on the tracks that nobody has looked at."""
    for standing in (standing for track in rows for standing in state.standing(track)):
        if places := [place for place, track in enumerate(standing.tracks) if track not in rows]:
            rest = standing.astride[places[0] : places[-1] + 1]
            yield rest[0].track, replace(standing, astride=rest if len(rest) > 1 else (), doubted=True)


def _put(desk: Desk, sighting: Sighting, end: End) -> None:
    """A train that is still on its track keeps its place in the row, also one that had only its tail there."""
    state, (track, standing) = desk.state, (sighting.track, sighting.standing)
    row = state.standing(track)
    came_in = sighting.move is not None and track in sighting.move.path.tracks[1:]
    if not came_in and (found := state.find_on(track, standing.stock)) and not found[1].doubted:
        end = next((other_end(facing) for under, facing in found[1].astride[1:] if under == track), end)
    lift_stock(state, [standing.stock])
    if state.standing(track) == row or any(one.doubted and same_name(one.stock, standing.stock) for one in row):
        stand_at(state, track, standing, end)
    else:
        state.stand(track, tuple(standing if same_name(one.stock, standing.stock) else one for one in row))


def _doubt_stock_passed(state: State, sighting: Sighting, lesson: Lesson) -> None:
    """No train comes onto a track through another, so one recorded over that end of it is not quite there."""
    if (move := sighting.move) is None:
        return
    under, own = {sighting.track, *sighting.standing.tracks}, sighting.standing.stock
    entered = {end.opposite for end in ends_faced(move.path)[0 if move.set_out_from else 1 :] if end.track in under}
    for other in [one for row in state.tracks.values() for one in row if one.astride and not one.doubted]:
        if not same_name(other.stock, own) and not entered.isdisjoint(ends_spanned(other.astride)):
            state.amend(other.stock, doubted=True)
            lesson.contradicted.append(("stock", other.stock))
            lesson.words = Text(
                "Train {stock} has run to where train {other} is recorded. Record where each stands.",
                stock=own,
                other=other.stock,
            )


def _trace(desk: Desk, sighting: Sighting, lesson: Lesson) -> End:
    """Doubt the points that the train could not have got here over. Returns the end that it came in by."""
    track, standing, move = sighting.track, sighting.standing, sighting.move
    way, lying = way_of_move(desk, move, track) if move else way_from_record(desk, standing.stock, track)
    doubted = doubt_way(desk, way, lying) if way else []
    if doubted or (way is None and desk.state.locate(standing.stock)):
        lesson.contradicted.append(("stock", standing.stock))
        lesson.doubted_points += doubted
    return sighting.end or end_entered(move, standing, track, way)


def _doubt_points_under(desk: Desk, lesson: Lesson) -> None:
    """A point cannot lie one way with a train across it the other."""
    state = desk.state
    for standing in [standing for row in state.tracks.values() for standing in row if standing.astride]:
        if doubted := doubt_way(desk, path_along(desk.layout, standing.astride), known_positions(state)):
            lesson.contradicted.append(("stock", standing.stock))
            lesson.doubted_points += doubted


def _add_doubt(desk: Desk, facts: Facts, lesson: Lesson) -> None:
    state = desk.state
    differing = {point: lie for point, lie in facts.points.items() if state.point(point) != lie}
    for sighting in facts.stock:
        _weaken(desk, sighting.standing, lesson)
    for sighting in [one for one in facts.stock if not _agrees(desk, one)]:
        _count_also(desk, sighting, lesson)
    for held in facts.secured:
        _weaken(desk, held, lesson)
    forget_points(desk, differing, padlocked=[point for point, lie in differing.items() if lie.lock == "padlock"])
    lesson.contradicted += [("point", point) for point in differing]
    lesson.contradicted += [("power_section", section) for section in doubt_power(state, facts.power, facts.links)]
    lesson.contradicted += [("stock", stock) for stock in facts.left if state.locate(stock)]
    _doubt_points_under(desk, lesson)


def _agrees(desk: Desk, sighting: Sighting) -> bool:
    found, said = desk.state.find_on(sighting.track, sighting.standing.stock), sighting.standing.astride
    if found is None:
        return False
    return found[1].astride in (said, turned_round(said)) if said else found[0] == sighting.track


def _count_also(desk: Desk, sighting: Sighting, lesson: Lesson) -> None:
    """The train keeps its recorded place too, until an observation or an open order's report says which is true."""
    state, track, standing = desk.state, sighting.track, replace(sighting.standing, doubted=True)
    end = _trace(desk, sighting, lesson)
    lesson.contradicted.append(("stock", standing.stock))
    listed = state.tracks_of(standing.stock)
    if track in listed and standing.tail_on and standing.tail_on not in listed:
        track, standing = standing.tail_on, replace(standing, astride=turned_round(standing.astride))
    stand_at(state, track, standing, end)


def _weaken(desk: Desk, said: Standing, lesson: Lesson) -> None:
    if (found := desk.state.locate(said.stock)) is None:
        return
    track, recorded = found

    def strength(standing: Standing) -> tuple[bool, int]:
        held = securing_shortfall(desk.layout, desk.state, track, replace(standing, or_held_by=())) is None
        return held, _STRENGTH.index(standing.secured)

    weaker = strength(replace(recorded, secured=said.secured)) < strength(recorded)
    stands = said if weaker else recorded
    # Word that names no attendant says nothing against the one on record.
    news = () if said.secured == recorded.secured and not said.attendant else said.held_by[:1]
    others = tuple(way for way in dict.fromkeys((*recorded.held_by, *news)) if way != stands.held_by[0])
    desk.state.amend(said.stock, secured=stands.secured, attendant=stands.attendant, or_held_by=others)
    if weaker:
        lesson.weakened.append(("stock", said.stock))
        # An unsecured train has its own alarm, and a driver in the cab is no news.
        if said.secured != "attended" and strength(replace(recorded, secured=said.secured))[0]:
            lesson.contradicted.append(("stock", said.stock))


def _contradiction(desk: Desk, lesson: Lesson) -> Text:
    said = [lesson.words] if lesson.words else []
    if not said and (stock := dict.fromkeys(name for kind, name in lesson.contradicted if kind == "stock")):
        said.append(
            Text("Train {stock} could not have got to where it is over the points as recorded.", stock=Joined(stock))
        )
    if lesson.doubted_points:
        said.append(sentences.points_doubted(lesson.doubted_points))
    if rails := power_contradiction(desk.state, lesson.contradicted):
        said += [Text("What is said of the contact rail does not agree with the record."), *rails]
    return Joined(said, " ")
