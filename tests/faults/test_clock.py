"""Deadlines of orders that are open when the clock steps back."""

from datetime import timedelta

import pytest
from django.utils import timezone

from operations.journal import clock
from operations.journal.models import Entry
from operations.orders import services, tasks
from operations.orders.models import OrderRecord
from tests.stations import points_order

ALLOWANCE = timedelta(seconds=60)


@pytest.mark.parametrize("escalations", [0, 1])
def test_a_reminder_does_not_wait_for_the_clock_to_catch_up(working, crew, escalations):
    before_step = timezone.now() + timedelta(hours=1)
    with clock.stopped_at(before_step):
        services.issue_order(working, crew.dispatcher, points_order({"3": "minus"}))
    with clock.stopped_at(before_step + ALLOWANCE * escalations):
        services.attend_to(working)
    tasks.sweep()
    tasks.sweep()
    record, retimed = OrderRecord.objects.get(), Entry.objects.get(kind="order.retimed")
    assert record.attend_at == record.order.due_at == retimed.at + ALLOWANCE
    assert record.order.escalation == escalations


def test_servers_whose_clocks_differ_a_little_move_no_deadline(working, crew):
    order = services.issue_order(working, crew.dispatcher, points_order({"3": "minus"}))
    with clock.stopped_at(order.issued_at - timedelta(seconds=2)):
        services.attend_to(working)
    assert OrderRecord.objects.get().order.due_at == order.due_at
