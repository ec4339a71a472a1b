from operations.orders import services
from tests.stations import train


def place(working, crew, tracks):
    services.record_observation(working, crew.dispatcher, {"tracks": {"П": [], **tracks}})


def test_a_reversal_is_offered_and_then_taken_one_order_at_a_time(console, working, crew):
    place(working, crew, {"2А": [train()], "4": [train("0202", 39)]})
    board = console.pick(stock="0101", to="4")
    assert "To track 4: 2 moves" in board.text
    assert {("track", "Т"), ("track", "4")} <= board.marked("preview")
    assert len(board.find(**{"class": "leg-number"})) == 2
    assert not board.offers("set-points")

    console.pick(stock="0101", to="4", via="plan")
    console.press("set-points")
    board = console.press("issue-move")
    assert "via=plan" in board.find(id="board")[0]["data-picked"]
    assert "is offered here after the report" in board.text
    console.see_through()
    assert console.state.locate("0101")[0] == "Т"

    assert "being set under order" in console.press("set-points").text
    console.see_through()
    assert not console.board.offers("issue-move"), "the warning of an occupied track is the dispatcher's to state"
    console.answer(occupied_warning="yes")
    assert console.press("issue-move").find(id="board")[0]["data-picked"] == ""
    console.see_through()
    assert console.state.locate("0101")[0] == "4"


def test_the_composer_sets_the_points_for_the_way_round(console, working, crew):
    place(working, crew, {"Т": [train()], "3": [train("0202")]})
    assert "The direct way is blocked" in console.pick(stock="0101", to="9").text
    assert not console.pick(stock="0101", to="9", via="direct").find(id="itinerary")
    marked = console.pick(stock="0101", to="9", via="plan").marked("preview")
    assert ("track", "4") in marked
    assert ("track", "3") not in marked
    assert not console.board.offers("issue-move")


def test_what_blocks_a_reversal_is_named(console, working, crew):
    place(working, crew, {"2А": [train()], "Т": [train("0202", 150)]})
    board = console.pick(stock="0101", to="4")
    assert "Track Т has room for 50 m" in board.text
    assert ("track", "Т") in board.marked("blocked")
