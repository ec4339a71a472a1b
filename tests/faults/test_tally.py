"""The drills' counting finds each kind of harm."""

import pytest

from deploy.drill.tally import Ledger, tally

LEDGER = Ledger(
    steps=[("a", "order.issued"), ("a", "order.repeated"), ("b", "order.issued"), ("b", "order.cancelled")],
    numbers={"a": 1, "b": 2},
    neglected={"b"},
)


def entry(order, kind, at="2030-01-02T00:00:00Z", **data):
    return {"order": order, "kind": kind, "at": at, "data": data}


SOUND = {
    "issued": entry("a", "order.issued", number=1),
    "delivered": entry("a", "order.delivered", to="pointsman"),
    "repeated": entry("a", "order.repeated"),
    "second": entry("b", "order.issued", number=2),
    "second delivered": entry("b", "order.delivered", to="pointsman"),
    "overdue": entry("b", "order.overdue", step="repeat"),
    "director": entry("b", "order.escalated", step="repeat", to="director"),
    "chief": entry("b", "order.escalated", step="repeat", to="station_chief"),
    "cancelled": entry("b", "order.cancelled"),
}


@pytest.mark.parametrize(
    ("changes", "harm"),
    [
        ({}, []),
        ({"repeated": None}, ["steps lost"]),
        ({"again": SOUND["repeated"]}, ["steps doubled"]),
        ({"cancelled": None, "again": SOUND["repeated"]}, ["steps lost", "steps doubled"]),
        ({"again": entry("c", "order.issued", number=3)}, ["steps doubled"]),
        ({"again": entry(None, "refused")}, ["steps doubled"]),
        ({"delivered": None}, ["deliveries lost"]),
        ({"again": SOUND["delivered"]}, ["deliveries doubled"]),
        ({"overdue": None}, ["reminders lost"]),
        ({"chief": SOUND["director"]}, ["reminders lost", "reminders doubled"]),
        ({"repeated": entry("a", "order.repeated", "2030-01-02T00:00:02Z")}, ["reminders lost"]),
        ({"second": entry("b", "order.issued", number=3)}, ["numbers skipped", "numbers changed"]),
        ({"second": entry("b", "order.issued", "2030-01-01T23:59:00Z", number=2)}, []),
        (
            {"second": entry("b", "order.issued", "2030-01-01T23:59:00Z", number=1)},
            ["numbers repeated", "numbers changed"],
        ),
        ({"second": entry("b", "order.issued", "2030-01-03T00:00:00Z", number=2)}, ["numbers skipped"]),
    ],
)
def test_a_journal_that_departs_from_the_ledger_is_counted(changes, harm):
    assert tally(LEDGER, [found for found in (SOUND | changes).values() if found]) == dict.fromkeys(harm, 1)
