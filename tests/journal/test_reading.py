import re
from datetime import datetime
from pathlib import Path

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

import operations
from operations.acts import services as acts
from operations.journal import clock, search, views
from operations.journal.kinds import KINDS
from operations.journal.models import Entry
from operations.orders import services as orders
from operations.people.models import Station
from operations.rules.errors import Refused
from tests import stations

PAGE = "/stations/north/journal/"
CALL = "/api/v1" + PAGE


@pytest.fixture
def find(crew, client_of):
    """The kinds of the entries found, oldest first. The page and the call must agree."""
    client = client_of(crew.driver)

    def find(**filters):
        called = client.get(CALL, filters).json()["results"]
        shown = client.get(PAGE, filters).context["page"].entries
        assert [entry.seq for entry in reversed(shown)] == [entry["seq"] for entry in called]
        return [entry["kind"] for entry in called]

    return find


def test_an_order_is_found_by_its_id_or_number(order, find):
    steps = ["order.issued", "order.delivered", "order.repeated"]
    assert find(order=order.id) == find(order=order.number) == find(order=f"№ {order.number}") == steps
    assert find(order=order.number + 1) == find(order=0) == []


def test_an_element_is_found_in_any_spelling(order, working, crew, find):
    orders.record_observation(working, crew.dispatcher, {"tracks": {"2А": []}})
    assert find(element="№ 02 a") == ["observation"]
    assert find(element="03", element_kind="point") == [
        "observation",
        "order.issued",
        "order.delivered",
        "order.repeated",
    ]
    assert find(element="3", element_kind="track") == []


def test_a_person_is_found_as_recipient_and_speaker(order, find):
    assert find(person="pointsman") == ["post.taken", "order.issued", "order.repeated"]
    assert find(person="pointsman", kind="order.repeated") == ["order.repeated"]
    assert find(person="nobody") == []


def test_a_kind_may_be_a_family(working, crew, find):
    with pytest.raises(Refused):
        acts.submit_act(working, crew.chief, 1)
    assert find(kind="irregular") == ["refused"]
    assert find(kind="act") == ["act.drafted", "act.submitted", "act.approved", "act.in_force"]


def test_times_are_the_stations(station, crew, client_of, find):
    with clock.stopped_at(datetime.fromisoformat("2030-01-30T22:30:00Z")):
        acts.draft_act(station, crew.chief, stations.depot())
    assert find(since="2030-01-31T01:30", until="2030-01-31T01:31") == ["act.drafted"]
    assert find(since="2030-01-30T22:30:00Z") == ["act.drafted"]
    assert find(until="2030-01-31T01:30") == find(since="2030-01-31T01:31") == []
    assert find(since="0001-01-02T00:00", until="9999-12-31T23:59") == ["act.drafted"]
    page = client_of(crew.driver).get(PAGE).text
    assert ">01:30:00<" in page
    assert "31 January 2030" in page


@pytest.mark.parametrize(
    ("filters", "field"),
    [
        ({"since": "yesterday"}, "since"),
        ({"since": "0001-01-01T00:00"}, "since"),
        ({"since": "2030-01-02", "until": "2030-01-01"}, "until"),
        ({"kind": "order.isued"}, "kind"),
        ({"order": "9" * 20}, "order"),
        ({"order": "²"}, "order"),
        ({"element_kind": "point"}, "element"),
    ],
)
def test_a_bad_filter_is_named_and_never_ignored(working, crew, client_of, filters, field):
    client = client_of(crew.driver)
    assert [error["field"] for error in client.get(CALL, filters).json()["errors"]] == [field]
    page = client.get(PAGE, filters)
    assert (page.status_code, list(page.context["form"].errors), page.context["rows"]) == (400, [field], [])


@pytest.mark.parametrize("nearby", [2, 1000])
def test_paging_meets_each_entry_once_and_neither_counts_nor_skips(order, crew, client_of, monkeypatch, nearby):
    monkeypatch.setattr(search, "NEARBY", nearby)
    monkeypatch.setattr(views, "ROWS", 3)
    client = client_of(crew.driver)

    def walk(query, rel):
        while True:
            page = client.get(PAGE + query)
            yield [entry.seq for entry in page.context["page"].entries]
            if not (link := re.search(f'rel="{rel}" href="([^"]+)"', page.text)):
                return
            query = link[1]

    with CaptureQueriesContext(connection) as queries:
        down = list(walk("", "next"))
    assert not [query for query in queries if re.search(r"COUNT\(|OFFSET", query["sql"])]
    assert [seq for page in down for seq in page] == list(range(Entry.objects.count(), 0, -1))
    assert list(walk(f"?before={down[-1][0] + 1}", "prev")) == down[::-1]


def test_the_page_tells_who_spoke_from_who_entered(order, crew, client_of):
    client = client_of(crew.driver)
    assert re.search(r">Pointsman</a>\s*<small>entered by <a [^>]+>Dispatcher<", client.get(PAGE).text)
    assert "entered by" not in client.get(PAGE, {"kind": "order.issued"}).text


def test_what_people_typed_stays_text(order, crew, client_of):
    orders.cancel_order(orders.find_order(crew.dispatcher, order.id), crew.dispatcher, {"reason": "<b>stop</b>"})
    page = client_of(crew.driver).get(PAGE).text
    assert "&lt;b&gt;stop" in page
    assert "<b>" not in page


def test_a_journal_is_read_only_at_its_own_station(order, crew, client_of, client):
    Station.objects.create(code="south", name="South")
    assert [client_of(crew.outsider).get(url).status_code for url in (PAGE, CALL)] == [404, 404]
    assert [client.get(url).status_code for url in (PAGE, CALL)] == [302, 401]
    assert client_of(crew.inspector).get("/api/v1/stations/south/journal/", {"order": order.id}).json()["results"] == []


def test_every_kind_that_is_written_has_words():
    source = "".join(file.read_text() for file in Path(operations.__file__).parent.rglob("*.py"))
    written = set(re.findall(r'(?:\.log\(|_log\(desk,)\s*"([a-z_.]+)"', source))
    assert "order.issued" in written
    assert written <= set(KINDS)
