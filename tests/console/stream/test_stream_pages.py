"""What is pushed is what the person would fetch, and is drawn once for all who see it alike."""

import json
import random
import re

import pytest

from operations.console.stream import pages
from operations.console.stream.edits import Drawing
from operations.console.stream.pages import Page, Sitter, frames_for
from operations.orders import services as orders
from operations.people.services import create_staff
from operations.shift import services as shift
from tests.stations import shunt_order

CONSOLE, TRACK = "/stations/north/console/", "/stations/north/track/"
BOOKS = [f"/stations/north/shift/{book}" for book in ("", "register/", "sites/", "defects/")]
KEY = "/stations/north/shift/register/item/?kind=key&item=К5"


def applied(lines, edits):
    runs = ([edit] if isinstance(edit, str) else lines[edit[0] : edit[0] + edit[1]] for edit in edits)
    return [line for run in runs for line in run]


def data_of(frame):
    return json.loads(frame.event.partition(b"data: ")[2])


def live_part(html):
    part = re.search(r'<div id="(board|track-panel|book)".*</div>', html.partition("</main>")[0], re.DOTALL)[0]
    return re.sub(r'data-now="[^"]*"|\s', "", part)


def test_edits_rebuild_any_text():
    chance = random.Random(1)
    for _ in range(500):
        texts = ["".join(chance.choices(["a", "b", "\n", "<g "], k=chance.randrange(30))) for _ in range(3)]
        old, new = (Drawing.of(chance.choices(texts, k=chance.choice([1, 3, 3]))) for _ in "ab")
        assert applied(old.lines, old.edits_to(new)) == new.lines


@pytest.mark.parametrize("address", [CONSOLE, TRACK, *BOOKS, KEY])
def test_everyone_is_pushed_just_what_they_would_fetch(working, crew, client_of, address):
    people = [crew.dispatcher, crew.driver, crew.driver2, crew.pointsman, crew.inspector, crew.chief]
    people += [create_staff(f"{role}9", role, [role], [working]) for role in ("dispatcher", "signal_engineer")]
    languages = ["ru", "en"] * 4
    clients = [client_of(person, language) for person, language in zip(people, languages, strict=True)]
    held = [None] * len(people)

    def compare():
        sitters = [Sitter(Page.at(address), *one) for one in zip(people, languages, held, strict=True)]
        for place, frame in enumerate(frames_for(working, sitters)):
            pushed = "\n".join(applied(held[place] and held[place].lines, data_of(frame)["edits"]))
            # The whole page, where there is one, since nothing in it is kept from an earlier drawing.
            fetched = clients[place].get(address.replace("console/", ""), {"show": ""} if address == CONSOLE else None)
            fetched = re.sub(r'<input type="hidden" name="csrfmiddlewaretoken"[^>]*>', "", fetched.text)
            assert live_part(fetched).startswith(live_part(pushed)), people[place].login
            assert "csrf" not in pushed
            held[place] = frame.drawing

    compare()
    order = orders.issue_order(working, crew.dispatcher, shunt_order("0101", "П", "2А"))
    compare()
    record = orders.find_order(crew.driver, order.id)
    orders.repeat_order(record, crew.driver, order.facts)
    orders.confirm_order(record, crew.dispatcher)
    compare()
    orders.report_order(record, crew.driver, {"track": "2А", "secured": "handbrake"})
    orders.issue_key(working, crew.dispatcher, {"key": "К5", "to": crew.pointsman.login})
    defect = {"element_kind": "point", "element": "7", "service": "signalling", "text": "Slow", "out_of_use": False}
    shift.report_defect(working, crew.driver2, defect)
    compare()
    shift.hand_over(working, crew.dispatcher, {"post": "ЭЦ", "to": "dispatcher9"})
    compare()
    orders.leave_post(working, crew.dispatcher, {"post": "ЭЦ"})
    compare()


def test_a_step_costs_the_same_however_many_watch(working, crew, django_assert_max_num_queries):
    watchers = [crew.inspector, crew.chief, crew.driver2, crew.admin] * 50
    before = frames_for(working, [Sitter(Page.at(CONSOLE), one, "ru", None) for one in watchers])
    orders.issue_order(working, crew.dispatcher, shunt_order("0101", "П", "2А"))
    sitters = [Sitter(Page.at(CONSOLE), one, "ru", had.drawing) for one, had in zip(watchers, before, strict=True)]
    with django_assert_max_num_queries(4):
        after = frames_for(working, sitters)
    assert all(frame.event is after[0].event for frame in after)
    assert len(after[0].event) < len(before[0].event) / 2


def test_a_page_that_cannot_be_drawn_holds_up_no_other(working, crew):
    broken = Page("/broken/", "north", pages.Feed(lambda scene: 1 / 0))
    asked = [broken, Page.at(KEY + "9"), Page.at(TRACK)]
    failed, gone, drawn = frames_for(working, [Sitter(page, crew.driver, "en", None) for page in asked])
    assert failed is None
    assert gone.event.startswith(b"event: gone")
    assert "No orders for you now" in "".join(drawn.drawing.lines)


@pytest.mark.parametrize("address", ["", "/nowhere/", "/stations/north/journal/", "/api/v1/me/", TRACK + "?\0"])
def test_only_a_page_with_a_feed_can_be_followed(address):
    assert Page.at(address) is None
