"""Counts what the clients were told against what the journal holds. It shares no code with the product."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from datetime import date, datetime, timedelta
from typing import Any

Entry = dict[str, Any]

REPEAT_WITHIN_S = 1
STEP_KINDS = {"order.issued", "order.repeated", "order.confirmed", "order.reported", "order.cancelled"}
DELIVERED, OVERDUE = ("order.delivered", None, None), ("order.overdue", "repeat", None)
ESCALATIONS = [("order.escalated", "repeat", "director"), ("order.escalated", "repeat", "station_chief")]


@dataclass
class Ledger:
    """One station's clients' own record. They resend until they are answered, so it lacks no step."""

    steps: list[tuple[str, str]] = field(default_factory=list)  # the order's id, and the journal kind owed
    numbers: dict[str, int] = field(default_factory=dict)
    neglected: set[str] = field(default_factory=set)  # left unanswered, to go as far as the station chief


def tally(ledger: Ledger, journal: list[Entry]) -> Counter[str]:
    """Each kind of harm that was done, and how often: empty if none was."""
    told = Counter(ledger.steps)
    written = Counter((entry["order"], entry["kind"]) for entry in journal if entry["kind"] in STEP_KINDS)
    # No client breaks a rule, so a refusal is a step that was tried for a second time.
    refused = sum(entry["kind"] == "refused" for entry in journal)
    harm = Counter({"steps lost": (told - written).total(), "steps doubled": (written - told).total() + refused})
    by_order = defaultdict(list)
    for entry in journal:
        by_order[entry["order"]].append(entry)
    for order in ledger.numbers:
        harm.update(_reminder_faults(by_order[order], neglected=order in ledger.neglected))
    harm.update(_number_faults(ledger, (entry for entry in journal if entry["kind"] == "order.issued")))
    return +harm


def _reminder_faults(entries: list[Entry], *, neglected: bool) -> Iterator[str]:
    found = Counter(
        DELIVERED if entry["kind"] == DELIVERED[0] else (entry["kind"], entry["data"]["step"], entry["data"].get("to"))
        for entry in entries
        if entry["kind"] in ("order.delivered", "order.overdue", "order.escalated")
    )
    owed = [DELIVERED, *([OVERDUE, *ESCALATIONS] if neglected else [OVERDUE] if _repeated_late(entries) else [])]
    for reminder in {*owed, *found}:
        name = "deliveries" if reminder == DELIVERED else "reminders"
        yield from [f"{name} doubled"] * (found[reminder] - 1) if found[reminder] else [f"{name} lost"]


def _repeated_late(entries: list[Entry]) -> bool:
    times = {entry["kind"]: datetime.fromisoformat(entry["at"]) for entry in entries}
    if not {"order.issued", "order.repeated"} <= times.keys():
        return False
    # Strictly later, because the API rounds times.
    return times["order.repeated"] - times["order.issued"] > timedelta(seconds=REPEAT_WITHIN_S, milliseconds=1)


def _number_faults(ledger: Ledger, issued: Iterable[Entry]) -> Iterator[str]:
    """Numbers start again only on a day that the station has not seen before. The drills' stations keep UTC."""
    latest_day, last = date.min, 0
    for entry in issued:
        day, number = datetime.fromisoformat(entry["at"]).date(), entry["data"]["number"]
        if day > latest_day:
            latest_day, last = day, 0
        if number != last + 1:
            yield "numbers skipped" if number > last else "numbers repeated"
        if ledger.numbers.get(entry["order"], number) != number:
            yield "numbers changed"
        last = number
