import pytest
from django.db import connection
from django.test import Client
from django.test.utils import CaptureQueriesContext

from operations.orders import services
from operations.people.services import issue_token
from operations.rules.station.paths import candidate_paths
from tests.layouts import big_yard
from tests.shift import Shift
from tests.stations import shunt_order, train

# Sign-in, access, the lock, the people named, and one statement for all that is written.
# A move also claims its crew at issue, and looks for their other moves then and at confirmation.
QUERIES = {"issue": 7, "repeat": 4, "confirm": 6, "report": 4}


@pytest.mark.parametrize(("points", "entries"), [(8, 0), (120, 0), (8, 300)])
def test_an_order_step_makes_the_same_few_queries_at_any_size(open_station, crew, points, entries):
    content = big_yard(points)
    station, paper = open_station(content), Shift(content)
    roads = [track.id for track in paper.layout.tracks.values() if not track.link]
    ways = (way for road in roads for way in candidate_paths(paper.layout, paper.state, roads[0], road))
    way = max(ways, key=lambda way: len(way.points))
    seen = {"points": paper.locked(way.points), "tracks": {roads[0]: [train()]}}
    for _ in range(entries + 1):
        services.record_observation(station, crew.dispatcher, seen)
    client = Client(headers={"Authorization": f"Bearer {issue_token(crew.dispatcher)[1]}"})
    drivers = Client(headers={"Authorization": f"Bearer {issue_token(crew.driver)[1]}"})
    counts = {}

    def post(step, path, body):
        with CaptureQueriesContext(connection) as queries:
            # The driver's own repeat also writes that he has seen the order.
            sender = drivers if step == "repeat" else client
            response = sender.post(f"/api/v1/{path}", body, content_type="application/json")
        assert response.status_code < 300, response.json()
        counts[step] = sum("SAVEPOINT" not in query["sql"] for query in queries)
        return response.json()

    order = post("issue", "stations/north/orders/", shunt_order("0101", roads[0], way.tracks[-1], for_service=True))
    for step, body in {
        "repeat": order["facts"],
        "confirm": {},
        "report": {"track": way.tracks[-1], "secured": "shoes"},
    }.items():
        post(step, f"orders/{order['id']}/{step}/", body)
    assert counts == QUERIES


def test_a_new_entry_reads_only_the_one_before_it_although_the_journal_was_empty_when_that_was_planned(working, crew):
    def rows_read():
        with connection.cursor() as cursor:
            cursor.execute("""
                SELECT sum(pg_stat_get_xact_tuples_returned(oid)) FROM pg_class WHERE oid = 'journal_entry'::regclass
                OR oid IN (SELECT indexrelid FROM pg_index WHERE indrelid = 'journal_entry'::regclass)
            """)
            return cursor.fetchone()[0]

    counts = []
    for _ in range(40):
        services.record_observation(working, crew.dispatcher, {"tracks": {"П": [train()]}})
        counts.append(rows_read())
    assert 1 <= counts[-1] - counts[-2] <= 2
