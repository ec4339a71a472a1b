import json
from datetime import UTC, datetime, timedelta

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.utils import timezone, translation

from operations.acts import services
from operations.acts.models import ActVersion, Status
from operations.acts.tables import tables_of
from operations.orders import services as orders
from operations.rules.act import Act
from operations.rules.act.layout import Layout
from operations.web.json_body import MAX_BYTES
from tests import stations

ACTS = "/stations/north/acts/"
FIRST = ACTS + "1/"


@pytest.fixture
def upload(crew, client_of):
    def upload(content):
        raw = content if isinstance(content, bytes) else json.dumps(content).encode()
        return client_of(crew.chief).post(ACTS, {"file": SimpleUploadedFile("act.json", raw)}, follow=True)

    return upload


def rows(content, table):
    with translation.override("en"):
        return dict(next(t.rows for t in tables_of(Layout(Act.model_validate(content))) if t.id == table))


def test_an_act_goes_from_a_file_into_force_and_back_to_a_file(upload, crew, client_of):
    chief, admin = client_of(crew.chief), client_of(crew.admin)
    assert upload(stations.depot()).redirect_chain == [(FIRST, 302)]
    chief.post(FIRST, {"step": "submit"})
    admin.post(FIRST, {"step": "return", "reason": "Measure <i>track 4</i>"})
    assert "Measure &lt;i&gt;track 4" in chief.get(FIRST).text
    chief.post(FIRST, {"step": "submit"})
    assert admin.post(FIRST, {"step": "approve"}, follow=True).context["act"].status == "in_force"
    file = chief.get(FIRST + "file/")
    assert (file.json(), file["Content-Disposition"]) == (stations.depot(), 'attachment; filename="north-act-1.json"')


@pytest.mark.parametrize(
    ("content", "complaint"),
    [
        (b'{\n "format": 1,,', "line 2, column 14"),
        ("{} ТРА".encode("cp1251"), "not in UTF-8"),
        (b"", "empty"),
        (b"null", "Expected an object"),
        (b"[]", "Expected an object"),
        (b" " * (MAX_BYTES + 1), "The size limit is 5 MB"),
        (stations.edited(stations.depot(), "tracks", "2А", length_m="long"), "tracks.8.length_m (id 2А): Expected a"),
        (stations.depot(tracks=[7]), "tracks.0: Expected an object"),
    ],
    ids=range(8),
)
def test_a_bad_file_is_explained_and_not_kept(upload, content, complaint):
    page = upload(content)
    assert (page.status_code, ActVersion.objects.count()) == (400, 0)
    assert complaint in page.text


def test_findings_are_listed_and_marked_and_the_refusal_names_its_rule(upload, crew, client_of):
    page = upload(stations.edited(stations.depot(), "points", "5", key=None))
    assert "key-missing · clause 17.12" in page.text
    assert 'data-kind="point" data-id="5" class="danger"' in " ".join(page.text.split())
    assert "mark-error" in page.context["plan"]
    refusal = client_of(crew.chief).post(FIRST, {"step": "submit"})
    assert refusal.status_code == 409
    assert "act-invalid · clause 17.2" in refusal.text


@pytest.mark.parametrize("part", ["tracks", "points", "posts", "keys"])
def test_a_draft_that_lacks_a_whole_list_can_still_be_read(upload, part):
    page = upload(stations.depot(**{part: []}))
    assert page.status_code == 200
    assert page.context["errors"] > 0


@pytest.mark.parametrize("status", Status.values)
def test_only_the_act_in_force_goes_unmarked(version_in, crew, client_of, status):
    version_in(status)
    assert ("is-not-in-force" in client_of(crew.driver).get(FIRST).text) == (status != "in_force")


def test_an_approval_is_timed_by_the_stations_clocks(version_in, crew, client_of):
    version_in("submitted")
    year = timezone.now().year + 1
    page = client_of(crew.admin).post(FIRST, {"step": "approve", "effective_from": f"{year}-03-05T04:00"}, follow=True)
    assert ActVersion.objects.get().effective_from == datetime(year, 3, 5, 1, tzinfo=UTC)
    assert f">05.03.{year} 04:00</time>, station time" in page.text


@pytest.mark.parametrize(
    ("typed", "complaint"),
    [("2001-01-01T00:00", "has passed"), ("9999-12-31T23:59", "ten years"), ("soon", "valid date")],
)
def test_a_mistyped_time_approves_nothing(version_in, crew, client_of, typed, complaint):
    version_in("submitted")
    page = client_of(crew.admin).post(FIRST, {"step": "approve", "effective_from": typed})
    assert (page.status_code, ActVersion.objects.get().status) == (400, "submitted")
    assert complaint in page.text
    assert f'value="{typed}"' in page.text


def test_a_reason_survives_when_a_colleague_decided_first(version_in, station, crew, client_of):
    version_in("submitted")
    services.approve_act(station, crew.admin, 1, {"effective_from": (timezone.now() + timedelta(1)).isoformat()})
    page = client_of(crew.admin).post(FIRST, {"step": "return", "reason": "Track 4 is shorter"})
    assert page.status_code == 409
    assert "Track 4 is shorter" in page.text


def test_a_waiting_act_names_the_orders_it_waits_for(working, crew, enact, client_of):
    order = orders.issue_order(
        working, crew.dispatcher, stations.points_order({"3": "minus"}, clear_confirmed_by="pointsman")
    )
    enact(stations.depot(name="Second"))
    assert order.text in client_of(crew.chief).get(ACTS + "2/").text


def test_the_tables_give_locks_keys_and_who_works_each_point():
    points = rows(stations.depot(), "points")
    assert points["5"][:4] == ("hand-worked", "plus, onto track 2А", "padlock, key К5", "Стрелочный пост")
    assert points["8"][3] == "driver"
    assert rows(stations.depot(), "keys") == {"К5": ("5", "Пост централизации")}
    assert rows(stations.depot(), "posts")["СП"][2:] == ("pointsman", "3, 5, 7")


def test_the_speeds_are_worked_out_for_each_track():
    speeds = rows(stations.edited(stations.depot(), "tracks", "9", max_kmh=12), "speeds")
    assert speeds["В"] == ("connecting track", "35", "20", "20", "10")
    assert speeds["11"] == ("depot track", "10", "10", "10", "10")
    assert speeds["9"] == ("park track", "12", "12", "10", "10")
    raised = stations.depot(raised_speed={"order": "7", "straight_kmh": 55, "diverging_kmh": 40})
    assert rows(raised, "speeds")["В"][1] == "55 straight, 40 diverging, 35 over a crossing"
