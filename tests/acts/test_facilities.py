import pytest

from operations.acts.tables import tables_of
from operations.rules.act import Act
from operations.rules.act.stored import readable
from operations.rules.routes.approved import layout_fingerprint
from tests.shift import layout_from
from tests.stations import depot, edited

WASHER = {"id": "М", "job": "wash", "tracks": ["11"]}


@pytest.mark.parametrize("value", [None, 1, "yes", ["canteen"], {"wash": ["11"]}, [{"id": "М", "tracks": ["11"]}]])
def test_an_act_stored_with_unknown_fields_of_these_names_opens(value):
    act = Act.model_validate(readable(edited(depot(facilities=value), "tracks", "11", no_stabling=value)))
    (track,) = (one for one in act.tracks if one.id == "11")
    assert (act.facilities, act.model_extra) == ([], {"old_facilities": value})
    assert (track.no_stabling, track.model_extra) == (False, {"old_no_stabling": value})


def test_they_are_printed_only_where_given_and_leave_the_table_of_routes_alone():
    plain = layout_from(depot())
    washing = layout_from(readable(edited(depot(facilities=[WASHER]), "tracks", "11", no_stabling=True)))
    before, after = ({table.id: len(table.columns) for table in tables_of(one)} for one in (plain, washing))
    assert after == before | {"tracks": before["tracks"] + 1, "facilities": 4}
    assert layout_fingerprint(plain) == layout_fingerprint(washing)
