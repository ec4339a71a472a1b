from html import unescape

import pytest

from operations.practice import results
from operations.practice.models import Asked, Drill
from tests import stations

START = "/stations/north/practice/"
RESULTS = START + "results/"


@pytest.fixture
def begin(enact, client_of):
    enact(stations.depot())

    def begin(person, book="ru"):
        client = client_of(person)
        url = client.post(START, {"book": book}).url
        return client, Drill.objects.get(pk=url.split("/")[-2])

    return begin


def answer(client, asked, *, right=True):
    return client.post(
        asked.get_absolute_url(), {"answer": asked.right if right else int(not asked.right)}, follow=True
    )


@pytest.mark.parametrize("book", ["ru", "kz", "none"])
@pytest.mark.slow
def test_each_answer_is_marked_and_explained_at_once_and_the_result_is_kept(begin, crew, book):
    client, drill = begin(crew.driver, book)
    for asked in drill.asked.all():
        before = client.get(drill.get_absolute_url(), follow=True)
        assert f"Question {asked.number} of 10" in before.text
        assert asked.wording["explanation"]["en"] not in unescape(before.text)
        assert "the right answer" not in before.text
        assert not any(one["figure"] and one["figure"] in before.text for one in asked.wording["options"])
        after = unescape(answer(client, asked, right=asked.number > 3).text)
        assert ("Right." if asked.number > 3 else "Wrong.") in after
        assert asked.wording["explanation"]["en"] in after
        assert asked.wording["source"]["en"] in after
    assert "Right answers: 7 of 10" in client.get(drill.get_absolute_url()).text
    page = client.get(START).text
    assert "7 / 10" in page
    assert "not finished" not in page


def test_the_first_answer_stands(begin, crew):
    client, drill = begin(crew.driver)
    answer(client, drill.asked.first(), right=False)
    assert "Wrong." in answer(client, drill.asked.first()).text


@pytest.mark.parametrize("given", ["", "4", "-1", "x", "9" * 5000])
def test_an_answer_that_is_no_option_is_refused(begin, crew, given):
    client, drill = begin(crew.driver)
    refused = client.post(drill.asked.first().get_absolute_url(), {"answer": given})
    assert (refused.status_code, "Pick one of the answers." in refused.text) == (400, True)
    assert drill.asked.first().given is None


def test_a_drill_is_seen_by_its_owner_and_the_chief_and_answered_by_its_owner_alone(begin, crew, client_of):
    client, drill = begin(crew.driver)
    first, second = drill.asked.all()[:2]
    answer(client, first)
    pages = drill.get_absolute_url(), first.get_absolute_url(), second.get_absolute_url(), RESULTS
    for person, statuses, posting in (
        (crew.chief, [200, 200, 404, 200], 403),
        (crew.dispatcher, [404, 404, 404, 403], 404),
        (crew.outsider, [404, 404, 404, 404], 404),
    ):
        other = client_of(person)
        assert [other.get(url).status_code for url in pages] == statuses
        assert other.post(second.get_absolute_url(), {"answer": 0}).status_code == posting
        assert str(drill.pk) not in other.get("/practice/").text
    assert drill.asked.exclude(given=None).count() == 1
    assert client_of(crew.outsider).post(START, {"book": "ru"}).status_code == 404


def test_the_chief_sees_who_has_practised_and_the_commonest_mistakes(begin, station, crew, client_of):
    for person, wrong in (crew.driver, {1, 2}), (crew.pointsman, {2}):
        client, drill = begin(person)
        for asked in drill.asked.all()[:3]:
            Asked.objects.filter(pk=asked.pk).update(topic=f"topic {asked.number}")
            answer(client, asked, right=asked.number not in wrong)
    mistakes = [(row["topic"], row["people"], row["answered"]) for row in results.commonest_mistakes(station)]
    assert mistakes == [("topic 2", 2, 2), ("topic 1", 1, 2)]
    page = client_of(crew.chief).get(RESULTS).text
    assert all(words in page for words in ("1 / 3 (33%)", "2 / 3 (67%)", "no drills", "not finished"))


def test_starting_again_drops_an_untouched_drill_but_hides_no_wrong_answer(begin, crew):
    client, given_up = begin(crew.driver)
    answer(client, given_up.asked.first(), right=False)
    begin(crew.driver)
    assert set(Drill.objects.all()) != {given_up}
    _, latest = begin(crew.driver)
    assert set(Drill.objects.all()) == {given_up, latest}


def test_signals_can_be_practised_with_no_station_or_no_act(crew, client_of):
    for person in crew.outsider, crew.driver:
        client = client_of(person)
        assert "Question 1 of 10" in client.post("/practice/", {"book": "kz"}, follow=True).text
        assert client.post("/practice/", {"book": "none"}).status_code == 400
        assert client.post("/practice/", {"book": "uk"}).status_code == 400
    assert dict(Drill.objects.values_list("staff__login", "station__code")) == {"outsider": None, "driver": "north"}
