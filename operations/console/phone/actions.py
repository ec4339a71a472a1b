"""What the page's buttons do. A phone resends, so each looks under the station's lock whether it is already done."""

import json
from collections.abc import Callable
from uuid import UUID

from django.http import Http404

from operations.console.books.phone import PHONE_ACTIONS, press
from operations.console.kinds import read_repeat, read_report
from operations.console.phone.entries import Typed
from operations.journal.models import Entry
from operations.orders import services
from operations.orders.models import OrderRecord
from operations.people.models import Staff, Station
from operations.rules.errors import Forbidden, Malformed
from operations.rules.orders import reports, steps
from operations.rules.orders.shunt import reports as shunt_reports
from operations.rules.station.desk import Desk
from operations.rules.station.state import Order
from operations.rules.text import Text
from operations.shift.services import restore_point
from operations.web import prepared

_LONGEST_SEQ = 18
_SAID_SINCE = """SELECT data FROM journal_entry WHERE "order" = %s AND seq > %s AND kind <> 'order.repeated'"""


def act(station: Station, user: Staff, typed: Typed) -> None:
    match typed.text("do"):
        case "take":
            services.take_post_by_sheet(station, user, {"post": typed.text("post")})
        case "leave":
            services.leave_post(station, user, {"post": typed.text("post")})
        case "repeat":
            _step(station, user, typed, _repeat)
        case "report":
            _step(station, user, typed, _report)
        case "decline":
            _step(station, user, typed, _decline)
        case "cleared":
            _step(station, user, typed, _cleared)
        case "word":
            services.give_word(_record(station, user, typed), user)
        case "restore":
            restore_point(station, user, {"point": typed.text("point"), "note": typed.text("note") or None})
        case action if action in PHONE_ACTIONS:
            press(station, user, action, typed.form)
        case _:
            raise Malformed({"do": Text("The page is out of date. Reload it.")})


def _record(station: Station, user: Staff, typed: Typed) -> OrderRecord:
    try:
        record = services.find_order(user, UUID(typed.block))
    except ValueError:
        raise Http404 from None
    if record.station_id != station.pk:
        raise Http404
    return record


def _step(station: Station, user: Staff, typed: Typed, step: Callable[[Desk, Order, Typed], Order]) -> None:
    record = _record(station, user, typed)
    if record.recipient != user.login and not (step is _report and user.login in record.order.former_holders):
        raise Forbidden(Text("This order was given to someone else."))

    services.order_step(record, user, lambda desk, order: step(desk, order, typed))


def _require_open(order: Order) -> None:
    if not order.is_open:
        message = Text("Order {number} had already ended, so nothing more was recorded.", number=order.number)
        raise Malformed({"block": message})


def _repeat(desk: Desk, order: Order, typed: Typed) -> Order:
    _require_open(order)
    if order.state != "issued":
        return order
    said = read_repeat(order, typed)
    return order if _already_said(order, said, typed) else steps.repeat_order(desk, order, said)


def _report(desk: Desk, order: Order, typed: Typed) -> Order:
    """One that crosses with its order's end or a handover still goes to the rules: something may have moved."""
    said = read_report(order, typed)
    own = order.recipient.login == desk.person.login
    if own and order.awaited_step != "report" and _already_said(order, said, typed):
        _require_open(order)
        return order
    return reports.report_order(desk, order, said)


def _cleared(desk: Desk, order: Order, typed: Typed) -> Order:
    point = typed.text("point")
    if any(entry.details["point"] == point for entry in Entry.objects.filter(order=order.id, kind="order.cleared")):
        _require_open(order)
        return order
    return shunt_reports.report_cleared(desk, order, {"point": point})


def _decline(desk: Desk, order: Order, typed: Typed) -> Order:
    _require_open(order)
    if order.state == "cancelling":
        return order
    if not (reasons := [reason for name in ("cause", "reason") if (reason := typed.text(name))]):
        raise Malformed({"reason": Text("Choose a reason, or write one.")})
    return steps.decline_order(desk, order, {"reason": ": ".join(reasons)})


def _already_said(order: Order, said: object, typed: Typed) -> bool:
    """Only the journal tells a resend from a new repeat or report."""
    shown = typed.text("seq")
    if not shown.isdecimal() or len(shown) > _LONGEST_SEQ:
        return False
    return any(json.loads(data).get("said") == said for (data,) in prepared.run(_SAID_SINCE, order.id, int(shown)))
