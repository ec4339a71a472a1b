"""What the director sees or is told about points and tracks. A fact is recorded as said."""

from collections.abc import Iterator, Mapping

from operations.rules.act.layout import Layout
from operations.rules.duty.facts import Facts, learning
from operations.rules.duty.record import lift_stock as lift_stock
from operations.rules.duty.record import note_points as note_points
from operations.rules.errors import Malformed
from operations.rules.names import name_key, same_name
from operations.rules.station import sentences
from operations.rules.station.contact_rail import rail_in_words
from operations.rules.station.desk import Desk, named, spelt
from operations.rules.station.fouling import Rows, way_to_tail
from operations.rules.station.requests import Observation, PointSeen, StockSeen
from operations.rules.station.state import PointState, Power, Standing, State
from operations.rules.text import Joined, Text


def points_seen(layout: Layout, said: Mapping[str, PointSeen]) -> dict[str, PointState]:
    spellings = spelt(layout.points, said, "points")
    return {spellings[name]: PointState(seen.position, seen.lock) for name, seen in said.items()}


def power_seen(layout: Layout, said: Mapping[str, Power]) -> dict[str, Power]:
    spellings = spelt(layout.power_sections, said, "power")
    return {spellings[name]: power for name, power in said.items()}


def record_observation(desk: Desk, request: Observation) -> None:
    points, rows = points_seen(desk.layout, request.points), _rows_seen(desk, request)
    power = power_seen(desk.layout, request.power)
    if not request.model_fields_set & {"points", "tracks", "left", "power"}:
        raise Malformed({"body": Text("Name at least one point, track or train that has left.")})
    desk.check(Text("recording an observation"), desk.not_director())
    # A program may pass on a list that happens to be empty, such as the points of a site that has none.
    if not (points or rows or request.left or power):
        return

    unseen = frozenset(map(name_key, request.as_recorded))
    facts = Facts(
        points=points, rows=rows, left=request.left, unseen=unseen, power=power, correction=request.correction
    )
    with learning(desk, facts) as lesson:
        said = [Text("A correction of the record.")] if request.correction else []
        said += [sentences.points_standing(points)] if points else []
        said += [
            Text("Point {point} is being worked, and counts as unknown until the report.", point=p)
            for p in lesson.working
        ]
        said += [words for track, row in rows.items() for words in _track_in_words(desk.state, track, row)]
        said += [sentences.stock_left(stock) for stock in request.left]
        said += [rail_in_words(section, seen) for section, seen in power.items()]
        placed = [standing.stock for row in rows.values() for standing in row]
        subjects = [("point", point) for point in points] + [("track", track) for track in rows]
        subjects += [("stock", stock) for stock in (*placed, *request.left)]
        subjects += [("power_section", section) for section in power]
        desk.log("observation", Joined(said, " "), subjects=subjects, data=request.model_dump(exclude_unset=True))


def standing_seen(desk: Desk, track: str, seen: StockSeen, field: str, state: State | None = None) -> Standing:
    """`state` is how the points lie, where that is not yet on record."""
    layout = desk.layout
    tail = named(layout.tracks, seen.tail_on, f"{field}.tail_on").id if seen.tail_on else None
    astride = way_to_tail(layout, state or desk.state, track, tail, seen.length_m, f"{field}.tail_on")
    attendant = None
    if seen.secured == "attended":
        person = desk.staff(**{f"{field}.attended_by": seen.attended_by}).get(f"{field}.attended_by")
        found = desk.state.locate(seen.stock)
        attendant = desk.party(person) if person else found[1].attendant if found else None
    return Standing(
        seen.stock.strip(),
        seen.length_m,
        seen.secured,
        astride=astride,
        attendant=attendant,
        collectors=seen.collectors is not False,
    )


def _track_in_words(state: State, track: str, row: tuple[Standing, ...]) -> Iterator[Text]:
    """A tail stays where it was said to be until its own train is recorded afresh."""
    tails = [one for listed, there in state.tracks.items() if listed != track for one in there if track in one.tracks]
    if row or not tails:
        yield sentences.track_standing(track, row)
    for one in tails:
        yield Text("Part of train {stock} counts as on track {track}.", stock=one.stock, track=track)


def _place_in_row(standing: Standing) -> int:
    return 0 if len(standing.astride) < 2 else -1 if standing.astride[0].end == "a" else 1


def _take_recorded(row: list[Standing], track: str, stock: str, field: str) -> Standing:
    for place, standing in enumerate(row):
        if same_name(standing.stock, stock):
            return row.pop(place)
    raise Malformed({field: Text("Train {stock} is not recorded on track {track}.", stock=stock, track=track)})


def _rows_seen(desk: Desk, request: Observation) -> Rows:
    spellings = spelt(desk.layout.tracks, request.tracks, "tracks")
    unseen = set(map(name_key, request.as_recorded))
    mentions = [
        (f"tracks.{track}.{i}.stock", seen.stock)
        for track, row in request.tracks.items()
        for i, seen in enumerate(row)
        if name_key(seen.stock) not in unseen
    ]
    mentions += [(f"left.{i}", stock) for i, stock in enumerate(request.left)]
    first_mentions: dict[str, str] = {}
    twice = {
        field: Text("“{name}” is named twice.", name=stock)
        for field, stock in mentions
        if first_mentions.setdefault(name_key(stock), field) != field
    }
    if twice:
        raise Malformed(twice)
    as_seen = State(points=desk.state.points | points_seen(desk.layout, request.points))
    rows = {}
    for name, row in request.tracks.items():
        track, recorded = spellings[name], list(desk.state.standing(spellings[name]))
        trains = (
            _take_recorded(recorded, track, seen.stock, f"tracks.{name}.{i}.stock")
            if name_key(seen.stock) in unseen
            else standing_seen(desk, track, seen, f"tracks.{name}.{i}", as_seen)
            for i, seen in enumerate(row)
        )
        rows[track] = tuple(sorted(trains, key=_place_in_row))
    return rows
