"""The table as the page, the call and the command give it."""

import json
import re

import pytest
from django.core.management import CommandError, call_command

from operations.acts.services import draft_act
from operations.plan.svg import render_plan
from operations.routes.showing import marks_of
from operations.rules.routes.generate import route_table
from tests.layouts import layout_of
from tests.route_layouts import crossover_ladder
from tests.stations import depot

PAGE = "/stations/north/acts/1/routes/"


@pytest.fixture
def get(station, crew, client_of):
    def get(content, address=PAGE, person=None, **query):
        if not station.acts.exists():
            draft_act(station, crew.chief, content)
        return client_of(person or crew.engineer).get(address, query)

    return get


def broken():
    content = depot()
    del content["tracks"][2]
    return content


def test_the_command_prints_what_the_call_answers(get, tmp_path, capsys):
    (file := tmp_path / "act.json").write_text(json.dumps(depot()))
    call_command("routes", file)
    answer = get(depot(), "/api/v1" + PAGE).json()
    assert json.loads(capsys.readouterr().out) == answer
    route = next(route for route in answer["results"] if route["id"] == "М2-[11]")
    assert (route["to_signal"], route["to_track"], route["tracks"]) == (None, "11", ["1-3", "3-5", "1", "11"])
    assert route["from_track"] == "П"
    assert (route["points"], route["flank_signals"]) == ({"1": "plus", "3": "plus", "5": "minus"}, ["М4"])


@pytest.mark.parametrize(
    ("text", "said"),
    [(None, "No such file"), ("{", "not valid JSON"), ("{}", "tracks: "), (json.dumps(broken()), "no track joins")],
    ids=["absent", "not JSON", "no act", "loose end"],
)
def test_the_command_says_what_is_wrong_with_a_file(tmp_path, text, said):
    if text:
        (tmp_path / "act.json").write_text(text)
    with pytest.raises(CommandError, match=said):
        call_command("routes", tmp_path / "act.json")


@pytest.mark.parametrize(
    ("content", "rule", "said"),
    [(broken(), "act-invalid", "no track joins"), (crossover_ladder(30), "too-many-routes", "more than 5000")],
)
def test_a_layout_without_a_table_says_why(get, content, rule, said):
    answer = get(content, "/api/v1" + PAGE)
    assert answer.status_code == 409
    assert rule in answer.text
    assert said in get(content).text


def test_a_picked_route_is_lit_with_its_protection_and_conflicts(get):
    marks = ("mark-route", "mark-flank", "mark-conflict")
    assert not any(mark in get(depot()).context["plan"] for mark in marks)
    assert all(mark in get(depot(), route="М2-[11]").context["plan"] for mark in marks)


def test_filters_take_any_spelling(get):
    shown = get(depot(), signal="m2", over="2a").context
    assert [route.id for route in shown["page"]] == [shown["picked"].id] == ["М2-[2А]"]
    assert [route.variant for route in get(depot(), show="variant").context["page"]] == [True, True]
    shown = get(depot(), route="М2-[11]", against="М2-[11]").context
    assert tuple(route.id for route in shown["page"]) == shown["picked"].conflicts
    assert "No route matches" in get(depot(), over="<b>", page="x", route="none").text


def test_the_table_is_for_the_stations_own_staff(get, crew):
    for address in (PAGE, "/api/v1" + PAGE):
        assert get(depot(), address, crew.outsider).status_code in (403, 404)


def test_conflicting_routes_do_not_bend_the_lit_one_at_a_point():
    layout = layout_of(depot())
    table = route_table(layout)
    marks = marks_of(layout, table, table.routes["М4-[11]"])
    alone = {element: mark for element, mark in marks.items() if mark == "route"}
    lit = [re.findall(r'class="mark-route">(.*?)</g>', render_plan(layout, marks=one)) for one in (marks, alone)]
    assert lit[0] == lit[1] != []
