import re
from datetime import timedelta
from html import unescape

import pytest
from django.db import connection
from django.db.models import F
from django.test.utils import CaptureQueriesContext

from operations.acts import services as acts
from operations.training import exercises, run
from operations.training.actions import ACTIONS
from operations.training.models import Exercise
from tests import stations

TAB = "/stations/north/training/"
ROUTE = {"element": "А", "end": "track:2Т"}


class Panel:
    def __init__(self, client, url=None):
        self.client, self.url = client, url or client.get(TAB).url

    def press(self, do, status=200, **fields):
        answer = self.client.post(self.url, {"do": do, **fields}, headers={"X-Panel": "1"})
        assert answer.status_code == status, re.findall(r'id="answer".*', answer.text)
        return unescape(answer.text)

    def look(self, after=0, **query):
        Exercise.objects.update(saved_at=F("saved_at") - timedelta(seconds=after))
        return unescape(self.client.get(self.url, query, headers={"X-Panel": "1"}).text)


def shown(page, kind, name, what):
    element = re.search(f'<g class="[^"]*" data-kind="{kind}" data-id="{name}"[^>]*>', page)[0]
    return re.search(f'{what}="([^"]*)"', element)[1]


def datum(page, name):
    return re.search(f'data-{name}="([^"]*)"', page)[1]


def writes(queries):
    return [query["sql"] for query in queries if not query["sql"].startswith(("SELECT", "SAVEPOINT", "RELEASE"))]


@pytest.fixture
def panel(open_station, crew, client_of):
    open_station(stations.scissors())
    return Panel(client_of(crew.dispatcher))


def test_points_move_then_the_route_locks_and_the_signal_clears(panel):
    offer = panel.look(pick="signal:А")
    assert re.findall('data-end="([^"]*)"', offer) == ["track:1Т", "track:2Т"]
    assert "mark-preview" in shown(offer, "track", "2Т", "class")
    page = panel.press("route", **ROUTE)
    assert "being thrown" in shown(page, "point", "11", "aria-label")
    assert shown(page, "signal", "А", "data-aspect") == "stop"
    page = panel.look(after=4)
    assert shown(page, "point", "11", "data-position") == "minus"
    assert shown(page, "point", "11", "data-lit") == "locked"
    assert shown(page, "signal", "А", "data-aspect") == "proceed"


def test_a_waiting_consist_goes_when_the_signal_clears_and_the_route_releases_behind_it(panel):
    panel.press("place", element="1Г", length_m=60)
    panel.press("drive", element="№1")
    assert datum(panel.look(after=2), "wait") == "0"
    assert datum(panel.press("route", element="А", end="track:1Т"), "wait") != "0"
    assert shown(panel.look(after=5), "point", "11", "data-lit") == "locked occupied"
    page = panel.look(after=120)
    assert shown(page, "point", "11", "data-lit") == ""
    assert shown(page, "track", "1Т", "data-lit") == "occupied"
    assert "No route is set." in page


def test_cancelling_counts_down_the_time_that_was_set_at_the_chosen_pace(panel):
    panel.press("pause")
    panel.press("times", cancel_shunting_s=100)
    panel.press("place", element="1Г")
    panel.press("route", element="А", end="track:1Т")
    panel.press("cancel", element="А")
    assert "cancelling: 100 s" in panel.look(after=50)
    panel.press("speed", speed=5)
    panel.press("resume")
    assert 0 < int(re.search(r"cancelling: (\d+) s", panel.look(after=10))[1]) <= 50
    assert "No route is set." in panel.look(after=11)


def test_a_refusal_is_said_marked_and_logged_and_leaves_no_selection(panel):
    panel.press("route", element="А", end="track:1Т")
    page = panel.press("throw", 409, element="11", position="minus")
    assert "Point 11 is locked in a route." in page
    assert "mark-blocked" in shown(page, "point", "11", "class")
    assert "Conflicting route" in panel.press("route", 409, element="Б", end="track:1Т")
    assert "Refused. Point 11" in panel.press("route", element="Б", end="track:2Т")


def test_the_trainee_sees_the_symptom_and_the_instructor_the_fault(panel, crew, client_of):
    instructor = Panel(client_of(crew.engineer), panel.url)
    instructor.press("pause", 403)
    assert panel.url in panel.press("invite")
    assert "shows a false occupancy" in instructor.press("fault", fault="false_occupancy", element="1Т")
    page = panel.look(pick="track:1Т")
    assert shown(page, "track", "1Т", "data-lit") == "occupied"
    assert not re.search("false.occupancy", page, re.IGNORECASE)
    panel.press("mend", 403, fault="false_occupancy", element="1Т")
    instructor.press("work-alone", 403)
    assert "False occupancy" in panel.press("work-alone")
    assert instructor.client.get(panel.url).status_code == 403


def test_the_link_is_no_use_to_a_colleague_or_an_outsider(panel, crew, client_of, client):
    panel.press("invite")
    for other, status in (client_of(crew.driver), 403), (client_of(crew.outsider), 404), (client, 302):
        assert other.get(panel.url).status_code == status
        assert other.post(panel.url, {"do": "pause"}).status_code == status
    assert not Exercise.objects.get().paused
    assert Panel(client_of(crew.driver)).url != panel.url


def test_no_action_touches_live_state_or_the_journal(panel):
    fault = {"element": "Б", "fault": "lamp"}
    script = {
        "pause": {},
        "speed": {"speed": 5},
        "times": {"cancel_clear_s": 9},
        "line": {"element": "2Г", "direction": "out"},
        "route": {"element": "А", "end": "track:1Т"},
        "cancel": {"element": "А"},
        "release": {"element": "1Т"},
        "reset": {},
        "call-on": {"element": "А"},
        "end-call-on": {"element": "А"},
        "reopen": {"element": "А"},
        "place": {"element": "2Г"},
        **{action: {"element": "№1"} for action in ("drive", "reverse", "halt", "remove")},
        **dict.fromkeys(("fault", "brief-fault", "mend"), fault),
        **{action: {"element": "12"} for action in ("throw", "take-local", "throw-locally")},
        **{action: {} for action in ("changeover", "resume", "invite", "work-alone")},
    }
    steps = [("give-local", {"element": "12"}), ("take-local", {"element": "12"}), *script.items()]
    assert {action for action, _ in steps} == set(ACTIONS)
    with CaptureQueriesContext(connection) as queries:
        assert panel.client.get(TAB, follow=True).status_code == 200
        for action, fields in steps:
            panel.press(action, **fields)
    assert {sql.split(" SET ")[0] for sql in writes(queries)} == {'UPDATE "training_exercise"'}
    assert not [query for query in queries if re.search(r"\b(journal|orders)_|pg_notify", query["sql"])]


def test_watching_writes_nothing_and_stops_when_nothing_moves(panel):
    assert datum(panel.press("route", **ROUTE), "wait") != "0"
    Exercise.objects.update(saved_at=F("saved_at") - timedelta(seconds=10))
    with CaptureQueriesContext(connection) as queries:
        page = panel.client.get(panel.url).text
    assert not writes(queries)
    assert datum(page, "wait") == "0"
    seen = datum(panel.press("invite"), "seen")
    assert panel.look(seen=seen) == ""
    assert datum(panel.look(after=3600, seen=seen), "wait") == "0"


def test_a_long_run_is_saved_once_without_repeating_its_events(panel):
    panel.press("route", **ROUTE)
    panel.look(after=100)
    assert Exercise.objects.get().state["now_ms"] >= 100_000
    assert panel.look().count("<span>Signal А has cleared.") == 1


@pytest.mark.parametrize("element", ["", "<b>x", "1т", "а", "\x01", "я" * 400])
def test_a_wrong_name_is_refused_in_words(panel, element):
    for action in "route", "cancel", "call-on", "throw", "give-local", "release", "line", "place", "drive", "fault":
        answer = panel.client.post(f"{panel.url}?pick=track:1т&marked=point:x", {"do": action, "element": element})
        assert answer.status_code in (400, 409)
        assert "Not done" in answer.text
        assert "<b>x" not in answer.text


def test_a_time_out_of_range_is_named(panel):
    assert "Artificial release: Expected at most 600" in panel.press("times", 400, artificial_release_s=601)
    assert Exercise.objects.get().times == {}


def test_an_exercise_is_bounded(panel, monkeypatch):
    monkeypatch.setattr(run, "LOG_LINES", 3)
    monkeypatch.setattr("operations.training.actions.MOST_TRAINS", 2)
    for track in "1Г", "2Г":
        panel.press("place", element=track)
    assert "at most 2 trains" in panel.press("place", 400, element="1Т")
    panel.press("route", **ROUTE)
    assert len(Exercise.objects.get().log) == 3


def test_old_and_surplus_exercises_are_tidied(panel, station, crew):
    Exercise.objects.update(saved_at=F("saved_at") - timedelta(days=31))
    for number in range(exercises.MOST_EACH + 1):
        exercises.open_exercise(crew.driver, acts.draft_act(station, crew.chief, stations.scissors(name=f"№{number}")))
    assert sorted(Exercise.objects.values_list("act__version", flat=True)) == [3, 4, 5, 6, 7]


def test_a_draft_has_its_own_panel_which_starts_again_when_it_is_edited(station, crew, client_of):
    client = client_of(crew.chief)
    acts.draft_act(station, crew.chief, stations.scissors())
    assert "/acts/1/training/" in client.get("/stations/north/acts/1/").text
    panel = Panel(client, client.get("/stations/north/acts/1/training/").url)
    panel.press("route", **ROUTE)
    acts.save_draft(station, crew.chief, 1, stations.depot(), 1)
    assert "The draft has been edited" in panel.look()
    assert "No route is set." in panel.press("pause")


def test_a_station_that_can_have_no_panel_says_why(station, crew, client_of, enact):
    client = client_of(crew.driver)
    assert "No act is in force" in client.get(TAB).text
    enact(stations.scissors(signals=[]))
    assert "This act has no signals" in client.get(TAB).text
    acts.draft_act(station, crew.chief, stations.scissors(points=[]))
    assert "This version has errors" in client.get("/stations/north/acts/2/training/").text
    assert not Exercise.objects.exists()
