import pytest

from operations.shift import services
from tests.console.pages import Console

PAGES = ["shift/", "shift/register/", "shift/register/item/?item=Ф", "shift/sites/", "shift/defects/"]


def boxes(page):
    return [tag["value"] for tag in page.find(name="acknowledged")]


def restrict(station, person, track):
    return services.restrict_speed(station, person, {"track": track, "kmh": 10, "reason": "Worn rail"})


@pytest.mark.parametrize("page", PAGES)
def test_an_inspector_only_reads_the_books_and_an_outsider_cannot(page, read, write, crew, client_of):
    assert not read(crew.inspector, page).find(name="number")
    assert write(crew.inspector, page, "report-defect", part="track:track", element="П", text="x").status_code == 400
    assert client_of(crew.outsider).get(f"/stations/north/{page}").status_code == 404
    assert write(crew.outsider, page, "hand-over", post="ЭЦ", to="outsider").status_code == 404


def test_the_successor_is_told_on_the_console_the_phone_and_the_home_page(console, read, crew, client_of):
    crew.colleague.roles = ["dispatcher", "driver"]
    crew.colleague.save()
    assert "Successor: Colleague" in console.press("hand-over", to="colleague").text
    assert "being handed to you" in read(crew.colleague, "").text
    assert "being handed to you" in read(crew.colleague, "track/").text
    assert "being handed to you" in client_of(crew.colleague).get("/").text
    assert "being handed to you" not in read(crew.officer, "").text


def test_a_refusal_keeps_the_ticks_of_what_has_not_changed(console, working, read, write, crew):
    restrict(working, crew.dispatcher, "1")
    changing = restrict(working, crew.dispatcher, "3")
    console.refresh()
    console.press("hand-over", to="colleague")
    assert not boxes(read(crew.officer, "shift/"))
    steady, old = boxes(read(crew.colleague, "shift/"))
    services.lift_restriction(working, crew.dispatcher, changing.id, {})
    restrict(working, crew.dispatcher, "3")

    refused = write(crew.colleague, "shift/", "accept-post", post="ЭЦ", acknowledged=[steady, old])
    fresh = boxes(read(crew.colleague, "shift/"))
    assert refused.status_code == 409
    assert f'value="{steady}" checked' in refused.text
    assert f'id="{fresh[1]}" class="is-missed"' in refused.text
    assert console.state.holder("ЭЦ") == "dispatcher"

    assert write(crew.colleague, "shift/", "accept-post", post="ЭЦ", acknowledged=fresh).url == "/stations/north/"
    assert console.state.holder("ЭЦ") == "colleague"
    assert "What was acknowledged" in read(crew.chief, "shift/").text


def test_only_the_chief_relieves_a_holder_and_only_with_a_reason(console, read, write, crew):
    assert read(crew.chief, "shift/").offers("relieve")
    assert not read(crew.colleague, "shift/").offers("relieve")
    assert write(crew.colleague, "shift/", "relieve", post="ЭЦ", reason="Ill").status_code == 400
    assert "Reason" in write(crew.chief, "shift/", "relieve", post="ЭЦ", reason=" ").text
    assert console.state.holder("ЭЦ") == "dispatcher"
    write(crew.chief, "shift/", "relieve", post="ЭЦ", reason="Ill", to="")
    assert console.state.holder("ЭЦ") is None


def test_a_successor_named_twice_from_a_phone_is_journalled_once(console, write, crew):
    for _ in range(2):
        write(crew.dispatcher, "track/", "hand-over", block="books-handover", post="ЭЦ", to="colleague")
    assert console.kinds.count("handover.offered") == 1


def test_whoever_takes_a_post_that_another_left_is_led_through_its_sheet(
    console, working, read, write, crew, client_of
):
    restrict(working, crew.dispatcher, "1")
    console.refresh()
    console.press("leave-post")
    assert console.board.offers("take-post")
    for page in "", "track/":
        assert "Read the sheet and take the post" in read(crew.officer, page).text
    # Buttons on pages that were drawn earlier.
    assert "Not acknowledged" in Console(client_of(crew.officer), working).send("take-post", {"post": "ЭЦ"}).text
    assert write(crew.officer, "track/", "take", block="workplace", post="ЭЦ").status_code == 409
    assert write(crew.officer, "shift/", "accept-post", post="ЭЦ").status_code == 409

    sheet = read(crew.officer, "shift/")
    assert "It was last held by Dispatcher." in " ".join(sheet.text.split())
    assert write(crew.officer, "shift/", "accept-post", post="ЭЦ", acknowledged=boxes(sheet)).url == "/stations/north/"
    assert (console.state.holder("ЭЦ"), console.state.alarms) == ("officer", {})
