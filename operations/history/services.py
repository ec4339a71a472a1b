"""Adding to the record of the past: corrections and late orders."""

from datetime import UTC

from django.http import Http404
from pydantic import Field

from operations.acts.commands import run_command
from operations.history.past import find_entry
from operations.journal.encoding import subject
from operations.journal.models import Entry
from operations.journal.search import Search
from operations.orders.commands import Command, on_duty
from operations.people.models import Staff, Station
from operations.rules.act import End
from operations.rules.duty import corrections
from operations.rules.duty.observations import record_observation
from operations.rules.errors import Forbidden, Malformed
from operations.rules.names import same_name
from operations.rules.orders import late_orders
from operations.rules.shapes import Shape, parse
from operations.rules.station.desk import Desk, subjects_of
from operations.rules.station.state import State
from operations.rules.text import Text
from operations.web.problems import Problem

NEWER_SHOWN = 10

_enter_late_order = Command(late_orders.LateOrder, late_orders.enter_late_order)


class OutcomeRequest(Shape):
    despite: int = Field(default=0, ge=0, description="The latest newer entry that you have read and overrule.")
    end: End | None = Field(default=None, description="At which end of other stock it stands, if that was not said.")


def correct(station: Station, user: Staff, seq: int, body: object) -> Entry:
    entry, request = find_entry(station, seq), parse(corrections.Correction, body)
    about = tuple((kind, name) for kind, _, name in (one.partition(":") for one in entry.subjects))
    order = str(entry.order) if entry.order else None
    cited = corrections.Cited(seq, entry.actor, about, order, entry.details.get("number"))
    return find_entry(
        station, run_command(station, user, lambda desk, _: corrections.correct_entry(desk, cited, request))
    )


def enter_late_order(station: Station, user: Staff, body: object) -> Entry:
    return find_entry(station, _enter_late_order(station, user, body))


def late_order_in(entry: Entry) -> late_orders.LateOrder:
    if entry.kind != "order.late":
        raise Http404
    return late_orders.LateOrder.model_validate(entry.details["late"])


def newer_than(station: Station, state: State, entry: Entry) -> list[Entry]:
    """What has been written about a late order's points and stock since it was given, newest first."""
    order = late_order_in(entry)
    about = [subject(*element) for element in late_orders.elements_of(order)]
    if not about:
        return []
    found = Search(station, since=order.given_at.astimezone(UTC), subjects=[about]).first(1000, newest=True)
    # A late order's alarms only repeat it, and are written at the same instant.
    late = Entry.objects.filter(station=station, kind="order.late", at__in={one.at for one in found})
    echoes = {("alarm.raised", at) for at in late.values_list("at", flat=True)}
    found = [one for one in found if one.seq != entry.seq and (one.kind, one.at) not in echoes]
    newer = {one.seq: one for one in found if _tells_of_later(one, order)}
    # An order that is still open speaks for the present, however long ago it was given.
    held = [one.id for one in state.open_orders() if {subject(*each) for each in subjects_of(one)} & set(about)]
    newer |= {one.seq: one for one in Entry.objects.filter(station=station, order__in=held, kind="order.issued")}
    return [newer[seq] for seq in sorted(newer, reverse=True)[:NEWER_SHOWN]]


def alarms_of(entry: Entry) -> list[Entry]:
    """Those that a late order raised as it was entered."""
    same_step = Entry.objects.filter(station=entry.station, at=entry.at, seq__gt=entry.seq)
    return list(same_step.filter(kind="alarm.raised").order_by("seq"))


def lacks_an_end(state: State, order: late_orders.LateOrder) -> bool:
    """Whether the train joins other stock, and nobody has said at which end."""
    if (left := order.stock) is None or left.end or left.tail_on not in (None, left.track):
        return False
    row = state.standing(left.track)
    own = [one for one in row if same_name(one.stock, left.stock)]
    return len(own) < len(row) and all(one.doubted for one in own)


def record_outcome(station: Station, user: Staff, seq: int, body: object) -> Entry:
    """Record how a late order left things as an observation of how they stand now."""
    entry = find_entry(station, seq)
    order, request = late_order_in(entry), parse(OutcomeRequest, body)
    if request.end and order.stock and not order.stock.end:
        order = order.model_copy(update={"stock": order.stock.model_copy(update={"end": request.end})})

    def command(desk: Desk) -> int:
        if not desk.directs(desk.actor):
            raise Forbidden(Text("Only the director of shunting may do this."))
        if not late_orders.elements_of(order):
            raise Malformed({"body": Text("This order does not say how any point or train was left.")})
        newer = newer_than(station, desk.state, entry)
        if newer and newer[0].seq > request.despite:
            text = Text("Entry {seq} is newer than this order. Read it before overruling it.", seq=newer[0].seq)
            raise Problem(409, text)
        observed = desk.next_seq
        record_observation(desk, late_orders.outcome_as_observation(desk.state, order))
        return observed

    return find_entry(station, on_duty(station, user, command))


def _tells_of_later(entry: Entry, order: late_orders.LateOrder) -> bool:
    if entry.kind == "order.late":
        return late_order_in(entry).given_at >= order.given_at
    return entry.kind not in ("refused", "alarm.acknowledged")
