"""A station at work, with a journal of any length. Import it once Django is set up."""

from dataclasses import dataclass
from datetime import datetime, timedelta
from itertools import cycle, islice
from uuid import uuid4

from django.db import connection, transaction
from django.utils import timezone

from operations.acts import services as acts
from operations.acts.commands import look
from operations.history.past import state_after
from operations.journal import clock
from operations.journal.encoding import Sealed, entry_hash
from operations.journal.index import extend_index
from operations.journal.models import Entry
from operations.journal.services import lock_head, read_head
from operations.orders import services as orders
from operations.orders.models import OrderRecord
from operations.people.models import Staff, Station
from operations.people.services import create_staff, create_station
from operations.rules.act.layout import Layout
from operations.rules.station.paths import candidate_paths
from tests.layouts import big_yard
from tests.stations import as_the_act_locks, normal_positions, shunt_order, train

ROLES = ("admin", "station_chief", "dispatcher", "pointsman", "driver")
STOCK = "0101"
ENTRY_EVERY = timedelta(seconds=10)
ORDER_COLUMNS = ("id", "station_id", "number", "seq", "state", "recipient", "issued_at", "body")


@dataclass(frozen=True)
class Yard:
    """Train 0101 stands on `tracks[0]`, with the points laid for `tracks[1]`. Every other road holds a train."""

    station: Station
    people: dict[str, Staff]
    tracks: tuple[str, str]
    opened: datetime

    def order(self, leg: int) -> dict[str, object]:
        """The body of the train's next move: out on even legs, back on odd ones."""
        return shunt_order(STOCK, self.tracks[leg % 2], self.tracks[1 - leg % 2], to=self.people["driver"].login)


def open_yard(code: str, points: int = 12, room_for_entries: int = 0) -> Yard:
    """It opens long enough ago for `fill` to write so many entries, and still end in the past."""
    opened = timezone.now() - ENTRY_EVERY * room_for_entries - timedelta(hours=1)
    station, content = create_station(code, code), big_yard(points) | {"name": code}  # no two share a cached layout
    people = {role: create_staff(f"{code}-{role}", role, [role], [station]) for role in ROLES}
    with clock.stopped_at(opened):
        version = acts.draft_act(station, people["station_chief"], content).version
        acts.submit_act(station, people["station_chief"], version)
        acts.approve_act(station, people["admin"], version, {})
        for post in content["posts"]:
            orders.take_post(
                station, people["pointsman" if post["kind"] == "points" else "dispatcher"], {"post": post["id"]}
            )
        desk = look(station)
        lead, *roads = _roads(desk.layout)
        ways = (way for road in roads for way in candidate_paths(desk.layout, desk.state, lead, road))
        way = next(way for way in ways if len(way.points) == 5)
        stabled = {road: [train(f"2{number:03}")] for number, road in enumerate(roads) if road != way.tracks[-1]}
        seen = {
            "points": normal_positions(content) | as_the_act_locks(content, way.points),
            "tracks": stabled | {lead: [train(STOCK)]},
        }
        orders.record_observation(station, people["dispatcher"], seen)
    return Yard(station, people, (lead, way.tracks[-1]), opened)


def fill(yard: Yard, entries: int) -> None:
    """Bring the journal up to about so many entries, by copying one real round trip with new ids, times and hashes."""
    station = yard.station
    with transaction.atomic():
        head = lock_head(station)
        at = Entry.objects.get(station=station, seq=head.seq).at
        # The first trip differs from every later one, since it starts the day's numbers.
        _round_trip(yard, at)
        start = lock_head(station).seq
        records = _round_trip(yard, at)
        head = lock_head(station)
        rows = Entry.objects.filter(station=station, seq__gt=start).order_by("seq").values_list(*Sealed._fields)
        pattern = [Sealed(*row) for row in rows]
        copies = []
        # Only to save time: `depot verify` checks the same links.
        connection.cursor().execute("SET CONSTRAINTS ALL IMMEDIATE; ALTER TABLE journal_entry DISABLE TRIGGER gapless")
        columns = ", ".join(f'"{name}"' for name in ("station_id", *Sealed._fields, "hash"))
        with connection.cursor() as cursor, cursor.copy(f"COPY journal_entry ({columns}) FROM STDIN") as copy:
            for model in islice(cycle(pattern), max(entries - head.seq, 0) // len(pattern) * len(pattern)):
                at += ENTRY_EVERY
                old = str(model.order)
                if model.kind == "order.issued":
                    new, record = str(uuid4()), records[old]
                    body = record.body.replace(old, new)
                    copies.append((new, station.pk, record.number, head.seq + 1, "done", record.recipient, at, body))
                data = model.data.replace(old, new)
                entry = model._replace(seq=head.seq + 1, at=at, order=new, data=data, prev=head.hash)
                head.seq, head.hash = entry.seq, entry_hash(station.code, entry)
                copy.write_row((station.pk, *entry, head.hash))
        with connection.cursor() as cursor:
            with cursor.copy(f"COPY orders_orderrecord ({', '.join(ORDER_COLUMNS)}) FROM STDIN") as copy:
                for row in copies:
                    copy.write_row(row)
            cursor.execute("ALTER TABLE journal_entry ENABLE TRIGGER gapless")
            if copies:
                cursor.execute(
                    "UPDATE journal_head SET seq = %s, hash = %s WHERE station_id = %s",
                    [head.seq, head.hash, station.pk],
                )
    with connection.cursor() as cursor:
        cursor.execute("VACUUM ANALYZE journal_entry, orders_orderrecord")


def catch_up(yard: Yard) -> None:
    """Do at once what the worker does in short turns: the search index and the snapshots."""
    while extend_index(yard.station, 100):
        continue
    state_after(yard.station, read_head(yard.station).seq)


def _roads(layout: Layout) -> list[str]:
    return [track.id for track in layout.tracks.values() if not track.link]


def _round_trip(yard: Yard, at: datetime) -> dict[str, OrderRecord]:
    director, driver, records = yard.people["dispatcher"], yard.people["driver"], {}
    with clock.stopped_at(at):
        for leg in range(2):
            order = orders.issue_order(yard.station, director, yard.order(leg))
            record = orders.find_order(director, order.id)
            orders.repeat_order(record, driver, order.facts)
            orders.confirm_order(record, director)
            orders.report_order(record, driver, {"track": yard.tracks[1 - leg], "secured": "handbrake"})
            records[order.id] = orders.find_order(director, order.id)
    return records
