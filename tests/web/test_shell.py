import re

import pytest
from django.test import Client

from operations.journal import views
from operations.rules.roles import Role
from operations.rules.text import Text
from operations.web.navigation import Link, shown

JOURNAL = "/stations/north/journal/"


def header_links(client):
    nav = re.search(r'<nav class="top-links".*?</nav>', client.get(JOURNAL).text, re.DOTALL)[0]
    return set(re.findall(r'href="([^"]+)"', nav))


@pytest.mark.slow
def test_the_header_offers_only_pages_that_open(working, crew, client_of):
    for person in crew.admin, crew.chief, crew.dispatcher, crew.driver, crew.inspector:
        client = client_of(person)
        links = header_links(client)
        assert JOURNAL in links
        assert ("/approvals/" in links) == (person is crew.admin)
        assert {client.get(url, follow=True).status_code for url in links} == {200}


def test_a_link_to_a_page_that_is_not_installed_is_left_out():
    links = [Link("no-such-page", Text("Act")), Link("journal", Text("Journal"))]
    assert [(s.url, s.is_current) for s in shown(links, [Role.DRIVER], "journal", code="north")] == [(JOURNAL, True)]


def test_error_pages_say_why(station, crew, client_of):
    assert "Your roles do not allow this." in client_of(crew.driver).get("/approvals/").text
    assert "There is nothing at this address" in client_of(crew.outsider).get(JOURNAL).text
    stale = Client(enforce_csrf_checks=True, headers={"Accept-Language": "en"}).post("/sign-out/")
    assert stale.status_code == 403
    assert "The form is out of date" in stale.text


def test_a_request_that_fails_before_sign_in_still_gets_a_page(client):
    answer = client.get("/", headers={"Host": "not a host"})
    assert answer.status_code == 400
    assert "error-page" in answer.text


@pytest.mark.parametrize(("url", "media_type"), [(JOURNAL, "text/html"), ("/api/v1" + JOURNAL, "application/problem")])
def test_a_failure_is_a_page_for_people_and_a_problem_for_programs(crew, client_of, monkeypatch, url, media_type):
    monkeypatch.setattr(views.EntryFilter, "search", lambda self: 1 / 0)
    client = client_of(crew.driver)
    client.raise_request_exception = False
    answer = client.get(url)
    assert answer.status_code == 500
    assert answer["Content-Type"].startswith(media_type)
    assert "Check whether the command took effect" in answer.text
