from operations.console.books import defects


def declare(console, track):
    console.pick(show=f"track:{track}", site=f"track:{track}")
    console.press("declare-site", manager="foreman", reason="Changing a rail")
    return next(iter(console.state.sites))


def test_the_protection_is_previewed_without_closing_anything(console):
    assert not console.pick(show="track:2А").offers("declare-site")
    board = console.pick(show="track:2А", site="track:2А")
    assert board.marked("preview") == {("point", "5")}
    assert "nothing is closed yet" in board.text
    assert not console.state.sites
    assert "nothing is closed yet" not in console.pick(show="track:3", site="track:2А").text


def test_a_padlocked_point_takes_its_key_and_then_an_order_for_protection(console, read, crew):
    number = declare(console, "2А")
    assert not console.board.offers("protect-site")
    assert "Protection is not yet set" in read(crew.foreman, "track/").text
    console.press("issue-key")
    assert "Nothing was ordered" in console.press("protect-site", preview="older").text
    console.press("protect-site")
    (order,) = console.state.open_orders()
    assert (order.job.points, order.job.purpose) == ({"5": "minus"}, "protection")
    console.see_through()
    assert console.state.sites[number].protected
    assert "Protection is not yet set" not in read(crew.foreman, "track/").text


def test_a_central_point_is_thrown_from_the_panel(console):
    number = declare(console, "П")
    console.press("protect-site")
    assert console.state.point("1").position == "minus"
    assert console.state.sites[number].protected


def test_only_the_manager_gives_a_site_back_and_only_once_everyone_is_off(console, write, crew):
    number = declare(console, "2А")

    def phone(person, action):
        return write(person, "track/", action, block=f"books-site-{number}", number=number)

    phone(crew.engineer, "sign-on")
    assert "1 person on it" in console.refresh().text
    assert phone(crew.foreman, "give-back").text.count("Engineer has not signed off") == 1
    phone(crew.engineer, "sign-off")
    assert "Each person does this for themselves" in phone(crew.engineer, "give-back").text
    assert phone(crew.foreman, "give-back").status_code == 302
    assert not console.state.sites
    assert "already been closed" in phone(crew.foreman, "give-back").text


def test_a_restriction_is_imposed_and_lifted_on_the_tracks_panel(console):
    console.pick(show="track:3")
    assert "Speed, km/h:" in console.press("restrict-speed", kmh="fast", reason="Worn rail").text
    console.press("restrict-speed", kmh="10", reason="Worn rail")
    assert [one.kmh for one in console.state.restrictions.values()] == [10]
    console.press("lift-restriction")
    assert not console.state.restrictions


def test_a_defect_reaches_its_service_and_is_kept_once_cleared(console, read, write, crew, client_of):
    said = {"part": "signal:signalling", "element": "м2", "text": "Lamp out", "out_of_use": "yes"}
    for _ in range(2):
        write(crew.driver, "track/", "report-defect", block="books-defects", **said)
    (number,) = console.state.defects
    assert "1 defect for your service" in client_of(crew.engineer).get("/").text
    assert "Lamp out" in read(crew.engineer, "track/").text
    assert "Lamp out" not in read(crew.foreman, "track/").text
    book = read(crew.foreman, "shift/defects/")
    assert book.text.index("Track service") < book.text.index("Signalling service")
    assert not book.offers("clear-defect")

    def note(person, action, **fields):
        return write(person, "shift/defects/", action, number=number, **fields).status_code

    assert note(crew.dispatcher, "defect-progress", step="told", name="Duty engineer") == 302
    assert note(crew.dispatcher, "defect-use", out_of_use="no") == 400
    assert note(crew.engineer, "defect-use", out_of_use="no") == 302
    assert note(crew.dispatcher, "clear-defect", how="Lamp changed", by="engineer") == 302
    assert all(words in read(crew.driver, "shift/defects/").text for words in ("Duty engineer", "Lamp changed"))


def test_cleared_defects_are_paged_latest_first(console, working, write, crew, monkeypatch):
    monkeypatch.setattr(defects, "CLEARED_ON_A_PAGE", 1)
    console.pick(show="point:3")
    for text in "First", "Second":
        console.refresh()
        console.press("report-defect", part="point:track", text=text)
        write(crew.foreman, "shift/defects/", "clear-defect", number=next(iter(console.state.defects)), how="Mended")
    (latest,), older = defects.cleared(working, None)
    (earlier,), end = defects.cleared(working, older)
    assert ("Second" in latest[0].text, "First" in earlier[0].text, end) == (True, True, None)
