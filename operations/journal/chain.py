"""Walking a station's chain of hashes, quickly and a batch at a time."""

from collections.abc import Iterator
from hashlib import sha256
from typing import NamedTuple

import psycopg
from django.db import connection
from psycopg.pq import Format

from operations.journal.encoding import GENESIS, VERSION
from operations.people.models import Station

BATCH = 1000
# The fields of encoding.entry_hash in its order, spelt by the server, and then the stored hash.
# A time before our era, or an array with a NULL or a second dimension, must not read like an honest one.
_SPELT = """
SELECT encoding::text, %(code)s::text, seq::text,
    coalesce(to_char(at AT TIME ZONE 'UTC', 'YYYY-MM-DD"T"HH24:MI:SS.US"+00:00"'), '')
        || CASE WHEN at < '0001-01-01 00:00+00' THEN ' BC' ELSE '' END,
    kind, actor, actor_name, speaker, speaker_name, coalesce("order"::text, ''),
    CASE WHEN array_ndims(subjects) > 1 THEN subjects::text ELSE array_to_string(subjects, E'\\n', 'NULL') END,
    text, data, prev, hash
FROM journal_entry e WHERE station_id = %(station)s AND e.seq > %(after)s AND e.seq <= %(until)s ORDER BY e.seq
"""
SEQ, DATA, PREV, HASH = 2, 12, 13, 14

Row = tuple[bytes, ...]


class Broken(Exception):
    """The first thing found wrong, and the entry at which it shows."""

    def __init__(self, seq: int | None, fault: str) -> None:
        super().__init__(fault if seq is None else f"entry {seq}: {fault}")
        self.seq = seq


class Link(NamedTuple):
    seq: int = 0
    hash: str = GENESIS


def spelt_rows(station: Station, after: int, until: int) -> list[Row]:
    """Entries as the bytes that their hashes cover. Decoding them only to encode them again would double the work."""
    connection.ensure_connection()
    with connection.wrap_database_errors, psycopg.Cursor(connection.connection) as cursor:
        as_bytes = cursor.adapters.get_loader(cursor.adapters.types["bytea"].oid, Format.BINARY)
        assert as_bytes
        for kind in "text", "varchar":
            cursor.adapters.register_loader(kind, as_bytes)
        values = {"code": station.code, "station": station.pk, "after": after, "until": until}
        return cursor.execute(_SPELT, values, binary=True).fetchall()


def walk(station: Station, start: Link, until: int) -> Iterator[list[Row]]:
    """The entries after `start`, each found to follow the one before and to match its hash. Raises Broken."""
    seq, prev, encoding = start.seq, start.hash.encode(), b"%d" % VERSION
    while seq < until:
        last = min(seq + BATCH, until)
        rows = spelt_rows(station, seq, last)
        for row in rows:
            seq += 1
            if int(row[SEQ]) != seq:
                raise Broken(seq, f"it is missing; entry {int(row[SEQ])} stands in its place")
            if row[0] != encoding:
                raise Broken(seq, f"its encoding, {int(row[0])}, is unknown to this version")
            if row[PREV] != prev:
                raise Broken(seq, "it does not link to the entry before it")
            prev = row[HASH]
            if sha256(b"\0".join(row[:HASH])).hexdigest().encode() != prev:
                raise Broken(seq, "its content does not match its hash")
        if seq < last:
            raise Broken(seq + 1, f"it is missing; the head counts {until} entries")
        yield rows
