import json

import pytest

from operations.acts import services
from operations.acts.layouts import fingerprint_of, layout_of_version
from operations.acts.models import ActVersion
from operations.acts.tables import tables_of
from operations.printing.act import LEFT_OUT, act_document
from operations.rules.act.comparison import compare
from operations.rules.errors import Malformed
from operations.rules.routes.approved import layout_fingerprint
from tests.shift import layout_from
from tests.stations import depot, edited, electrified


@pytest.mark.parametrize("value", [None, 1, "yes", ["Ф1"], {"Ф1": ["3"]}, [{"id": "Ф1", "tracks": "3, 4"}]])
def test_an_act_stored_with_unknown_fields_of_these_names_opens_and_can_be_amended(value, station, crew, client_of):
    content = edited(depot(power_sections=value, old_power_sections=0), "tracks", "11", cable=value)
    with pytest.raises(Malformed):
        services.draft_act(station, crew.chief, content)
    act = services.draft_act(station, crew.chief, depot())
    ActVersion.objects.update(source=json.dumps(content), fingerprint=fingerprint_of(content))
    chief, acts = client_of(crew.chief), "/stations/north/acts/"
    assert chief.get(f"{acts}1/edit/?list=power_sections").status_code == 200
    services.submit_act(station, crew.chief, 1)
    services.approve_act(station, crew.admin, 1, {})
    act.refresh_from_db()
    layout = layout_of_version(act)
    assert (act.status, act.content, act.fingerprint) == ("in_force", content, fingerprint_of(content))
    assert (layout.power_sections, layout.tracks["11"].cable) == ({}, False)
    assert "old_cable" in chief.get(f"{acts}1/").text
    assert services.amend_act(station, crew.chief).content["old_old_power_sections"] == value


def test_the_contact_rail_bears_on_safety_but_not_on_the_table_of_routes():
    plain, powered = layout_from(depot(signals=[])), layout_from(electrified())
    changes = compare(plain.act, powered.act)
    assert {(one.kind, one.safety) for one in changes} == {
        ("power_section", True),
        ("track", True),
        ("equipment", True),
    }
    assert layout_fingerprint(plain) == layout_fingerprint(powered)


def test_the_table_of_sections_says_where_there_is_no_contact_rail():
    content = electrified()
    content["power_sections"][1]["tracks"].remove("9")
    (table,) = (one for one in tables_of(layout_from(content)) if one.id == "power_sections")
    assert [row.name for row in table.rows] == ["Г", "П"]
    assert [part.rpartition(": ")[2] for part in table.note.split(". ")] == ["11", "9."]


def test_every_extract_has_the_sections(station, crew):
    act = services.draft_act(station, crew.chief, electrified())
    for left_out in LEFT_OUT.values():
        titles = {section.title for section in act_document(act, "en", left_out).sections}
        assert titles & {"Contact rail sections", "Участки контактного рельса"}
