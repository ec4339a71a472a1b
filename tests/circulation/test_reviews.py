from datetime import UTC, date, datetime, timedelta

import pytest
from django.utils import timezone

from operations.circulation.reviews import review_statuses
from operations.journal import clock
from operations.journal.models import Entry
from operations.people.models import Station
from tests.stations import depot

ACTS = "/stations/north/acts/"
CALLS = "/api/v1" + ACTS


@pytest.mark.parametrize(
    ("today", "standing"),
    [((1, 28), "current"), ((1, 29), "due_soon"), ((2, 28), "due_soon"), ((3, 1), "overdue")],
)
def test_the_review_is_due_in_a_year_by_the_stations_calendar(enact, django_assert_num_queries, today, standing):
    # It is already 29 February in Moscow.
    with clock.stopped_at(datetime(2024, 2, 28, 22, tzinfo=UTC)):
        enact(depot())
    Station.objects.create(code="south", name="No act")
    with clock.stopped_at(datetime(2025, *today, 9, tzinfo=UTC)), django_assert_num_queries(1):
        (status,) = review_statuses(Station.objects.all()).values()
    assert (status.due_on, status.standing) == (date(2025, 2, 28), standing)


def test_the_chief_is_reminded_until_the_review_is_recorded(enact, crew, client_of):
    with clock.stopped_at(timezone.now() - timedelta(350)):
        act = enact(depot())
    chief = client_of(crew.chief)
    assert all('notice warn">' in chief.get(url).text for url in ("/", ACTS))
    assert "yearly review" in chief.get("/").text
    assert "yearly review" not in client_of(crew.foreman).get("/").text
    assert "Last reviewed" in chief.post(ACTS + "1/review/", follow=True).text
    assert Entry.objects.get(kind="act.reviewed").details == {"version": 1, "fingerprint": act.fingerprint}
    assert not any('notice warn">' in chief.get(url).text for url in ("/", ACTS))
    assert chief.get(CALLS + "review/").json()["standing"] == "current"


def test_only_the_chief_reviews_and_only_the_act_in_force(enact, crew, client_of):
    assert client_of(crew.chief).get(CALLS + "review/").status_code == 404
    enact(depot())
    enact(depot(name="Second"))
    for person, version, status in (crew.admin, 2, 403), (crew.chief, 1, 409), (crew.chief, 2, 200):
        assert client_of(person).post(f"{CALLS}{version}/review/", {}, "application/json").status_code == status
    assert Entry.objects.filter(kind="act.reviewed").count() == 1
