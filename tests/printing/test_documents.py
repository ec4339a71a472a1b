from datetime import timedelta
from urllib.parse import unquote

import pytest
from django.utils import timezone

from operations.acts import services as acts
from operations.people.models import Staff
from tests import stations
from tests.printing.paper import pages, text

ACTS = "/api/v1/stations/north/acts/"


@pytest.fixture
def get(crew, client_of):
    client = client_of(crew.driver)
    return lambda address, **query: client.get(ACTS + address, {"language": "en", **query})


def longer(metres):
    return stations.edited(stations.depot(), "tracks", "П", length_m=metres)


def test_the_act_is_in_the_stations_language_with_a_cyrillic_file_name(enact, get):
    act = enact(stations.depot())
    response = get("1/pdf/", language="")
    assert unquote(response["Content-Disposition"]) == "attachment; filename*=utf-8''Северное ТРА редакция 1.pdf"
    read = pages(response)
    assert "УТВЕРЖДАЮ" in read[0]
    assert "Содержание" in read[1]
    for number, page in enumerate(read, 1):
        assert act.fingerprint in page
        assert f"Страница {number} из {len(read)}" in page
        assert "не для работы" not in page


def test_the_act_has_its_prose_credit_appendices_and_plan(station, crew, get):
    appendix = {"id": "1", "title": "Local instruction", "file_name": "a.pdf", "sha256": "c0ffee12" * 8}
    content = stations.depot(safety_measures="Sound the horn #twice", credit="© Mappers", appendices=[appendix])
    acts.draft_act(station, crew.chief, content)
    read = pages(get("1/pdf/"))
    assert all(words in " ".join(read) for words in ("Sound the horn #twice", "© Mappers", "Local instruction"))
    assert appendix["sha256"] in "".join(read).replace(" ", "")
    assert any(all(words in page for words in ("Track plan", "buffer stop", "П")) for page in read)


def test_signatures_keep_the_names_that_people_had_at_the_time(enact, get):
    enact(stations.depot())
    Staff.objects.filter(login__in=["chief", "admin"]).update(name="Renamed")
    title_page = pages(get("1/pdf/"))[0]
    assert "Chief" in title_page
    assert "Admin" in title_page
    assert "Renamed" not in title_page


@pytest.mark.slow
def test_every_page_of_a_version_not_in_force_says_so(station, crew, enact, get):
    enact(longer(201))
    enact(longer(202))
    enact(longer(203), effective_from=(timezone.now() + timedelta(days=1)).isoformat())
    acts.submit_act(station, crew.chief, acts.draft_act(station, crew.chief, longer(204)).version)
    acts.draft_act(station, crew.chief, longer(205))
    marks = {1: "SUPERSEDED", 2: None, 3: "NOT YET IN FORCE", 4: "NOT APPROVED", 5: "DRAFT"}
    for version, mark in marks.items():
        for page in pages(get(f"{version}/pdf/")):
            assert [found for found in marks.values() if found and found in page] == ([mark] if mark else [])


def test_the_amendment_sheet_puts_safety_first_and_marks_the_plan(enact, get):
    enact(longer(201))
    enact(longer(202) | {"credit": "Surveyors"})
    read = text(get("2/amendments/"))
    order = ["Changes that bear on safety", "201 202", "Other changes", "Plan after the changes", "changed"]
    assert [read.rindex(words) for words in order] == sorted(read.rindex(words) for words in order)


def test_the_amendment_sheet_starts_from_the_version_that_was_in_force(station, crew, enact, get):
    enact(longer(201))
    acts.draft_act(station, crew.chief, longer(202))
    enact(longer(203))
    enact(longer(204))
    assert "201 203" in text(get("3/amendments/"))
    assert "204 202" in text(get("2/amendments/"))
    assert "201 204" in text(get("4/amendments/", **{"from": 1}))


@pytest.mark.parametrize("query", [{}, {"from": "1"}, {"from": "9"}, {"from": "x"}, {"from": "9" * 30}])
def test_an_amendment_sheet_needs_another_version(enact, get, query):
    enact(stations.depot())
    response = get("1/amendments/", **query)
    assert (response.status_code, response.json()["errors"][0]["field"]) == (400, "from")


def test_the_pages_print_too_and_explain_a_refusal(enact, crew, client_of):
    enact(stations.depot())
    client = client_of(crew.driver)
    assert "Содержание" in text(client.get("/stations/north/acts/1/pdf/"))
    refused = client.get("/stations/north/acts/1/pdf/?language=xx")
    assert refused.status_code == 400
    assert "Expected one of: ru, en." in refused.text
    assert client_of(crew.outsider).get("/stations/north/acts/1/pdf/").status_code == 404


def test_the_amendment_sheet_picks_out_a_changed_word_and_shows_what_is_removed(enact, get):
    procedure = "The driver stops at the gate and {} the horn before going into the shed."
    enact(stations.depot(safety_measures=procedure.format("sounds")))
    enact(stations.depot(safety_measures=procedure.format("tests"), signals=stations.depot()["signals"][1:]))
    read = pages(get("2/amendments/"))
    assert "Words removed: sounds Words added: tests" in read[0]
    assert "Plan before the changes" in read[-1]
    assert "removed" in read[-1]
