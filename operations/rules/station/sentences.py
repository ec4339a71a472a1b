"""Orders, repeats and reports as they are spoken."""

from collections.abc import Iterator, Mapping, Sequence

from operations.rules.act import Lock, Position
from operations.rules.act.layout import POSITIONS, Layout, TrackEnd
from operations.rules.station.paths import far_end, signals_passed
from operations.rules.station.state import Move, Order, Party, PointsJob, PointState, Securing, ShoesJob, Standing
from operations.rules.text import Joined, Text
from operations.rules.words import ALS_NAMES, AUTHORITY_NAMES, CAB_NAMES, CONDITION_NAMES, SECURING_NAMES

_TOWARDS = {"plus": Text("to plus"), "minus": Text("to minus")}
_LYING = {"plus": Text("lies plus"), "minus": Text("lies minus")}
_LOCKED = {"latch": Text("latched"), "padlock": Text("latched and padlocked")}


def spoken(speaker: Party, listener: Party, words: Text) -> Text:
    """Addressed to a post or train, and signed with the speaker's post and name."""
    signature = Joined(dict.fromkeys((speaker.title, speaker.name)))
    return Text("{listener}! {words} {signature}.", listener=listener.title, words=words, signature=signature)


def driver_title(stock: str) -> Text:
    return Text("driver of train {stock}", stock=stock)


def points_order(job: PointsJob) -> Text:
    sentences = []
    locks: tuple[Lock, ...] = ("none", "latch", "padlock")
    for lock in locks:
        if points := {point: position for point, position in job.points.items() if job.locks[point] == lock}:
            moved = points_towards(points)
            wordings = {
                "none": Text("Set {points}.", points=moved),
                "latch": Text("Set {points} and secure with the latch.", points=moved),
                "padlock": Text("Set {points} and secure with the latch and padlock.", points=moved),
            }
            sentences.append(wordings[lock])
    return Joined(sentences, " ")


def points_towards(points: Mapping[str, Position]) -> Text:
    return Joined(Joined((names, towards), " ") for names, towards in _by_position(points))


def move_order(layout: Layout, move: Move) -> Text:
    main = Text(
        "Proceed {way} {authority}, driving {cab}, at no more than {kmh} km/h.",
        way=_way(move),
        authority=_authority(layout, move),
        cab=CAB_NAMES[move.cab],
        kmh=move.speed_kmh,
    )
    return Joined((main, *_cautions(layout, move)), " ")


def shoes_order(job: ShoesJob) -> Text:
    values = {"shoes": _shoes(job.shoes), "stock": job.stock, "track": job.track}
    if job.action == "lay":
        return Text("Lay {shoes} under train {stock} on track {track}.", **values)
    lift = Text("Lift {shoes} from under train {stock} on track {track}.", **values)
    if job.left_as == "shoes":
        return lift
    return Joined(
        (Text("First make sure that the train is {secured}.", secured=SECURING_NAMES[job.left_as]), lift), " "
    )


def shoes_standing(job: ShoesJob, shoes: Sequence[str]) -> Text:
    if not shoes:
        return Text("There is no shoe under train {stock} on track {track}.", stock=job.stock, track=job.track)
    return Text("Under train {stock} on track {track}: {shoes}.", stock=job.stock, track=job.track, shoes=_shoes(shoes))


def repeat(order: Order) -> Text:
    if job := order.shoes:
        values = {"shoes": _shoes(job.shoes), "stock": job.stock, "track": job.track}
        if job.action == "lay":
            return Text("Understood: lay {shoes} under train {stock} on track {track}.", **values)
        return Text("Understood: lift {shoes} from under train {stock} on track {track}.", **values)
    if move := order.move:
        return Text("Understood: proceed {way} at no more than {kmh} km/h.", way=_way(move), kmh=move.speed_kmh)
    groups = _by_position(order.job.points if order.job else {})
    parts = (Text("set {points} {position}", points=names, position=towards) for names, towards in groups)
    return Text("Understood: {tasks}.", tasks=Joined(parts))


def points_standing(points: Mapping[str, PointState]) -> Text:
    return Joined((_point_standing(point, seen) for point, seen in points.items()), " ")


def stock_standing(stock: str, track: str, secured: Securing) -> Text:
    return Text(
        "Train {stock} is on track {track}, {secured}.", stock=stock, track=track, secured=SECURING_NAMES[secured]
    )


def stock_cleared(stock: str, point: str) -> Text:
    return Text("Train {stock} has cleared point {point}.", stock=stock, point=point)


def stock_left(stock: str) -> Text:
    return Text("Train {stock} has left the station.", stock=stock)


def track_standing(track: str, row: tuple[Standing, ...]) -> Text:
    if not row:
        return Text("Track {track} is clear.", track=track)
    stock = (
        Text(
            "train {stock} ({length} m, {secured})", stock=s.stock, length=s.length_m, secured=SECURING_NAMES[s.secured]
        )
        for s in row
    )
    return Text("On track {track}: {stock}.", track=track, stock=Joined(stock))


def _by_position(points: Mapping[str, Position]) -> Iterator[tuple[Text, Text]]:
    for position in POSITIONS:
        names = [point for point, wanted in points.items() if wanted == position]
        # No number is spoken, so the form follows one-or-many and not the count's own plural.
        if len(names) == 1:
            yield Text("point {moved}", moved=names[0]), _TOWARDS[position]
        elif names:
            yield Text("points {moved}", moved=Joined(names)), _TOWARDS[position]


def _point_standing(point: str, seen: PointState) -> Text:
    if seen.position == "unknown":
        return Text("The position of point {point} is unknown.", point=point)
    if seen.lock == "none":
        return Text("Point {point} {lying}.", point=point, lying=_LYING[seen.position])
    return Text("Point {point} {lying}, {locked}.", point=point, lying=_LYING[seen.position], locked=_LOCKED[seen.lock])


def _shoes(shoes: Sequence[str]) -> Text:
    return Text("shoe {names}", names=shoes[0]) if len(shoes) == 1 else Text("shoes {names}", names=Joined(shoes))


def _way(move: Move) -> Text:
    if move.draws_up:
        along = Text("along occupied track {track}", track=move.to_track)
        return along if move.occupied else Text("along track {track}", track=move.to_track)
    if move.occupied:
        return Text("from track {origin} to occupied track {track}", origin=move.from_track, track=move.to_track)
    return Text("from track {origin} to clear track {track}", origin=move.from_track, track=move.to_track)


def _authority(layout: Layout, move: Move) -> Text:
    signals = [signal.id for signal in signals_passed(layout, move.path)]
    if signals and move.authority == "signal":
        return Text("when signal {signal} shows proceed", signal=signals[0])
    if signals and move.authority == "calling_on":
        return Text("on the calling-on signal of {signal}", signal=signals[0])
    given = Text("on this order") if move.authority == "order" else AUTHORITY_NAMES[move.authority]
    if signals:
        return Text("{authority}, past signal {signal} at stop", authority=given, signal=signals[0])
    return given


def _towards(layout: Layout, end: TrackEnd) -> Text:
    port = layout.ports[end]
    if port.kind == "point":
        return Text("towards point {point}", point=port.id)
    if port.kind == "crossing":
        return Text("towards crossing {crossing}", crossing=port.id)
    if onward := layout.onward[end]:
        return Text("towards track {track}", track=onward[0].enters.track)
    return Text("towards the buffer stop") if port.kind == "buffer" else Text("towards the station limit")


def _cautions(layout: Layout, move: Move) -> Iterator[Text]:
    if move.draws_up:
        yield Text("Draw up {towards} without leaving the track.", towards=_towards(layout, far_end(move.path)))
    if move.slow_approach:
        yield Text("5 km/h for the last 10 m.")
    if move.conditions:
        yield Text("Take care: {conditions}.", conditions=Joined((CONDITION_NAMES[c] for c in move.conditions), "; "))
    if layout.act.als and move.authority == "signal":
        yield Joined((ALS_NAMES[move.als or "off"], "."), "")
    first = next(iter(signals_passed(layout, move.path)), None)
    if move.calling_on_failed and first and first.calling_on and move.authority not in ("signal", "calling_on"):
        yield Text("The calling-on signal has failed.")
    if move.assistant:
        yield Text("Assistant in the leading car: {name}.", name=move.assistant.name)
    if move.leader:
        yield Text("Start only on the word of the shunting leader, {name}.", name=move.leader.name)
    if move.signalled_by:
        yield Text("The signal is given by {name}.", name=move.signalled_by.name)
    if move.driver_warned:
        yield Text("The driver has been warned of the move.")
    if move.supervisor:
        yield Text("Supervising dispatcher: {name}.", name=move.supervisor.name)
    if move.for_service:
        yield Text("The train is going into service.")
    elif move.exception:
        yield Text("As an exception under the act: {reason}.", reason=move.exception.rstrip("."))
