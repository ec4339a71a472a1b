"""One person's orders, wherever they are given."""

from django.db.models import QuerySet

from operations.journal.models import Head
from operations.people.models import Staff, Station
from operations.rules.station.changes import decode_state
from operations.rules.station.state import Order


def taking_part(order: Order) -> frozenset[str]:
    holds = order.holds
    return frozenset(party.login for party in (order.recipient, *holds.crew, holds.leader, holds.signaller) if party)


def postings_of(user: Staff) -> QuerySet[Station]:
    """An order goes only to a station's own staff, however many stations a person may read."""
    return Station.objects.filter(staff=user).order_by("name", "code")


def open_orders_of(user: Staff) -> list[tuple[Station, Order]]:
    heads = Head.objects.filter(station__staff=user).select_related("station")
    found = [(head.station, order) for head in heads for order in decode_state(head.state).open_orders()]
    return sorted((one for one in found if user.login in taking_part(one[1])), key=lambda one: one[1].issued_at)
