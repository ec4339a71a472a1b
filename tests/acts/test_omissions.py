import html
import re

from operations.acts import services
from tests import stations

PAGE = "/stations/north/acts/1/"
ALL_WELL = "The checks found nothing wrong."


def test_an_incomplete_act_is_never_called_sound_yet_can_be_approved(station, crew, client_of):
    services.draft_act(station, crew.chief, stations.depot())
    chiefs = client_of(crew.chief).get(PAGE).text
    services.submit_act(station, crew.chief, 1)
    admins = client_of(crew.admin).get(PAGE).text
    for page in chiefs, admins:
        assert ALL_WELL not in page
        assert "The act is incomplete: it lacks 12 things" in page
        assert re.search(r"The act lists no brake shoes. <small[^>]*>\s*clause 17.20", page)
    assert "Fill in" not in admins
    assert services.approve_act(station, crew.admin, 1, {}).status == "in_force"


def test_a_complete_act_is_called_sound(station, crew, client_of):
    services.draft_act(station, crew.chief, stations.complete())
    assert ALL_WELL in client_of(crew.chief).get(PAGE).text


def test_each_link_opens_the_form_that_fills_the_gap(station, crew, client_of):
    act = services.draft_act(station, crew.chief, stations.edited(stations.depot(), "signals", "Ч", guards_exit=False))
    chief = client_of(crew.chief)
    links = [html.unescape(link) for link in re.findall(r'href="([^"]+)">Fill in', chief.get(PAGE).text)]
    first_fields = {"responsible": "duty", "equipment": "kept_at", "shunting_limit": "limits"}
    overview = html.unescape(chief.get(PAGE + "edit/").text)
    for finding, link in zip(services.findings(act), links, strict=True):
        address = link.partition("#")[0]
        assert f'name="{finding.field or first_fields[finding.element_kind]}"' in chief.get(address).text, link
        assert f'href="{address.removeprefix(PAGE + "edit/")}' in overview
