"""Trains whose attendant has gone to another station, or off the staff.

No command enters another station. What that station has yet to learn is in PostgreSQL, and it learns it under its own
lock: at once if that is free, and otherwise by the sweep.
"""

from collections.abc import Collection, Iterator

from operations.orders.models import Departure
from operations.people.models import Station
from operations.rules.duty.attendance import at_work, end_attendance, end_attendance_of_leavers
from operations.rules.station.changes import decode_state
from operations.rules.station.desk import Desk
from operations.rules.station.state import State
from operations.rules.text import Text
from operations.web import prepared

# Whoever starts work here has come back, so word of an earlier departure is out of date.
_COME_BACK = "DELETE FROM orders_departure WHERE station_id = %s AND login = %s"
_DEPART = """
    INSERT INTO orders_departure (station_id, login, name, stock, place)
    SELECT station_id, %s, %s, %s, %s FROM journal_head WHERE station_id <> %s AND %s::text = ANY(attendants)
    RETURNING station_id
"""
_DEPARTURES = f"""
    SELECT {prepared.columns(Departure, "departure")} FROM orders_departure departure WHERE station_id = %s ORDER BY id
"""
_UNAWARE = """
    SELECT station_id FROM orders_departure
    UNION SELECT head.station_id FROM journal_head head, unnest(attendants) attendant WHERE NOT EXISTS (
        SELECT FROM people_staff staff JOIN people_staff_stations posting ON posting.staff_id = staff.id
        WHERE login = attendant AND posting.station_id = head.station_id AND is_active AND 'driver' = ANY(roles)
    )
"""
_ELSEWHERE = """
    SELECT station.name, head.state FROM journal_head head JOIN people_station station ON station.id = head.station_id
    WHERE head.station_id <> %s AND attendants && %s::text[]
"""


def note_departures(station: Station, desk: Desk) -> set[int]:
    """For those who have just started work on a train here. Returns the stations where they attend another."""
    started = (one.order for one in desk.records if one.kind in ("order.confirmed", "order.reported_early"))
    left: set[int] = set()
    for order in (desk.changed_orders[order_id] for order_id in started if order_id):
        for who in at_work(order):
            here, departure = (station.pk, who.login), (who.login, who.name, order.holds.stock, station.name)
            prepared.write(_COME_BACK, *here)
            left.update(other for (other,) in prepared.write_now(_DEPART, *departure, *here))
    return left


def stations_unaware() -> set[int]:
    return {station for (station,) in prepared.run(_UNAWARE)}


def end_lapsed_attendance(station: Station, desk: Desk) -> None:
    for row in prepared.run(_DEPARTURES, station.pk):
        departure = prepared.loaded(Departure, row)
        why = Text(
            "{name} has gone to train {stock} at the station “{station}”.",
            name=departure.name,
            stock=departure.stock,
            station=departure.place,
        )
        end_attendance(desk, departure.login, why)
        departure.delete()
    end_attendance_of_leavers(desk)


def attending_elsewhere(station: Station, logins: Collection[str]) -> Iterator[tuple[str, State]]:
    """The name and state of each other station where one of these people attends a train."""
    return ((name, decode_state(state)) for name, state in prepared.run(_ELSEWHERE, station.pk, list(logins)))
