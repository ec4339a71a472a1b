import pytest

from operations.acts.commands import look
from operations.journal.replay import rebuild_state
from tests.stations import equipped, shunt_order, train

S = "/api/v1/stations/north/"


@pytest.fixture
def call(open_station, client_of, crew):
    station = open_station(equipped())

    def call(who, path, body=None):
        client = client_of(getattr(crew, who))
        return client.get(S + path) if body is None else client.post(S + path, body, content_type="application/json")

    yield call
    assert rebuild_state(station) == look(station).state


def rules(response):
    return {violation["rule"] for violation in response.json()["violations"]}


def test_a_post_is_handed_over_by_its_sheet(call):
    call("dispatcher", "register/issue/", {"item": "ф", "to": "pointsman"})
    call("dispatcher", "posts/hand-over/", {"post": "ЭЦ", "to": "colleague"})
    (item,) = call("colleague", "handover/?post=ЭЦ").json()["items"]
    assert (item["element"], item["text"]) == ("Ф", "Hand lamp Ф: issued: Pointsman.")
    assert call("outsider", "handover/?post=ЭЦ").status_code == 404
    assert rules(call("colleague", "posts/accept/", {"post": "ЭЦ", "acknowledged": []})) == {"handover-incomplete"}
    state = call("colleague", "posts/accept/", {"post": "ЭЦ", "acknowledged": [item["id"]]}).json()
    assert (state["posts"]["ЭЦ"], state["handovers"]) == ("colleague", {})


def test_a_site_from_its_declaring_to_its_giving_back(call):
    call("dispatcher", "observations/", {"tracks": {"П": [train()]}})
    body = {"track": "2a", "manager": "foreman", "reason": "rail change"}
    assert rules(call("colleague", "sites/", body)) == {"not-director"}
    site = call("dispatcher", "sites/", body).json()
    assert (site["points"], site["red_signals"][0]["text"]) == (
        {"5": "minus"},
        "at the site, on the centre line of track 2А",
    )
    assert rules(call("dispatcher", "orders/", shunt_order("0101", "П", "2А"))) == {"site-protected"}
    path = f"sites/{site['id']}/"
    assert call("engineer", path + "sign-on/", {}).json()["signed_on"] == ["engineer"]
    assert call("inspector", "sites/").json()["results"][0]["protected"] is False
    assert call("dispatcher", path + "give-back/", {}).status_code == 403
    assert rules(call("foreman", path + "give-back/", {})) == {"staff-on-track"}
    call("engineer", path + "sign-off/", {})
    assert [call("foreman", path + "give-back/", {}).status_code for _ in range(2)] == [200, 404]


def test_a_restriction_shows_in_the_speed(call):
    call("dispatcher", "restrictions/", {"track": "4", "kmh": 7, "reason": "dip"})
    speed = call("driver", "speed/?track=4&cab=leading&authority=order").json()
    assert speed == {"speed_kmh": 7, "reasons": ["temporary restriction on track 4: dip"]}


def test_a_defect_keeps_who_was_told_and_who_came(call):
    body = {"element_kind": "point", "element": "1", "text": "slow to throw"}
    assert call("driver", "defects/", body).json()["errors"][0]["field"] == "service"
    path = f"defects/{call('driver', 'defects/', body | {'service': 'signalling'}).json()['id']}/"
    call("dispatcher", path + "progress/", {"step": "told", "name": "Duty engineer"})
    defect = call("engineer", path + "progress/", {"step": "came", "name": "Engineer"}).json()
    assert (defect["told"], defect["came"]) == ("Duty engineer", "Engineer")
    assert call("foreman", path + "clear/", {"how": "oiled"}).status_code == 403
    call("engineer", path + "clear/", {"how": "oiled"})
    assert call("chief", "defects/").json()["results"] == []


def test_the_register_lists_keys_and_equipment_together(call):
    call("chief", "register/inspect/", {"item": "ПТ", "made_on": "2001-02-28"})
    lines = {line["item"]: line for line in call("driver", "register/").json()["results"]}
    assert (lines["К5"]["sort"], lines["ПТ"]["expired"], lines["Б1"]["expired"]) == ("key", True, False)


def test_an_inspector_on_a_site_signs_on_and_holds_it_closed(call):
    site = call("dispatcher", "sites/", {"track": "4", "manager": "foreman", "reason": "rail change"}).json()
    path = f"sites/{site['id']}/"
    assert call("inspector", path + "sign-on/", {}).json()["signed_on"] == ["inspector"]
    assert rules(call("foreman", path + "give-back/", {})) == {"staff-on-track"}
    assert call("inspector", path + "sign-off/", {}).json()["signed_on"] == []
    assert call("inspector", path + "give-back/", {}).status_code == 403
