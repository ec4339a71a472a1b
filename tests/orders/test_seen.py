"""The journal says "sent" when the worker runs, and "seen" only on the recipient's own word."""

from dataclasses import replace

import pytest

from operations.acts.commands import look
from operations.console.clicks import perform
from operations.journal.models import Entry
from operations.orders import services
from operations.rules.orders.steps import see_order
from operations.shift import services as books
from tests.console.pages import Console
from tests.stations import shunt_order

RADIO, SCREEN = "Not on any screen: use the radio", "On their screen"


@pytest.fixture
def move(working, crew):
    return services.issue_order(working, crew.dispatcher, shunt_order("0101", "П", "2А"))


@pytest.fixture
def post(client_of, crew, move):
    def post(login, step, body=None):
        client = client_of(getattr(crew, login))
        return client.post(f"/api/v1/orders/{move.id}/{step}/", body or {}, content_type="application/json")

    return post


def seen():
    return [entry.details["to"] for entry in Entry.objects.filter(kind="order.seen")]


def test_neither_the_worker_nor_a_fetch_of_the_page_says_seen(working, crew, client_of, move):
    services.attend_to(working)
    assert f'data-unseen="/api/v1/orders/{move.id}/seen/"' in client_of(crew.driver).get("/stations/north/track/").text
    assert Entry.objects.get(kind="order.delivered").text == "Распоряжение № 1 отправлено. Получатель: Driver."
    assert seen() == []


def test_it_is_written_once_and_the_directors_card_follows(working, crew, client_of, post):
    console = Console(client_of(crew.dispatcher), working)
    assert (RADIO in console.refresh().text, SCREEN in console.board.text) == (True, False)
    assert post("dispatcher", "seen").status_code == 403
    assert [post("driver", "seen").json()["seen"] for _ in range(2)] == [True, True]
    assert (RADIO in console.refresh().text, SCREEN in console.board.text) == (False, True)
    assert "data-unseen" not in client_of(crew.driver).get("/stations/north/track/").text
    assert console.kinds[-2:] == ["order.delivered", "order.seen"]
    assert seen() == ["driver"]


@pytest.mark.parametrize(("login", "viewers"), [("driver", ["driver"]), ("dispatcher", [])])
def test_only_the_recipients_own_repeat_implies_it(post, move, login, viewers):
    assert post(login, "repeat", move.facts).status_code == 200
    assert seen() == viewers


def test_an_order_that_has_ended_is_not_seen(post):
    post("dispatcher", "cancel", {"reason": "plan changed"})
    assert (post("driver", "seen").json()["seen"], seen()) == (False, [])


def test_a_stop_is_never_said_to_be_on_their_screen(working, crew, client_of, post, move):
    post("driver", "repeat", move.facts)
    post("dispatcher", "confirm")
    post("dispatcher", "cancel", {"reason": "a person on the track"})
    assert SCREEN not in Console(client_of(crew.dispatcher), working).refresh().text


def test_the_recipients_next_click_is_no_resend(working, crew, post):
    drawn = {"seq": str(look(working).last_seq)}
    post("driver", "seen")
    pressed = []
    perform(lambda click, form: pressed.append(form), working, crew.driver, {}, drawn)
    assert pressed == [drawn]


def test_it_is_seen_afresh_by_a_new_recipient_but_not_for_a_new_director(shift):
    shift.staff["relief"] = replace(shift.staff["pointsman"], login="relief")
    order = shift.step(None, see_order, shift.points({"3": "minus"}))

    def pass_on(post, giver, taker):
        shift.run(giver, books.hand_over, post=post, to=taker)
        shift.run(taker, books.accept_post, post=post, acknowledged=[item.id for item in shift.sheet()])
        return shift.orders[order.id].seen

    assert pass_on("ЭЦ", "dispatcher", "colleague")
    assert not pass_on(shift.layout.points["3"].post, "pointsman", "relief")
    assert shift.step("relief", see_order, order).seen
    assert [record.data["to"] for record in shift.journal if record.kind == "order.seen"] == ["pointsman", "relief"]
    assert shift.rebuilt_state() == shift.state
