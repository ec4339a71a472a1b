from datetime import timedelta

import pytest
from django.utils import timezone

from operations.acts import services as acts
from operations.people.models import Staff
from tests import stations
from tests.printing.paper import pages, text

COPIES = "/api/v1/stations/north/copies/"
PAGE = "/stations/north/copies/"


@pytest.fixture
def chief(crew, client_of):
    return client_of(crew.chief)


def post(client, address="", **body):
    return client.post(COPIES + address, body, content_type="application/json")


def certify(client, kind="line_office", **more):
    return post(client, kind=kind, kept_at="Room 4", **more)


def standings(client):
    return [(copy["number"], copy["version"], copy["standing"]) for copy in client.get(COPIES).json()["results"]]


def test_number_one_is_kept_for_the_whole_act(enact, chief):
    enact(stations.depot())
    assert [certify(chief, kind).json()["number"] for kind in ("line_office", "act", "act")] == [2, 1, 3]


@pytest.mark.slow
def test_a_copy_goes_out_of_date_until_it_is_replaced_and_each_step_is_journalled(station, enact, chief):
    enact(stations.depot())
    certify(chief)
    assert standings(chief) == [(2, 1, "current")]
    enact(stations.depot(credit="New"))
    assert standings(chief) == [(2, 1, "out_of_date")]
    assert all("SUPERSEDED" in page for page in pages(chief.get(COPIES + "2/pdf/?language=en")))
    post(chief, "2/replace/")
    assert standings(chief) == [(2, 2, "current")]
    post(chief, "2/withdraw/")
    post(chief, "2/withdraw/")
    assert standings(chief) == [(2, 2, "withdrawn")]
    assert all("WITHDRAWN" in page for page in pages(chief.get(COPIES + "2/pdf/?language=en")))
    entries = station.entries.filter(kind__startswith="copy.").order_by("seq")
    steps = [(entry.kind, entry.details["version"]) for entry in entries]
    assert steps == [("copy.certified", 1), ("copy.replaced", 2), ("copy.withdrawn", 2)]


def test_only_a_version_in_force_or_waiting_is_certified(station, crew, enact, chief):
    assert certify(chief).json()["violations"][0]["rule"] == "no-act"
    enact(stations.depot())
    enact(stations.depot())
    acts.draft_act(station, crew.chief, stations.depot())
    enact(stations.depot(), effective_from=(timezone.now() + timedelta(days=1)).isoformat())
    assert [certify(chief, version=version).status_code for version in (1, 3, 9, 4)] == [409, 409, 400, 201]
    assert standings(chief) == [(2, 4, "not_yet_in_force")]


def test_only_the_chief_keeps_the_register(enact, crew, client_of, chief):
    enact(stations.depot())
    certify(chief)
    other = client_of(crew.dispatcher)
    answers = [certify(other), post(other, "2/replace/"), post(other, "2/withdraw/")]
    answers.append(other.post(PAGE, {"step": "withdraw", "number": 2}))
    assert [answer.status_code for answer in answers] == [403] * 4
    assert standings(other) == [(2, 1, "current")]


@pytest.mark.slow
def test_each_extract_has_its_own_parts_the_plan_and_the_certification(enact, chief):
    content = stations.depot(equipment=[{"id": "1", "kind": "crank_handle", "kept_at": "Sealed box"}])
    content["points"][0]["in_charge_of"] = "Track service"
    enact(content)
    parts = {"depot_officer": (True, False), "line_office": (False, False), "works_foreman": (True, True)}
    numbers = {kind: certify(chief, kind).json()["number"] for kind in parts}
    Staff.objects.filter(login="chief").update(name="Renamed")
    for kind, number in numbers.items():
        read = text(chief.get(f"{COPIES}{number}/pdf/?language=en"))
        assert ("Sealed box" in read, "Track service" in read) == parts[kind]
        for words in ("CERTIFIED A TRUE EXTRACT", f"Copy No. {number}", "Room 4", "Shunting speeds", "Track plan"):
            assert words in read
        assert "Renamed" not in read


def test_the_register_page_certifies_replaces_and_withdraws(enact, chief):
    enact(stations.depot())
    form = {"step": "certify", "kind": "act", "kept_at": "<b>Post</b>", "version": 1}
    assert "&lt;b&gt;Post" in chief.post(PAGE, form, follow=True).text
    enact(stations.depot(credit="New"))
    late = chief.post(PAGE, form | {"kept_at": "Typed late"})
    assert late.status_code == 409
    assert "Typed late" in late.text
    assert "1 copy is out of date" in late.text
    assert "out of date" not in chief.post(PAGE, {"step": "replace", "number": 1, "version": 2}, follow=True).text
    assert chief.post(PAGE, {"step": "withdraw", "number": "x"}).status_code == 400
    chief.post(PAGE, {"step": "withdraw", "number": 1})
    assert standings(chief) == [(1, 2, "withdrawn")]
