"""A train is drawn wherever the rules say that it is, or may be."""

import re
from dataclasses import replace
from datetime import timedelta
from math import dist
from xml.etree import ElementTree

import pytest
from django.utils import translation

from operations.plan.drawing.geometry import Spot
from operations.plan.holds import holds_of
from operations.plan.svg import drawing_of, render_plan
from operations.plan.wording import tag
from operations.rules.act.layout import Layout
from operations.rules.orders import late_orders
from operations.rules.shapes import parse
from operations.shift import services
from tests import stations
from tests.plan.scene import night_of_works
from tests.plan.test_svg import SVG, elements, title
from tests.shift import Shift, layout_from
from tests.stations import train


@pytest.fixture(autouse=True)
def in_english():
    with translation.override("en"):
        yield


@pytest.fixture
def depot():
    return Shift(stations.depot())


def plan(shift):
    return render_plan(shift.layout, shift.state)


def said(shift):
    return {name: title(element) for name, element in elements(plan(shift)).items()}


def saying(shift, words):
    return {name for name, told in said(shift).items() if words in told}


def body(svg):
    (shape,) = (one.get("d") for one in ElementTree.fromstring(svg).iter() if one.get("class") == "plan-astride")
    return [Spot(float(x), float(y)) for x, y in re.findall(r"[ML](\S+) ([^ML]+)", shape)]


@pytest.mark.parametrize(("head", "tail"), [("2А", "П"), ("П", "2А"), ("3-5", "П"), ("П", "3-5")])
def test_a_train_astride_is_one_unbroken_body_over_its_points(depot, head, tail):
    depot.place({head: [train() | {"tail_on": tail}]})
    points = ["1", "3", "5"] if "2А" in (head, tail) else ["1", "3"]
    assert saying(depot, "under train 0101") == {("point", name) for name in points}
    assert saying(depot, "occupied by 0101") >= {("track", name) for name in (head, "1-3", tail)}
    assert f"tail on track {tail}" in said(depot)["stock", "0101"]
    svg, nodes = plan(depot), drawing_of(depot.layout).nodes
    assert svg.count(">0101</text>") == 1
    spots = body(svg)
    assert spots[1:-1:2] == spots[2::2]
    assert [name for name in "13578" if any(dist(spot, nodes[f"point:{name}"].at) < 1 for spot in spots)] == points


def test_other_stock_is_not_drawn_on_a_tail(depot):
    depot.place({"2А": [train() | {"tail_on": "П"}], "П": [train("7", 210)]})
    svg = plan(depot)
    block = next(one for one in elements(svg)["stock", "7"].iter(f"{SVG}rect") if one.get("class") == "plan-body")
    left, tail = float(block.get("x")), body(svg)[-1]
    assert not left <= tail.x <= left + float(block.get("width"))


def test_what_stock_only_may_reach_is_fouled_and_not_occupied(depot):
    depot.place({"2А": [train(length_m=130)]})
    # Point 3 is at the far end of the link, where a train on its other leg would come too near.
    assert saying(depot, "may be fouled by train 0101") == {("point", "5"), ("track", "3-5"), ("point", "3")}
    assert saying(depot, "occupied") == {("track", "2А")}
    assert (plan(depot).count("plan-fouled"), plan(depot).count("plan-astride")) == (3, 0)


def test_a_train_in_doubt_has_a_question_mark_in_both_places(depot):
    depot.place({"П": [train()]})
    late = {"given_at": depot.now - timedelta(minutes=5), "given_by": "dispatcher", "to": "driver", "channel": "radio"}
    late |= {"text": "To 2А", "outcome": "done", "stock": {"stock": "0101", "track": "2А", "secured": "handbrake"}}
    depot.do("dispatcher", late_orders.enter_late_order, parse(late_orders.LateOrder, late))
    assert (plan(depot).count(">0101 ?</text>"), plan(depot).count("place in doubt")) == (2, 2)


def test_nothing_kept_from_one_drawing_shows_in_the_next(depot):
    for row in [train()], [train(length_m=130)], [train() | {"tail_on": "П"}], [train() | {"tail_on": "1-3"}], []:
        depot.observe(tracks={"2А": row, "П": [train("7", 210)]}, correction=True)
        assert plan(depot) == render_plan(Layout(depot.layout.act), depot.state)


def test_a_tail_on_a_track_that_the_act_lacks_is_left_out(depot):
    depot.place({"1": [train() | {"tail_on": "11"}]})
    assert ("stock", "0101") in elements(
        render_plan(layout_from(stations.edited(depot.content, "tracks", "11", id="12")), depot.state)
    )


def test_a_site_on_a_diamond_has_its_bars_its_red_signals_and_its_admission():
    shift = Shift(stations.scissors())
    site = shift.close(crossing="Х")
    assert plan(shift).count('"plan-closed"') == 1
    assert plan(shift).count('"plan-red-signal"') == len(site.red_signals)
    assert "closed for work, protected" in said(shift)["crossing", "Х"]
    shift.run("foreman", services.admit_train, site.id)
    assert "NOT protected, a train may come" in said(shift)["crossing", "Х"]
    assert saying(shift, "protects a work site") == set()


def test_a_red_signal_before_a_diamond_stands_on_its_own_track():
    tracks = [stations.track(leg, "boundary", f"crossing:Х:{leg}") for leg in ("a1", "a2", "b1", "b2")]
    shift = Shift(stations.act(tracks, [], crossings=[{"id": "Х"}]))
    shift.close(crossing="Х")
    assert said(shift)["crossing", "Х"].count("50 m before crossing Х") == 4
    posts = re.findall(r'plan-red-post" d="M(\S+) ([^m]+)', plan(shift))
    centre = drawing_of(shift.layout).nodes["crossing:Х"].at
    assert [dist((float(x), float(y)), centre) > 12 for x, y in posts] == [True] * 4


def test_only_an_order_for_shoes_is_tagged_as_one():
    layout, state = night_of_works()
    assert tag(holds_of(layout, state)["track", "4"]) == "№15 shoes"
    order = state.orders["order-15"]
    state.orders[order.id] = replace(order, shoes=replace(order.shoes, shoes=("lamp",)))
    assert tag(holds_of(layout, state)["track", "4"]) == "№15"
