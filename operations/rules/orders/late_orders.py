"""Orders given while the system could not be reached. They are facts, so no shunting rule refuses them."""

from dataclasses import replace
from datetime import datetime, timedelta
from typing import Literal
from uuid import uuid4

from pydantic import Field, StrictBool

from operations.rules.act import End
from operations.rules.checks.securing import securing_shortfall
from operations.rules.duty.attendance import end_attendance
from operations.rules.duty.corrections import keeps_the_books
from operations.rules.duty.facts import Facts, Sighting, learning
from operations.rules.duty.observations import points_seen, power_seen, standing_seen
from operations.rules.errors import Forbidden, Malformed
from operations.rules.names import same_name
from operations.rules.orders.issuing import next_number
from operations.rules.shapes import Login, Metres, Name, Reason, Shape
from operations.rules.station import sentences
from operations.rules.station.contact_rail import rail_in_words
from operations.rules.station.desk import Desk, Subject, named
from operations.rules.station.requests import MOST_POINTS_IN_ORDER, Observation, PointSeen, StockSeen, TailOn
from operations.rules.station.state import Channel, Power, Securing, State
from operations.rules.text import Joined, Text
from operations.rules.words import STAGE_NAMES

OLDEST_DAYS = 366


class StockLeftAt(Shape):
    stock: Name
    track: Name
    secured: Securing
    length_m: Metres | None = Field(default=None, description="Needed for stock that is not on record.")
    end: End | None = Field(default=None, description="Needed if other stock is there: at which end of it this stands.")
    tail_on: TailOn = None
    collectors: StrictBool | None = Field(default=None, description="Left out, as recorded; a new train has them.")


class LateOrder(Shape):
    given_at: datetime = Field(description="With no offset, in the station's zone.")
    given_by: Login
    to: Login
    channel: Channel
    text: Reason = Field(description="The order as it was given.")
    outcome: Literal["done", "deviated", "cancelled", "declined"]
    points: dict[Name, PointSeen] = Field(default={}, max_length=MOST_POINTS_IN_ORDER, description="As they were left.")
    stock: StockLeftAt | None = None
    power: dict[Name, Power] = Field(default={}, max_length=MOST_POINTS_IN_ORDER, description="As they were left.")


def enter_late_order(desk: Desk, request: LateOrder) -> int:
    """It takes the next number, as a line added to a paper book would."""
    if not keeps_the_books(desk):
        raise Forbidden(Text("A late order is entered by the director of shunting or the station chief."))
    given_at = request.given_at if request.given_at.tzinfo else request.given_at.replace(tzinfo=desk.time_zone)
    if given_at > desk.now:
        raise Malformed({"given_at": Text("An order cannot have been given in the future.")})
    if given_at < desk.now - timedelta(days=OLDEST_DAYS):
        raise Malformed({"given_at": Text("That is more than a year ago. Check the date.")})
    people = desk.staff(given_by=request.given_by, to=request.to)
    points = points_seen(desk.layout, request.points)
    left = [sentences.points_standing(points)] if points else []
    power = power_seen(desk.layout, request.power)
    left += [rail_in_words(section, seen) for section, seen in power.items()]
    sightings = []
    if stock := request.stock:
        stock = _complete(desk, stock)
        standing = standing_seen(desk, stock.track, _as_seen(stock, request.to), "stock")
        sightings.append(Sighting(stock.track, standing, end=stock.end))
        left.append(sentences.stock_standing(stock.stock, stock.track, stock.secured, standing.tail_on))
    seen = {name: PointSeen(position=point.position, lock=point.lock) for name, point in points.items()}
    order = request.model_copy(update={"given_at": given_at, "points": seen, "stock": stock, "power": power})

    seq, number = desk.next_seq, next_number(desk)
    text = Text(
        "Entered late. Given at {time} by {issuer} to {recipient}: “{words}”. Outcome: {outcome}.",
        time=f"{given_at.astimezone(desk.time_zone):%d.%m.%Y %H:%M}",
        issuer=people["given_by"].name,
        recipient=people["to"].name,
        words=request.text.rstrip("."),
        outcome=STAGE_NAMES[request.outcome],
    )
    recorded = dict(desk.state.tracks)
    with learning(desk, Facts(points=points, stock=sightings, power=power, stale=True)) as lesson:
        lesson.contradicted += lesson.weakened
        lesson.words = Text(
            "Late order {number} contradicts the record. {report}", number=number, report=Joined(left, " ")
        )
        desk.log(
            "order.late",
            Joined([text, *left], " "),
            speaker=people["given_by"],
            subjects=[("order", str(number)), ("person", people["to"].login), *elements_of(order)],
            data={"number": number, "to_name": people["to"].name, "late": order.model_dump(mode="json")},
        )
        desk.records[-1] = replace(desk.records[-1], order=str(uuid4()))
    # Any change to the record has raised this alarm already.
    for seen_at in sightings if desk.state.tracks == recorded else ():
        if shortfall := securing_shortfall(desk.layout, desk.state, seen_at.track, seen_at.standing):
            desk.alarm("stock-unsecured", shortfall, ("stock", seen_at.standing.stock))
    if stock and request.outcome != "declined":
        # Nothing says whether that was before or after the driver was recorded with another train.
        why = Text("{name} has gone to train {stock}.", name=people["to"].name, stock=stock.stock)
        end_attendance(desk, people["to"].login, why, but=stock.stock)
    return seq


def elements_of(order: LateOrder) -> list[Subject]:
    stock = [("stock", order.stock.stock), ("track", order.stock.track)] if order.stock else []
    return [*(("point", point) for point in order.points), *stock, *(("power_section", one) for one in order.power)]


def outcome_as_observation(state: State, order: LateOrder) -> Observation:
    """Other stock on the track stays as it is recorded."""
    if not (left := order.stock):
        return Observation(power=order.power, points=order.points)
    listed = state.standing(left.track)
    here = next((i for i, one in enumerate(listed) if same_name(one.stock, left.stock) and not one.doubted), None)
    row = [
        StockSeen(
            stock=one.stock, length_m=one.length_m, secured=one.secured, tail_on=one.tail_on, collectors=one.collectors
        )
        for one in listed
        if not same_name(one.stock, left.stock)
    ]
    if left.length_m is None or (row and left.end is None and here is None and left.tail_on is None):
        raise Malformed({"stock.end": _which_end(left.track)})
    others = [one.stock for one in row]
    row.insert({"a": 0, "b": len(row), None: here or 0}[left.end], _as_seen(left, order.to))
    return Observation(power=order.power, points=order.points, tracks={left.track: row}, as_recorded=others)


def _as_seen(left: StockLeftAt, driver: str) -> StockSeen:
    said = left.model_dump(include={"stock", "length_m", "secured", "tail_on", "collectors"}, exclude_none=True)
    return StockSeen(**said, **({"attended_by": driver} if left.secured == "attended" else {}))


def _complete(desk: Desk, left: StockLeftAt) -> StockLeftAt:
    track = named(desk.layout.tracks, left.track, "stock.track").id
    known = desk.state.locate(left.stock)
    length = left.length_m or (known[1].length_m if known else None)
    if length is None:
        raise Malformed({"stock.length_m": Text("This train is not on record, so give its length.")})
    collectors = False if left.collectors is None and known and not known[1].collectors else left.collectors
    return left.model_copy(update={"track": track, "length_m": length, "collectors": collectors})


def _which_end(track: str) -> Text:
    return Text(
        "Other stock stands on track {track}, and no end was given. Record the track on the console.",
        track=track,
    )
