import pytest

from tests.people.cast import browsing, calling


def test_russian_is_spoken_unless_the_browser_asks_for_english(db, client):
    assert "Логин" in client.get("/sign-in/", headers={"Accept-Language": "de"}).text
    assert "Логин" not in client.get("/sign-in/", headers={"Accept-Language": "en-GB,en"}).text


def test_a_choice_made_before_signing_in_holds_in_that_browser(db, client):
    assert client.post("/language/", {"language": "en", "next": "/sign-in/"}).url == "/sign-in/"
    assert client.get("/sign-in/", headers={"Accept-Language": "ru"})["Content-Language"] == "en"


def test_a_saved_choice_follows_the_person_to_other_browsers_and_tokens(cast):
    def title():
        return calling(cast.owner).get("/api/v1/staff/", headers={"Accept-Language": "en"}).json()["title"]

    assert title() == "Not allowed"
    browsing(cast.owner).post("/language/", {"language": "ru"})
    assert browsing(cast.owner).get("/profile/")["Content-Language"] == "ru"
    assert title() == "Нет доступа"
    calling(cast.owner).patch("/api/v1/me/", {"language": ""})
    assert title() == "Not allowed"


@pytest.mark.parametrize("target", ["https://example.invalid/", "//example.invalid/", "javascript:void(0)"])
def test_the_switch_never_leads_off_the_site(db, client, target):
    assert client.post("/language/", {"language": "en", "next": target}).url == "/"


def test_an_unknown_language_is_refused(cast):
    assert browsing(cast.owner).post("/language/", {"language": "xx"}).status_code == 400
