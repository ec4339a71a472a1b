"""The page of a night's plan, its calls, and what the console offers from it."""

import html
import re

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from operations.acts.commands import look
from operations.night import runs
from operations.night.planning.night_file import Plan
from operations.night.showing.timeline import Timeline
from tests import nights

PAGE = "/stations/north/nights/2031-03-14/"
API = f"/api/v1{PAGE}"
STRIP = "/stations/north/next-moves/"


@pytest.fixture
def night(open_station, crew, monkeypatch):
    nights.enrol()
    return nights.WorkedNight(open_station(nights.fan()), crew, monkeypatch)


@pytest.fixture
def officer(client_of, crew):
    return client_of(crew.dispatcher)


def call(client, path, **body):
    return client.post(API + path, body, content_type="application/json")


def offered(client):
    return [html.unescape(picks) for picks in re.findall(r'data-picks="([^"]*)"', client.get(STRIP).text)]


def test_the_tab_leads_to_the_night_that_is_ending_until_noon(night, officer):
    night.at("35:59")
    assert officer.get("/stations/north/nights/").url == PAGE
    assert "Nothing is entered" in officer.get(PAGE).text


def test_a_night_is_planned_pinned_and_accepted_through_the_api(night, officer):
    on_an_empty_night = [call(officer, f"{name}/").status_code for name in ("plan", "stop", "accept", "trains", "swap")]
    assert on_an_empty_night == [400, 200, 400, 400, 400]
    night.enter(nights.duties())
    assert call(officer, "trains/", train="102", road="5").json()["pinned_roads"] == {"102": "5"}
    assert call(officer, "plan/").json()["offer"]["state"] == "waiting"
    assert call(officer, "stop/").json()["offer"]["state"] == "stopped"
    assert call(officer, "plan/").status_code == 202
    runs.make_waiting_plans()
    offer = officer.get(API).json()["offer"]
    assert (offer["state"], offer["roads"]["102"]) == ("found", "5")
    worked = call(officer, "accept/", plan=offer["number"]).json()
    assert worked["offer"] is None
    assert [due["move"] for due in worked["due"]] == offer["plan"]["moves"]
    assert call(officer, "swap/", first="101", second="102").json()["upset"]
    call(officer, "trains/", train="102", road="4")
    night.offer()
    assert "Train 102: track 4 instead of 5." in officer.get(API).json()["changes"]


def test_the_page_names_the_cause_and_a_mistyped_time(night, officer):
    night.enter(nights.duties(arrivals=nights.duties()["arrivals"][:2]))
    assert html.escape(night.plan().cause["en"]) in officer.get(PAGE).text
    answer = officer.post(PAGE, {"do": "decide", "train": "101", "expected_at": "soon"}, follow=True)
    assert "Expected a time" in answer.text
    officer.post(PAGE, {"do": "decide", "train": "101", "expected_at": "0.15"})
    assert night.sheet.content["arrivals"][-1] == {"train": "101", "at": "24:15:00", "track": "В"}


def test_the_chart_has_every_move_job_and_closure_and_keeps_text_as_text(night, officer):
    content = nights.duties(
        jobs=[{"train": "101", "job": "wash", "minutes": 15}],
        closed=[{"track": "5", "from": "23:00", "until": "26:00"}],
    )
    content["departures"][0]["duty"] = "<b>Д"
    moves = night.begin(content).plan["moves"]
    night.at("23:04")
    page = officer.get(PAGE).text
    assert [page.count(f'class="chart-{part}"') for part in ("move", "job", "closed", "now")] == [len(moves), 1, 1, 1]
    assert "▲+4</text>" in page
    assert "<b>Д" not in page
    assert "&lt;b&gt;Д →" in page


def test_the_plan_played_is_the_station_as_the_orders_leave_it(night):
    timeline = Timeline(night.begin(nights.duties(jobs=[{"train": "101", "job": "wash", "minutes": 15}])))
    for _ in timeline.moves:
        move, desk = night.work_next(), look(night.station)
        assert timeline.state_at(desk.layout, move.start)[1] == [move]
        played = timeline.state_at(desk.layout, move.end - 1)[0]
        assert played.locate(move.train)[0] == move.tracks[0]
        if all(other.start != move.end for other in timeline.moves):
            assert timeline.state_at(desk.layout, move.end)[0].tracks == desk.state.tracks


def test_an_open_page_is_sent_nothing_until_something_changes(night, officer):
    night.begin()
    stamp = officer.get(STRIP)["X-Stamp"]
    assert [officer.get(address, {"seen": stamp}).status_code for address in (PAGE, STRIP)] == [204, 204]
    night.decide("101", not_coming=True)
    assert [officer.get(address, {"seen": stamp}).status_code for address in (PAGE, STRIP)] == [200, 200]


def test_the_strip_is_asked_for_again_soon_only_while_a_new_plan_is_expected(night, officer):
    night.begin()
    night.seconds -= night.seconds % 15 - 20
    assert officer.get(STRIP)["X-Good-For"] == "10"
    night.arrive("102")
    night.seconds -= night.seconds % 15 - 15
    upset = officer.get(STRIP)
    assert upset["X-Good-For"] == "2"
    assert officer.get(STRIP, {"seen": upset["X-Stamp"]})["X-Good-For"] == "15"


def test_an_offer_is_withdrawn_when_its_cause_has_passed(night, officer):
    night.begin()
    night.arrive("102")
    night.offer()
    assert "A new plan is on offer." in officer.get(STRIP).text
    night.observe(left=["102"])
    assert "on offer" not in officer.get(STRIP).text


def test_the_console_fills_in_a_duty_but_a_link_ticks_nothing(night, officer):
    night.begin()
    assert "show=track" in offered(officer)[0]
    while not night.following.next.move.duty:
        night.work_next()
    move, picks = night.following.next.move, offered(officer)[0]
    asked = officer.get(f"/stations/north/console/?{picks}").context["composition"].request
    assert (asked.stock, asked.from_track, asked.to_track, asked.for_service) == (move.train, move.tracks[0], "В", True)
    linked = officer.get(f"/stations/north/?{picks}", follow=True).context["composition"].request
    assert (linked.stock, linked.for_service) == (move.train, None)
    assert move in Plan.model_validate(night.accepted.plan).moves


@pytest.mark.parametrize(("way", "path"), [('["П","1-3","3-7","4","9"]', "4"), ('["П","1-3","3-7","3","9"]', "3")])
def test_the_composer_takes_the_planned_one_of_two_ways(working, officer, way, path):
    board = officer.get("/stations/north/console/", {"stock": "0101", "to": "9", "via": f"over:{way}"})
    assert board.context["composition"].proposal.move.path.tracks[-2] == path


@pytest.mark.parametrize("way", ["", "7", '["П",{},"9"]', '["Т","9"]', "[" * 5000])
def test_a_way_that_makes_no_sense_leaves_the_usual_one(working, officer, way):
    board = officer.get("/stations/north/console/", {"stock": "0101", "to": "9", "via": f"duty:{way}"})
    assert board.context["composition"].request.for_service is None


def test_the_board_reads_nothing_of_the_night_and_follows_only_an_accepted_plan(night, officer):
    def follows():
        with CaptureQueriesContext(connection) as queries:
            board = officer.get("/stations/north/console/").text
        assert not any("night_" in query["sql"] for query in queries)
        return "follows-night" in board

    assert not follows()
    night.begin()
    assert follows()
    night.at("36:00")
    assert not follows()
