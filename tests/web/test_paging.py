import pytest

from operations.people import services
from tests.people.cast import bad_fields, calling


def walk(client, url, field):
    pages = []
    while url:
        page = client.get(url).json()
        pages.append([row[field] for row in page["results"]])
        url = page["next"]
    return pages


def test_following_next_gives_every_row_once_and_keeps_the_filter(cast):
    assert walk(calling(cast.admin), "/api/v1/staff/?limit=1&station=north", "login") == [["dispatcher"], ["driver"]]


def test_a_list_may_run_newest_first(cast):
    for label in "abc":
        services.issue_token(cast.owner, label)
    assert walk(calling(cast.admin), "/api/v1/staff/dispatcher/tokens/?limit=2", "label") == [["c", "b"], ["a"]]


@pytest.mark.parametrize(
    ("name", "value"), [("limit", "0"), ("limit", "1001"), ("after", "-1"), ("after", "²"), ("after", "9" * 30)]
)
def test_a_bad_position_is_named(cast, name, value):
    assert bad_fields(calling(cast.admin).get("/api/v1/staff/", {name: value})) == {name}
