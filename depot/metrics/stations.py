"""Each station's figures, read from its state when Prometheus asks."""

from collections.abc import Iterator
from contextlib import suppress
from datetime import datetime

from prometheus_client.core import GaugeMetricFamily

from operations.evidence.checkpoints import checkpoints_now, refusal_path
from operations.evidence.standalone import Fault, read_checkpoint
from operations.journal import clock
from operations.journal.models import Head
from operations.rules.station.changes import decode_state

FIGURES = {
    "open_orders": "Orders that have not ended.",
    "overdue_orders": "Open orders past their deadline.",
    "undelivered_orders": "Open orders that the worker has not yet delivered.",
    "alarms": "Alarms not yet acknowledged.",
    "journal_entries": "The length of the journal.",
    "unsigned_entries": "Entries past the last checkpoint that can be read.",
    "checkpoint_age_seconds": "Since the last checkpoint. A journal that does not grow gets no new one.",
    "checkpoint_refused": "1 if the journal once failed to follow from its checkpoint.",
}


def collect() -> Iterator[GaugeMetricFamily]:
    gauges = {name: GaugeMetricFamily(f"depot_{name}", words, labels=["station"]) for name, words in FIGURES.items()}
    now = clock.now()
    for code, length, stored in Head.objects.values_list("station__code", "seq", "state"):
        state = decode_state(stored)
        orders = state.orders.values()
        figures = {
            "open_orders": len(orders),
            "overdue_orders": sum(bool(one.escalation or (one.due_at and one.due_at <= now)) for one in orders),
            "undelivered_orders": sum(not one.delivered for one in orders),
            "alarms": len(state.alarms),
            "journal_entries": length,
            **_signing(code, length, now),
        }
        for name, figure in figures.items():
            gauges[name].add_metric([code], figure)
    yield from gauges.values()


def _signing(code: str, length: int, now: datetime) -> dict[str, float]:
    figures: dict[str, float] = {"unsigned_entries": length}
    with suppress(OSError, Fault, ValueError):
        figures["checkpoint_refused"] = refusal_path(code).exists()
        last = read_checkpoint(checkpoints_now(code).last, code)
        figures["unsigned_entries"] = max(length - last["seq"], 0)
        figures["checkpoint_age_seconds"] = (now - datetime.fromisoformat(last["at"])).total_seconds()
    return figures
