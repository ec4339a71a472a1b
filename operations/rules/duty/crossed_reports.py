"""A report that crosses with its order's cancellation. The step is refused, but what it tells is not lost."""

from operations.rules import sentences
from operations.rules.desk import Desk, named
from operations.rules.duty.alarms import after_new_fact, stop_move
from operations.rules.duty.observations import points_seen
from operations.rules.errors import ElementKind, Malformed, Rule, Violation
from operations.rules.requests import MoveReport, PointsReport, ShoesReport
from operations.rules.shapes import parse
from operations.rules.shift_state import LaidShoe
from operations.rules.shoe_checks import shoes_named
from operations.rules.state import Move, Order, ShoesJob
from operations.rules.text import Text

# The report in words, and the element that it puts in doubt.
Contradiction = tuple[Text, tuple[ElementKind, str]]


def heed_crossed_report(desk: Desk, order: Order, body: object) -> None:
    """A report that agrees with the record, or cannot be read, tells nothing new."""
    try:
        if order.move:
            found = _of_move(desk, order.move, parse(MoveReport, body))
        elif order.shoes:
            found = _of_shoes(desk, order.shoes, parse(ShoesReport, body))
        else:
            found = _of_points(desk, parse(PointsReport, body))
    except Malformed:
        return
    if found:
        words, about = found
        text = Text(
            "Order {number} was withdrawn, but a report on it contradicts the record. {report}",
            number=order.number,
            report=words,
        )
        desk.alarm("acted-unconfirmed", text, about, order)
        after_new_fact(desk)


def _of_points(desk: Desk, report: PointsReport) -> Contradiction | None:
    seen = points_seen(desk.layout, report.points)
    differing = [point for point, lie in seen.items() if desk.state.point(point) != lie]
    for point in differing:
        for member in desk.layout.gang(point):
            desk.state.points.pop(member, None)
    return (sentences.points_standing(seen), ("point", differing[0])) if differing else None


def _of_move(desk: Desk, move: Move, report: MoveReport) -> Contradiction | None:
    found = desk.state.locate(move.stock)
    if report.left:
        return (sentences.stock_left(move.stock), ("stock", move.stock)) if found else None
    track = named(desk.layout.tracks, report.track or "", "track").id
    if found and found[0] == track:
        return None
    # The train is not moved on the record: a report sent twice, long after, would free the track that it is really on.
    words = sentences.stock_standing(move.stock, track, report.secured or "none")
    for order, other in desk.state.open_moves():
        if order.state == "confirmed" and not order.endangered and track in other.path.tracks:
            stop_move(desk, order, other, [Violation(Rule.PATH_OBSTRUCTED, track, words, "track")])
    return words, ("stock", move.stock)


def _of_shoes(desk: Desk, job: ShoesJob, report: ShoesReport) -> Contradiction | None:
    track, shoes = named(desk.layout.tracks, job.track, "track").id, shoes_named(desk.layout, report.shoes)
    if set(shoes) == set(desk.state.shoes_under(job.stock, track)):
        return None
    for shoe in shoes:
        desk.state.shoes.setdefault(shoe, LaidShoe(track, job.stock))
    return sentences.shoes_standing(job, shoes), ("stock", job.stock)
