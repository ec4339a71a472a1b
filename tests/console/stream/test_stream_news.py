"""Which pages an entry makes look again."""

import pytest

from operations.console.stream.news import News, Progress, news_of
from operations.journal.models import Entry
from operations.orders import services as orders
from operations.orders.models import OrderRecord
from tests.stations import points_order, shunt_order


def latest(station, kind):
    entry = Entry.objects.filter(station=station, kind=kind).latest("seq")
    record = OrderRecord.objects.filter(pk=entry.order).first()
    return news_of(entry.seq, entry.kind, entry.data, record and record.body)


def confirmed(station, crew, body):
    order = orders.issue_order(station, crew.dispatcher, body)
    record = orders.find_order(crew.dispatcher, order.id)
    orders.repeat_order(record, getattr(crew, body["to"]), order.facts)
    orders.confirm_order(record, crew.dispatcher)
    return record


def test_a_routine_move_concerns_its_crew_and_a_stop_everybody(working, crew):
    record = confirmed(working, crew, shunt_order("0101", "П", "2А", assistant="driver2"))
    for kind in "order.issued", "order.repeated", "order.confirmed":
        assert (latest(working, kind).people, latest(working, kind).shown) == ({"driver", "driver2"}, True)
    assert not latest(working, "order.delivered").shown
    orders.cancel_order(record, crew.dispatcher, {"reason": "people on the track"})
    assert latest(working, "order.cancelled").people is None


def test_an_ordinary_arrival_concerns_only_its_driver(working, crew):
    record = confirmed(working, crew, shunt_order("0101", "П", "2А"))
    orders.report_order(record, crew.driver, {"track": "2А", "secured": "handbrake"})
    assert latest(working, "order.reported").people == {"driver"}


def test_points_and_posts_concern_everybody(working, crew):
    record = confirmed(working, crew, points_order({"3": "minus"}))
    orders.report_order(record, crew.pointsman, {"points": {"3": {"position": "minus", "lock": "latch"}}})
    assert latest(working, "order.reported").people is None
    assert latest(working, "post.taken").people is None


@pytest.mark.parametrize(
    ("news", "after"),
    [
        (News(6, frozenset({"driver"})), (6, 6, 6)),
        (News(6), (6, 6, 6)),
        (News(6, frozenset({"driver2"})), (6, 6, 3)),
        (News(6, frozenset(), shown=False), (6, 4, 3)),
        (News(7, frozenset(), shown=False), (7, 7, 7)),
        (News(5), (5, 4, 3)),
    ],
)
def test_only_an_entry_known_to_be_somebody_elses_is_passed_over(news, after):
    progress = Progress(5, 4, 3)
    progress.hear(news, "driver")
    assert progress == Progress(*after)


def test_a_heartbeat_covers_what_was_never_announced():
    progress = Progress(5, 4, 3)
    progress.reach(5)
    assert progress == Progress(5, 4, 3)
    progress.reach(6)
    assert progress == Progress(6, 6, 6)
