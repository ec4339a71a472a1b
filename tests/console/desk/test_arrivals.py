import pytest

from operations.night.fleet.services import save_train
from operations.night.models import FleetTrain
from operations.night.sheets import save_sheet, tonight


@pytest.fixture
def fleet(db):
    for number, length in (("0101", 100), ("0102", 155), ("0103", 155)):
        save_train(FleetTrain(), {"number": number, "length_m": length})
    save_train(FleetTrain(), {"number": "МК", "length_m": 14.5, "collectors": False})


def offered(board):
    return [tag["value"] for tag in board.find(tag="button", name="stock")]


def test_tonights_arrivals_are_one_click_each_and_line_up_behind_each_other(console, fleet, working, crew):
    due = {"0103": "23:00", "0101": "23:05", "77": "23:10", "no length": "23:15", "0102": "23:20"}
    content = {
        "arrivals": [{"train": train, "at": at, "track": "В"} for train, at in due.items()],
        "trains": [{"id": "77", "length_m": 30}],
    }
    save_sheet(working, crew.chief, tonight(working), content, 0)
    assert offered(console.pick(show="track:В")) == ["0103", "77", "0102"]
    console.press("arrive")
    assert offered(console.press("arrive")) == ["0102"]
    row = [(one.stock, one.length_m, one.secured) for one in console.state.standing("В")]
    assert row == [("77", 30, "attended"), ("0103", 155, "attended")]


def test_with_no_sheet_any_fleet_train_is_offered_but_only_at_the_boundary(console, fleet):
    assert not console.pick(show="track:3").offers("arrive")
    console.pick(show="track:В")
    console.press("arrive", stock="МК")
    assert [(one.length_m, one.collectors) for one in console.state.standing("В")] == [(14.5, False)]
    assert "already recorded on track П" in console.press("arrive", stock="0101").text
    assert "Nothing was recorded" in console.press("arrive", stock="999").text
    assert len(console.state.standing("В")) == 1


def test_with_no_fleet_nothing_is_offered(console):
    assert not console.pick(show="track:В").offers("arrive")
