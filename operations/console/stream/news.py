"""Whom a new entry concerns, so that only the pages that it changes are drawn again. In doubt, it is everybody."""

import json
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from psycopg import AsyncConnection

from operations.console.phone.cards import concerned
from operations.rules.station.changes import decode_order

# Any more than this, and the gap in the numbers counts as news for everybody.
MOST_AT_ONCE = 50
UNSEEN = "order.delivered"
ROUTINE = [UNSEEN, "order.seen", "order.issued", "order.repeated", "order.confirmed", "order.reported", "order.cleared"]
# No page for the track shows these parts of the state. Points are not among them: they protect sites.
_OUT_OF_SIGHT = {"orders", "tracks", "period", "last_number", "stock_seq", "due_back"}
_NEW_ENTRIES = """
    SELECT entry.station_id, entry.seq, entry.kind, CASE WHEN record.id IS NOT NULL THEN entry.data END, record.body
    FROM unnest(%s::bigint[], %s::bigint[]) AS known (station, seq)
    CROSS JOIN LATERAL (
        SELECT * FROM journal_entry WHERE station_id = known.station AND seq > known.seq ORDER BY seq DESC LIMIT %s
    ) AS entry
    LEFT JOIN orders_orderrecord AS record ON record.id = entry."order" AND entry.kind = ANY(%s)
    ORDER BY entry.seq
"""


@dataclass(frozen=True, slots=True)
class News:
    """`people` are the logins whose own work it touches; None stands for everybody."""

    seq: int
    people: frozenset[str] | None = None
    shown: bool = True


@dataclass
class Progress:
    """The latest entry; the latest that a console shows; and the latest that may concern this person."""

    seq: int = 0
    shown_seq: int = 0
    own_seq: int = 0

    def reach(self, seq: int) -> None:
        """Entries that nobody has read may hold anything."""
        if seq != self.seq:
            self.seq = self.shown_seq = self.own_seq = seq

    def hear(self, news: News, login: str) -> None:
        if news.seq > self.seq + 1:
            self.reach(news.seq)
        elif news.seq > self.seq:
            self.seq = news.seq
            if news.shown:
                self.shown_seq = news.seq
            if news.people is None or login in news.people:
                self.own_seq = news.seq


def news_of(seq: int, kind: str, data: str | None, order_body: str | None) -> News:
    if kind not in ROUTINE or data is None or order_body is None:
        return News(seq)
    order, changes = decode_order(order_body), json.loads(data).get("changes", {})
    # A train that was stopped, or went astray, may stand across a gap, which changes how the contact rail is.
    troubled = order.must_stop or order.endangered or order.state in ("cancelled", "deviated")
    if troubled or changes.keys() - _OUT_OF_SIGHT or changes.get("orders", {}).keys() - {order.id}:
        return News(seq)
    if kind in (UNSEEN, "order.seen"):
        return News(seq, frozenset(), shown=changes != {"orders": {order.id: {"delivered": True}}})
    return News(seq, concerned(order))


async def read_news(database: AsyncConnection[Any], known: Mapping[int, int]) -> dict[int, list[News]]:
    """By station, what follows the entry `known`, oldest first."""
    rows = await database.execute(_NEW_ENTRIES, [list(known), list(known.values()), MOST_AT_ONCE, ROUTINE])
    found: dict[int, list[News]] = {}
    for station, *entry in await rows.fetchall():
        found.setdefault(station, []).append(news_of(*entry))
    return found
