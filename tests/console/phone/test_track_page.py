import re

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from operations.acts.commands import look
from operations.journal.models import Entry
from operations.orders import services
from operations.orders.models import OrderRecord
from operations.rules.station.handover_sheet import sheet
from operations.shift import services as shift
from tests.stations import points_order, shunt_order, train

URL = "/stations/north/track/"
RIGHT = {"stock": "101", "from_track": "п", "to_track": "2a", "speed_kmh": "15", "occupied": "no"}


class Phone:
    def __init__(self, client, station):
        self.client, self.station = client, station

    @property
    def page(self):
        return self.client.get(URL).text

    @property
    def modes(self):
        return re.findall(r'data-mode="(\w+)"', self.page)

    def form(self, step, order, fields):
        return {"do": step, "block": order.id, "seq": look(self.station).last_seq, **fields}

    def send(self, step, order, fields):
        return self.post(self.form(step, order, fields))

    def post(self, form):
        return self.client.post(URL, form, headers={"X-Panel-Only": "1"})


@pytest.fixture
def phone(working, crew, client_of):
    return lambda login: Phone(client_of(getattr(crew, login)), working)


@pytest.fixture
def move(working, crew):
    return services.issue_order(working, crew.dispatcher, shunt_order("0101", "П", "2А"))


@pytest.fixture
def job(working, crew):
    return services.issue_order(working, crew.dispatcher, points_order({"3": "minus", "7": "minus"}))


@pytest.fixture
def agree(crew):
    def agree(order):
        services.repeat_order(record(order), crew.dispatcher, order.facts)
        services.confirm_order(record(order), crew.dispatcher)

    return agree


def record(order):
    return OrderRecord.objects.get(pk=order.id)


def told(order, kind):
    return Entry.objects.filter(order=order.id, kind=kind).count()


def alarms(station):
    return [alarm.kind for alarm in look(station).state.alarms.values()]


def test_a_driver_repeats_waits_goes_and_reports(phone, move, crew, working):
    driver = phone("driver")
    assert driver.modes == ["repeat"]
    assert driver.send("repeat", move, RIGHT).status_code == 200
    assert driver.modes == ["wait"]
    services.confirm_order(record(move), crew.dispatcher)
    assert driver.modes == ["go"]
    driver.send("report", move, {"track": "2A", "secured": "shoes"})
    assert (record(move).state, driver.modes) == ("done", ["ended"])
    assert look(working).state.standing("2А")[0].secured == "shoes"


@pytest.mark.parametrize(("login", "order"), [("driver", "move"), ("pointsman", "job")])
def test_no_form_gives_the_answer_away(phone, login, order, request):
    request.getfixturevalue(order)
    page = phone(login).page
    assert set(re.findall(r'type="text" name="[^"]+" value="([^"]*)"', page)) == {""}
    assert " checked" not in page


def test_a_wrong_repeat_names_the_fact_keeps_the_typing_and_is_journalled_once(phone, move):
    driver = phone("driver")
    form = driver.form("repeat", move, RIGHT | {"to_track": "<b>"})
    first, resent = driver.post(form), driver.post(form)
    assert first.status_code == 409
    for answer in first, resent:
        assert "To track: repeated as “&lt;b&gt;”, but the order says “2А”." in answer.text
        assert 'name="stock" value="101"' in answer.text
        assert re.findall(r'name="(\w+)"[^>]*aria-invalid', answer.text) == ["to_track"]
    assert told(move, "order.repeat_mismatch") == 1
    driver.send("repeat", move, RIGHT | {"to_track": "<b>"})
    assert told(move, "order.repeat_mismatch") == 2


def test_resends_do_no_step_twice(phone, move, crew):
    driver = phone("driver")
    repeat = driver.form("repeat", move, RIGHT)
    driver.post(repeat)
    driver.post(repeat)
    services.confirm_order(record(move), crew.dispatcher)
    driver.post(repeat)
    report = driver.form("report", move, {"track": "2А", "secured": "handbrake"})
    driver.post(report)
    assert "had already ended" in driver.post(report).text
    assert [told(move, kind) for kind in ("order.repeated", "order.reported", "refused")] == [1, 1, 0]


def test_a_report_that_crosses_with_a_cancellation_is_not_lost(phone, move, crew, working):
    driver = phone("driver")
    report = driver.form("report", move, {"track": "2А", "secured": "handbrake"})
    services.cancel_order(record(move), crew.dispatcher, {"reason": "Not needed"})
    answer = driver.post(report)
    assert (answer.status_code, "has ended" in answer.text) == (409, True)
    state = look(working).state
    assert sorted(state.tracks_of("0101")) == ["2А", "П"]
    assert [alarm.kind for alarm in state.alarms.values()] == ["acted-unconfirmed"]


def test_a_report_that_differs_from_what_the_director_logged_raises_an_alarm(phone, move, crew, working):
    driver = phone("driver")
    driver.send("repeat", move, RIGHT)
    services.confirm_order(record(move), crew.dispatcher)
    report = driver.form("report", move, {"track": "П", "secured": "handbrake"})
    services.report_order(record(move), crew.dispatcher, {"track": "2А", "secured": "handbrake"})
    driver.post(report)
    assert [alarm.kind for alarm in look(working).state.alarms.values()] == ["deviation"]
    assert "Your report is in the journal" in driver.page


def test_points_are_repeated_in_any_order_and_reported_as_they_lie(phone, job, crew, working):
    pointsman = phone("pointsman")
    rows = {"point.0": "7", "position.0": "minus", "point.1": "03", "position.1": "minus"}
    assert "named twice" in pointsman.send("repeat", job, rows | {"point.1": "07"}).text
    pointsman.send("repeat", job, rows)
    services.confirm_order(record(job), crew.dispatcher)
    seen = {"lies.0": "minus", "lock.0": "latch", "lies.1": "plus"}
    assert "Say how point 7 is locked." in pointsman.send("report", job, seen).text
    pointsman.send("report", job, seen | {"lock.1": "none"})
    assert (record(job).state, alarms(working)) == ("deviated", ["deviation"])
    assert look(working).state.point("7").position == "plus"


def test_an_order_cancelled_before_confirmation_stays_in_sight_above_its_successor(phone, move, crew, working):
    services.cancel_order(record(move), crew.dispatcher, {"reason": "wrong road"})
    services.issue_order(working, crew.dispatcher, shunt_order("0101", "П", "2А"))
    assert phone("driver").modes == ["ended", "repeat"]
    assert "Cancelled: do not carry it out" in phone("driver").page


def test_the_driver_and_the_assistant_both_see_stop_but_only_the_driver_reports(phone, crew, working, agree):
    move = services.issue_order(
        working, crew.dispatcher, shunt_order("0101", "П", "2А", cab="trailing", assistant="driver2")
    )
    agree(move)
    assert phone("driver2").modes == ["go"]
    services.record_observation(working, crew.dispatcher, {"tracks": {"2А": [train("7", 20)]}})
    assert phone("driver").modes == phone("driver2").modes == ["stop"]
    assert 'data-form="report"' in phone("driver").page
    assert 'data-form="report"' not in phone("driver2").page
    assert not folds_the_tail(phone("driver").page)
    assert phone("driver2").send("report", move, {"secured": "left"}).status_code == 403


def test_a_report_before_confirmation_is_recorded_once_and_says_stop(phone, move, working):
    driver = phone("driver")
    form = driver.form("report", move, {"track": "2А", "secured": "attended"})
    driver.post(form)
    driver.post(form)
    assert (driver.modes, alarms(working)) == (["stop"], ["acted-unconfirmed"])


def test_declining_needs_a_reason(phone, move):
    assert phone("driver").send("decline", move, {"reason": " "}).status_code == 400
    phone("driver").send("decline", move, {"cause": "brakes", "reason": "no air"})
    assert (record(move).state, record(move).order.reason) == ("declined", "brakes: no air")


def test_a_pointsman_sees_his_keys_and_leaves_the_post_only_when_free(phone, job, crew, working):
    pointsman, leave = phone("pointsman"), {"do": "leave", "block": "workplace", "post": "СП"}
    services.issue_key(working, crew.dispatcher, {"key": "К5", "to": "pointsman"})
    assert "<b>К5</b>" in pointsman.page
    assert "is still open" in pointsman.post(leave).text
    services.cancel_order(record(job), crew.dispatcher, {"reason": "not needed"})
    assert pointsman.client.post(URL, leave).status_code == 302
    assert look(working).state.holder("СП") is None
    pointsman.post(leave | {"do": "take"})
    assert look(working).state.holder("СП") == "pointsman"


def test_others_neither_see_nor_answer_an_order(phone, move):
    assert phone("driver2").modes == []
    assert phone("driver2").send("repeat", move, RIGHT).status_code == 403
    assert phone("outsider").send("repeat", move, RIGHT).status_code == 404
    assert phone("driver").post({"do": "repeat", "block": "nonsense"}).status_code == 404
    assert record(move).state == "issued"


def test_a_station_with_no_act_says_so(station, crew, client_of):
    assert "no act in force" in client_of(crew.driver).get(URL).text


def test_a_refresh_costs_the_same_however_long_the_shift(phone, move, crew, working):
    driver, counts = phone("driver"), []
    for _ in range(6):
        with CaptureQueriesContext(connection) as queries:
            driver.client.get(URL, headers={"X-Panel-Only": "1"})
        counts.append(len(queries))
        services.cancel_order(record(move), crew.dispatcher, {"reason": "again"})
        move = services.issue_order(working, crew.dispatcher, shunt_order("0101", "П", "2А"))
    assert len(set(counts)) == 1


def folds_the_tail(page):
    return "The head has arrived, but not the tail" in page


@pytest.mark.parametrize(
    ("answer", "tail"),
    [({"tail": "on:1-3"}, "1-3"), ({"tail": "other", "tail_on": "п"}, "П"), ({"tail": "whole", "tail_on": "П"}, "3-5")],
)
def test_a_train_that_stops_short_is_asked_for_its_tail(phone, move, agree, working, answer, tail):
    agree(move)
    driver, short = phone("driver"), {"track": "3-5", "secured": "attended"}
    assert folds_the_tail(driver.page)
    for unsaid in {}, {"tail": "other"}:
        asked = driver.send("report", move, short | unsaid)
        assert (asked.status_code, "Say where the tail" in asked.text, folds_the_tail(asked.text)) == (400, True, False)
    driver.send("report", move, short | answer)
    assert (record(move).state, look(working).state.locate("0101")[1].tail_on) == ("deviated", tail)


def test_the_head_may_arrive_without_the_tail(phone, move, agree, working):
    agree(move)
    phone("driver").send("report", move, {"track": "2А", "secured": "attended", "tail": "on:3-5"})
    assert alarms(working) == ["deviation", "stock-foul"]


def test_a_stopped_move_is_asked_for_its_tail_even_on_its_destination(phone, move, agree, crew):
    agree(move)
    services.cancel_order(record(move), crew.dispatcher, {"reason": "people on the track"})
    driver, report = phone("driver"), {"track": "2А", "secured": "attended"}
    assert ("Where is the tail?" in driver.page, folds_the_tail(driver.page)) == (True, False)
    assert [driver.send("report", move, report | more).status_code for more in ({}, {"tail": "whole"})] == [400, 200]


def test_an_approach_names_the_other_train_and_is_asked_for_its_tail(phone, crew, working, agree):
    services.record_observation(working, crew.dispatcher, {"tracks": {"2А": [train("7", 20)]}})
    body = shunt_order("0101", "П", "2А", approach="7", occupied_warning=True)
    agree(move := services.issue_order(working, crew.dispatcher, body))
    assert "Stop short of train 7" in phone("driver").page
    assert phone("driver").send("report", move, {"track": "2А", "secured": "attended"}).status_code == 400


def test_a_repeat_is_not_sent_until_the_shoes_are_out(phone, crew, working):
    services.record_observation(working, crew.dispatcher, {"tracks": {"П": [train(secured="shoes")]}})
    move, driver = services.issue_order(working, crew.dispatcher, shunt_order("0101", "П", "2А")), phone("driver")
    assert "Are the brake shoes out?" in driver.page
    answers = [driver.send("repeat", move, RIGHT | said) for said in ({}, {"shoes_out": "no"}, {"shoes_out": "yes"})]
    assert [answer.status_code for answer in answers] == [400, 400, 200]
    assert (record(move).state, told(move, "order.repeat_mismatch")) == ("repeated", 0)


@pytest.mark.parametrize("ended", [False, True])
def test_whoever_has_handed_an_order_over_can_still_report_on_it(phone, job, agree, crew, working, ended):
    agree(job)
    crew.officer.roles = ["pointsman"]
    crew.officer.save()
    shift.hand_over(working, crew.pointsman, {"post": "СП", "to": "officer"})
    desk = look(working)
    items = [item.id for item in sheet(desk.layout, desk.state, desk.today)]
    shift.accept_post(working, crew.officer, {"post": "СП", "acknowledged": items})
    if ended:
        done = {"points": {point: {"position": "minus", "lock": "latch"} for point in "37"}}
        services.report_order(record(job), crew.officer, done)
    former, seen = phone("pointsman"), {"lies.0": "minus", "lock.0": "latch", "lies.1": "plus", "lock.1": "none"}
    assert (former.modes, "No orders for you now" in former.page) == (["passed"], True)
    assert (former.page.index("no longer yours") < former.page.index('data-block="workplace"')) != ended
    assert former.send("decline", job, {"reason": "gone home"}).status_code == 403
    unreadable = former.send("report", job, seen | {"other": "99", "lies.other": "plus", "lock.other": "none"})
    assert (unreadable.status_code, "in the journal" in unreadable.text) == (400, False)
    former.send("report", job, seen)
    assert "Your report is in the journal" in former.page
    assert "Your report is in the journal" not in phone("officer").page
    assert Entry.objects.get(kind="order.reported_again").speaker == "pointsman"
    assert (record(job).state, look(working).state.point("7").position) == ("done" if ended else "confirmed", "unknown")
