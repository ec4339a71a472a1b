"""A train let into a site, a site on a diamond, and a point after the work on it."""

import pytest

from operations.journal.models import Entry
from operations.orders import services as orders
from operations.shift import services
from tests import stations
from tests.console.pages import Console

WARNING = "NOT protected: a train may come"


@pytest.fixture
def site(console, working, crew):
    """Track П, which point 1 protects."""
    site = services.declare_site(working, crew.dispatcher, {"track": "П", "manager": "foreman", "reason": "A rail"})
    console.pick(show="track:П")
    console.press("protect-site")
    return str(site.id)


@pytest.mark.parametrize("page", ["track/", "shift/sites/"])
def test_the_manager_admits_a_train_once_everyone_is_off_and_can_withdraw(console, read, write, crew, site, page):
    def press(person, action):
        return write(person, page, action, block=f"books-site-{site}", number=site)

    assert ["Admit a train" in read(person, page).text for person in (crew.foreman, crew.engineer)] == [True, False]
    press(crew.engineer, "sign-on")
    assert "Engineer has not signed off" in press(crew.foreman, "admit-train").text
    press(crew.engineer, "sign-off")
    assert "Each person does this for themselves" in press(crew.engineer, "admit-train").text
    press(crew.foreman, "admit-train")
    for shown in read(crew.foreman, page), read(crew.engineer, page), console.refresh():
        assert (WARNING in shown.text, "Protection is set" in shown.text) == (True, False)
    assert "Sign on, though a train may come" in read(crew.engineer, page).text
    assert "NOT protected" in read(crew.dispatcher, "shift/").text
    press(crew.engineer, "sign-on")
    assert "НЕ ограждено" in Entry.objects.filter(kind="site.signed_on").latest("seq").text
    press(crew.foreman, "withdraw-admission")
    assert console.state.sites[site].protected


def test_putting_the_protection_back_ends_the_admission(console, working, crew, site):
    services.admit_train(working, crew.foreman, int(site), {})
    throw = {"points": {"1": "plus"}, "purpose": "shunting", "clear_confirmed_by": "panel"}
    orders.throw_points(working, crew.dispatcher, throw)
    assert "Put the protection back" in console.refresh().text
    assert WARNING not in console.press("protect-site").text
    assert (console.state.sites[site].protected, console.state.sites[site].admission) == (True, None)


def test_a_point_says_why_it_is_unknown_until_it_is_seen(console, working, crew):
    site = services.declare_site(working, crew.dispatcher, {"point": "8", "manager": "foreman", "reason": "Blades"})
    services.give_back(working, crew.foreman, site.id, {})
    assert "Unknown since the work on it" in console.pick(show="point:8").text
    for position in "plus", "unknown":
        orders.record_observation(working, crew.dispatcher, {"points": {"8": {"position": position}}})
        assert "Unknown since the work on it" not in console.refresh().text


def test_a_diamond_is_closed_from_its_panel(open_station, crew, client_of):
    console = Console(client_of(crew.dispatcher), open_station(stations.scissors()))
    assert "Close for work" in console.pick(show="crossing:Х").text
    assert console.pick(show="crossing:Х", site="crossing:Х").marked("preview") >= {("point", "11"), ("point", "12")}
    console.press("declare-site", manager="foreman", reason="A new frog")
    (site,) = console.state.sites.values()
    assert (site.element_kind, site.element) == ("crossing", "Х")
    for page in "track/", "shift/sites/", f"history/?entry={site.id}":
        assert "A new frog" in client_of(crew.foreman).get(f"/stations/north/{page}").text
