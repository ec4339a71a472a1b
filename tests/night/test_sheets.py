from datetime import UTC, date, datetime

import pytest

from operations.journal import clock
from operations.night.models import FleetTrain
from operations.night.sheets import may_plan, save_sheet, sheet_of, tonight
from operations.rules.errors import Forbidden, Malformed, Refused, Rule

DAY = date(2030, 1, 31)
ARRIVAL = {"train": "101", "at": "24:10", "track": "В"}


@pytest.mark.parametrize(("utc_hour", "day"), [(8, 30), (9, 31), (22, 31)])
def test_tonight_turns_at_the_stations_noon(station, utc_hour, day):
    with clock.stopped_at(datetime(2030, 1, 31, utc_hour, tzinfo=UTC)):
        assert tonight(station) == date(2030, 1, day)


def test_a_sheet_is_saved_in_the_acts_and_the_fleets_spelling_and_a_stale_one_is_refused(working, crew):
    FleetTrain.objects.create(number="0101", key="101", length_m=100)
    assert sheet_of(working, DAY).pk is None
    save_sheet(working, crew.dispatcher, DAY, {"arrivals": [ARRIVAL | {"duty": "7"}]}, 0)
    with pytest.raises(Refused) as refusal:
        save_sheet(working, crew.chief, DAY, {}, 0)
    assert refusal.value.rules == {Rule.EDIT_STALE}
    sheet = sheet_of(working, DAY)
    assert sheet.content["arrivals"] == [{"duty": "7", "train": "0101", "at": "24:10:00", "track": "В"}]
    assert save_sheet(working, crew.chief, DAY, sheet.content, 1).revision == 1


def test_each_fault_is_named(working, crew):
    content = {
        "arrivals": [ARRIVAL, ARRIVAL | {"train": "0101", "track": "11"}],
        "closed": [{"track": "99", "from": "25:00", "until": "24:00"}],
    }
    with pytest.raises(Malformed) as error:
        save_sheet(working, crew.dispatcher, DAY, content, 0)
    assert set(error.value.fields) == {"arrivals.1.track", "arrivals.1.train", "closed.0.track", "closed.0.until"}


def test_a_driver_does_not_plan(working, crew):
    assert (may_plan(crew.dispatcher), may_plan(crew.driver)) == (True, False)
    with pytest.raises(Forbidden):
        save_sheet(working, crew.driver, DAY, {}, 0)
