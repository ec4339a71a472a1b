import json

from operations.orders import services as orders
from tests import stations
from tests.console.pages import Board

URL = "/stations/north/survey/"


def opened(console):
    """The sheet as the page would send it untouched."""
    page, state = Board(console.client.get(URL)), console.state
    sheet = {"points": {}, "tracks": {}}
    for tag in page.tags:
        if name := tag.get("data-point"):
            seen = state.point(name)
            sheet["points"][name] = {"was": tag["data-was"], "position": seen.position, "lock": seen.lock}
        elif name := tag.get("data-road"):
            row = [entered(s.stock, str(s.length_m), s.secured) for s in state.standing(name)]
            sheet["tracks"][name] = {"was": tag["data-was"], "row": row}
    return sheet


def entered(stock, length_m="78", secured="handbrake"):
    return stations.train(stock, length_m, secured)


def send(console, sheet, **more):
    return console.client.post(URL, {"sheet": json.dumps(sheet | more)})


def observe(console, crew, **seen):
    orders.record_observation(console.station, crew.dispatcher, seen)


def test_a_new_station_opens_with_the_survey_for_its_director_alone(enact, station, crew, client_of):
    enact(stations.depot())
    client = client_of(crew.dispatcher)
    assert client.post("/stations/north/console/take-post/", {"post": "ЭЦ"}).headers["HX-Redirect"] == URL
    assert client.get("/stations/north/").url == URL
    assert client_of(crew.colleague).get(URL).url == "/stations/north/"


def test_what_was_left_alone_on_the_sheet_undoes_nothing(console, crew):
    sheet = opened(console)
    observe(console, crew, points={"3": {"position": "minus"}}, tracks={"4": [stations.train()]})
    sheet["tracks"]["9"]["row"] = [entered("5", "77,5")]
    assert "HX-Redirect" in send(console, sheet).headers
    assert console.state.point("3").position == "minus"
    assert {track: row[0].length_m for track, row in console.state.tracks.items()} == {"4": 78, "9": 77.5}


def test_a_clash_is_put_to_the_director(console, crew):
    sheet = opened(console)
    observe(console, crew, points={"3": {"position": "minus"}})
    sheet["points"]["3"]["lock"] = sheet["points"]["7"]["lock"] = "padlock"
    answer = Board(send(console, sheet))
    assert "Point 3 lies minus." in answer.text
    assert console.state.point("7").lock == "latch"
    settled = next(tag["data-settled"] for tag in answer.tags if "data-settled" in tag)
    send(console, sheet, keep="sheet", settled="something else")
    send(console, sheet, keep="record", settled=settled)
    assert (console.state.point("3").position, console.state.point("7").lock) == ("minus", "padlock")
    send(console, sheet, keep="sheet", settled=settled)
    assert console.state.point("3").position == "plus"


def test_a_train_that_has_moved_meanwhile_is_not_silently_fetched_back(console, crew):
    sheet = opened(console)
    observe(console, crew, tracks={"4": [stations.train()]})
    sheet["tracks"]["П"]["row"], sheet["tracks"]["Т"]["row"] = [], [entered("0101")]
    assert "On track 4: train 0101" in Board(send(console, sheet)).text
    assert console.state.locate("0101")[0] == "4"


def test_each_complaint_names_its_track(console):
    sheet = opened(console)
    sheet["tracks"]["3"]["row"], sheet["tracks"]["Т"]["row"] = [entered("5", "long")], [entered("101")]
    text = Board(send(console, sheet)).text
    assert "Track 3. Length, m: Expected a number." in text
    assert "is also entered on track" in text


def test_a_colleague_cannot_record_a_survey(console, crew, client_of):
    sheet = opened(console)
    sheet["points"]["3"]["position"] = "minus"
    assert "not-director" in client_of(crew.colleague).post(URL, {"sheet": json.dumps(sheet)}).text
    assert console.state.point("3").position == "plus"
