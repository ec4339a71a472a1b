from pathlib import Path

import pytest
from django.core.management import CommandError, call_command
from django.db import DatabaseError, connection, transaction
from django.utils import translation

from operations.acts import services as acts
from operations.acts.commands import look
from operations.acts.route_books import stored_routes
from operations.people.services import create_staff
from operations.printing.act import act_document
from operations.routes import approval
from operations.routes.printing import table_document
from operations.routes.standing import find_table, standing_of
from operations.rules.errors import Forbidden, Malformed, Refused
from operations.rules.roles import Role
from operations.rules.routes.approved import decode_routes
from operations.rules.routes.table import RouteTable
from operations.training.run import _table
from tests import stations
from tests.route_layouts import siding_with_two_ways_out

STRUCK = {"М2-[11]": "No conductor rail"}
PAGE = "/stations/north/route-tables/1/"


@pytest.fixture
def head(db):
    return create_staff("head", "Head of the metro", [Role.METRO_HEAD])


@pytest.fixture
def drawn(station, crew, enact):
    enact(stations.depot())
    return approval.draw_up_table(station, crew.engineer, {"version": 1, "struck_out": STRUCK})


@pytest.fixture
def sign(station, crew, head):
    def sign(number):
        for person in crew.inspector, crew.admin:
            approval.agree_table(station, person, number, {})
        return approval.approve_table(station, head, number)

    return sign


def refusal(service, *arguments):
    with pytest.raises(Refused) as caught:
        service(*arguments)
    return caught.value.rules


def printed(table):
    with translation.override("en"):
        return table_document(table, "en")


def test_four_signatures_put_the_table_to_work(station, drawn, sign):
    assert look(station).routes is None
    assert printed(drawn).watermark == "Not approved"
    table = sign(1)
    assert look(station).routes is not None
    assert not any("М2-[11]" in (route.id, *route.conflicts) for route in stored_routes(table.book_id))
    entries = station.entries.filter(seq__in=[step.seq for step in table.steps.all()])
    assert [entry.details["fingerprint"] for entry in entries] == [table.fingerprint] * 4
    document = printed(table)
    assert (document.watermark, len({one.name for one in document.signatures})) == ("", 4)
    assert document.sections[0].blocks[0].rows == list(STRUCK.items())


def test_nobody_signs_twice_out_of_turn_or_out_of_role(station, crew, head, drawn):
    both = create_staff("both", "Two roles", [Role.ADMIN, Role.INSPECTOR, Role.METRO_HEAD])
    assert refusal(approval.approve_table, station, head, 1) == {"table-status"}
    approval.agree_table(station, both, 1, {"role": "inspector"})
    assert refusal(approval.agree_table, station, both, 1, {}) == {"signed-twice"}
    assert refusal(approval.agree_table, station, crew.inspector, 1, {}) == {"table-status"}
    with pytest.raises(Forbidden):
        approval.agree_table(station, crew.inspector, 1, {"role": "admin"})
    approval.agree_table(station, crew.admin, 1, {})
    assert refusal(approval.approve_table, station, both, 1) == {"signed-twice"}
    with pytest.raises(Forbidden):
        approval.approve_table(station, crew.admin, 1)


def test_a_returned_table_is_closed_and_another_can_be_drawn_up(station, crew, drawn, sign):
    again = station, crew.engineer, {"version": 1}
    assert refusal(approval.draw_up_table, *again) == {"table-status"}
    approval.return_table(station, crew.inspector, 1, {"reason": "Road 11 is electrified"})
    assert refusal(approval.agree_table, station, crew.admin, 1, {}) == {"table-status"}
    for _ in range(2):
        sign(approval.draw_up_table(*again).number)
    assert [standing_of(find_table(station, number)) for number in (1, 2, 3)] == ["returned", "replaced", "approved"]
    call_command("verify")


def test_a_table_needs_an_approved_act_and_routes_that_exist(station, crew):
    acts.draft_act(station, crew.chief, stations.depot())
    assert refusal(approval.draw_up_table, station, crew.engineer, {"version": 1}) == {"act-status"}
    with pytest.raises(Malformed):
        approval.draw_up_table(station, crew.engineer, {"version": 1, "struck_out": {"М9-М7": "None such"}})


def test_only_a_new_layout_outdates_a_table_and_the_approver_is_warned(station, crew, enact, client_of, drawn, sign):
    sign(1)
    client = client_of(crew.admin)
    enact(stations.edited(stations.depot(), "tracks", "3", length_m=210))
    page = client.get("/stations/north/acts/2/").text
    assert PAGE in page
    assert "outdate" not in page
    acts.draft_act(station, crew.chief, stations.edited(stations.depot(), "signals", "М4", track="3"))
    acts.submit_act(station, crew.chief, 3)
    assert "it will outdate table of routes No. 1" in client.get("/stations/north/acts/3/").text
    acts.approve_act(station, crew.admin, 3, {})
    assert printed(find_table(station, 1)).watermark == "outdated"
    assert look(station).routes is None


@pytest.mark.parametrize(
    "sql",
    [
        "UPDATE routes_drawntable SET struck_source = '{}'",
        "UPDATE routes_tablestep SET name = 'Another'",
        "DELETE FROM routes_tablestep",
        "UPDATE acts_routebook SET source = '[]'",
    ],
)
def test_a_table_is_frozen_and_verify_finds_a_change_made_past_the_trigger(drawn, sign, sql):
    sign(1)
    connection.check_constraints()
    with connection.cursor() as cursor:
        with pytest.raises(DatabaseError), transaction.atomic():
            cursor.execute(sql)
        cursor.execute("SET LOCAL session_replication_role = replica")
        cursor.execute(sql)
    with pytest.raises(CommandError, match="table of routes 1"):
        call_command("verify")


def test_each_signatory_finds_the_table_from_home_and_signs_it(station, crew, head, enact, client_of):
    enact(stations.depot())
    engineer, url = client_of(crew.engineer), "/stations/north/acts/1/routes/"
    assert url + "draw-up/" in engineer.get(url).text
    assert 'name="reason:М2-[11]"' in engineer.get(url + "draw-up/").text
    assert engineer.post(url + "draw-up/", {"reason:М2-[11]": "No conductor rail", "reason:М2-[2А]": ""}).url == PAGE
    for person, step in (crew.admin, "admin"), (crew.inspector, "inspector"), (head, "metro_head"):
        assert (PAGE in client_of(head).get("/", follow=True).text) == (person == head)
        client = client_of(person)
        assert PAGE in client.get("/", follow=True).text
        assert f'value="{step}"' in client.get(PAGE).text
        assert client.post(PAGE, {"step": step}).status_code == 302
    assert find_table(station, 1).struck_out == STRUCK
    assert client.post(PAGE, {"step": "return", "reason": "Too late"}).status_code == 409
    assert client.get(PAGE + "pdf/").content.startswith(b"%PDF")


def test_the_calls_take_a_table_through_its_steps(station, crew, head, enact, client_of):
    enact(stations.depot())
    url = "/api/v1/stations/north/route-tables/"

    def post(person, path, **body):
        return client_of(person).post(url + path, body, content_type="application/json")

    assert post(crew.chief, "", version=1).status_code == 403
    assert post(crew.engineer, "", version=1).json()["awaits"] == ["admin", "inspector"]
    assert post(head, "1/approve/").status_code == 409
    assert [post(one, "1/agree/").json()["standing"] for one in (crew.admin, crew.inspector)] == ["drawn_up", "agreed"]
    assert post(head, "1/approve/").json()["standing"] == "approved"
    assert len(client_of(crew.driver).get(url).json()["results"][0]["steps"]) == 4
    assert "М2-[11]" in [route["id"] for route in client_of(crew.driver).get(url + "1/routes/").json()["results"]]


def test_a_table_approved_before_trains_could_run_through_stays_as_it_was(
    station, crew, enact, sign, client_of, monkeypatch
):
    source = (Path(__file__).parents[1] / "stored" / "two-ways-out.routes.json").read_text()
    earlier = {route.id: route for route in decode_routes(source)}
    enact(siding_with_two_ways_out())
    with monkeypatch.context() as patch:
        patch.setattr(approval, "sound_table", lambda _: RouteTable({}, earlier))
        approval.draw_up_table(station, crew.engineer, {"version": 1})
    table = sign(1)

    def held_from_w_to_m():
        desk = look(station)
        return desk.routes.protect(desk.layout, desk.state, earlier["N-R"].path).flank

    def page():
        return client_of(crew.engineer).get("/stations/north/acts/1/routes/").text

    assert (table.book.source, standing_of(table), printed(table).watermark) == (source, "approved", "")
    assert held_from_w_to_m() == {"1": "minus"}
    assert _table(look(station).layout, table.book_id).routes == earlier
    assert "unlike-approved" in page()
    call_command("verify")

    sign(approval.draw_up_table(station, crew.engineer, {"version": 1}).number)
    assert held_from_w_to_m() == {}
    assert "unlike-approved" not in page()
    call_command("verify")


def test_those_who_sign_are_shown_the_findings(station, crew, enact, client_of):
    enact(siding_with_two_ways_out(signalled=False))
    engineer = client_of(crew.engineer)
    assert "N-R → R-[E]" in engineer.get("/stations/north/acts/1/routes/draw-up/").text
    approval.draw_up_table(station, crew.engineer, {"version": 1})
    assert "N-R → R-[E]" in client_of(crew.inspector).get(PAGE).text


def test_the_printed_act_lists_its_table_of_routes(drawn, sign):
    sign(drawn.number)
    with translation.override("en"):
        sections = act_document(drawn.act, "en").sections
    (listed,) = next(section.blocks for section in sections if section.title == "Appendices")
    assert listed.lead == "Table of routes No. 1"
    assert "approved" in listed.text
    assert drawn.fingerprint in listed.text.replace(" ", "")
