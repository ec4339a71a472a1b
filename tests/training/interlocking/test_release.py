"""The release table, its exceptions, and the ways of taking a route back."""

import pytest

from operations.training.interlocking.state import Settings
from tests.training.interlocking.panels import ladder, panel, refused

KINDS = pytest.mark.parametrize("kind", ["entry", "shunting"])


def route_set(kind, standing="W", settings=None, **more):
    model = panel(ladder(kind, **more), settings)
    occupy(model, standing)
    model.set_route("N-E")
    assert model.aspect("N") == ("shunt" if kind == "shunting" else "proceed")
    return model


def occupy(model, *pictures):
    """Shows the circuits each picture in turn, for longer than the clear delay. Returns what is still locked."""
    for picture in pictures:
        model.set_occupied(frozenset(picture))
        model.advance(5)
    return locked(model)


def locked(model):
    return "".join(section for section in "abcD" if model.locked_by(section))


def test_the_first_section_of_a_train_route_releases_behind_the_train():
    model = route_set("entry")
    assert occupy(model, "Wa", "a", "ab") == "abcD"
    assert occupy(model, "b") == "bcD"


def test_the_first_section_of_a_shunting_route_releases_though_the_approach_stays_occupied():
    assert occupy(route_set("shunting"), "Wa", "Wab", "Wb") == "bcD"


@KINDS
def test_a_later_section_releases_after_the_one_before(kind):
    model = route_set(kind)
    assert occupy(model, "Wa", "ab", "b", "bc") == "bcD"
    assert occupy(model, "c") == "cD"
    model.throw("2", "minus")
    assert ("point-locked", "3") in refused(model.throw, "3", "minus")


@KINDS
def test_a_later_section_waits_for_the_one_before(kind):
    model = route_set(kind)
    assert occupy(model, "Wa", "ab", "abc", "ac") == "abcD"


def test_the_plain_section_that_ends_a_shunting_route_releases_while_occupied():
    model = route_set("shunting", standing="WD")
    assert occupy(model, "WaD", "abD", "bcD", "cD") == "cD"
    assert occupy(model, "D") == ""


def test_with_its_approach_still_occupied_a_train_route_releases_whole_on_arrival():
    model = route_set("entry")
    assert occupy(model, "Wa", "Wab", "Wb", "Wbc", "Wc", "WcD") == "abcD"
    assert occupy(model, "WD") == ""


@KINDS
def test_a_moments_loss_of_shunt_releases_nothing(kind):
    model = route_set(kind)
    occupy(model, "Wa", "ab")
    model.set_fault("shunt_loss", "a", seconds=3.9)
    assert not model.shows_occupied("a")
    model.advance(60)
    assert locked(model) == "abcD"


@KINDS
@pytest.mark.parametrize("section", "abc")
def test_a_shunt_put_on_and_taken_off_releases_nothing_and_the_signal_stays_at_stop(kind, section):
    model = route_set(kind, standing="")
    assert occupy(model, section, "") == "abcD"
    assert model.aspect("N") == "stop"
    model.reopen("N")
    assert model.aspect("N") != "stop"


@KINDS
@pytest.mark.parametrize("picture", ["", "W", "a"])
def test_a_power_changeover_releases_nothing(kind, picture):
    model = route_set(kind)
    occupy(model, picture)
    model.power_changeover()
    assert model.shows_occupied("c")
    model.advance(60)
    assert (locked(model), model.aspect("N")) == ("abcD", "stop")


def test_a_train_signal_closes_at_the_first_section_and_a_white_when_the_approach_clears():
    train, shunting = route_set("entry"), route_set("shunting")
    occupy(train, "Wa")
    occupy(shunting, "Wa", "Wab")
    assert (train.aspect("N"), shunting.aspect("N")) == ("stop", "shunt")
    occupy(shunting, "ab")
    assert shunting.aspect("N") == "stop"


@pytest.mark.parametrize(("without_circuit", "behind"), [(None, "W"), ("W", "")])
def test_where_the_approach_cannot_tell_a_white_lasts_until_the_first_section_clears(without_circuit, behind):
    model = route_set("shunting", without_circuit=without_circuit)
    occupy(model, behind + "a", behind + "ab")
    assert model.aspect("N") == "shunt"
    occupy(model, behind + "b")
    assert model.aspect("N") == "stop"


@pytest.mark.parametrize(
    ("kind", "standing", "settings", "seconds"),
    [
        ("entry", "", None, 6),
        ("shunting", "", None, 6),
        ("shunting", "W", None, 60),
        ("entry", "W", None, 180),
        ("entry", "W", Settings(cancel_train_s=90), 90),
    ],
)
def test_cancelling_closes_the_signal_at_once_and_releases_after_its_time(kind, standing, settings, seconds):
    model = route_set(kind, standing, settings)
    model.cancel("N")
    assert model.aspect("N") == "stop"
    assert refused(model.reopen, "N") == {("cancelling", "N-E")}
    model.advance(seconds - 0.001)
    assert locked(model) == "abcD"
    model.advance(0.001)
    assert locked(model) == ""


@KINDS
def test_cancellation_stops_when_a_train_enters(kind):
    model = route_set(kind)
    model.cancel("N")
    occupy(model, "Wa")
    model.advance(600)
    assert locked(model) == "abcD"
    assert refused(model.cancel, "N") == {("section-occupied", "a")}


def test_artificial_release_frees_the_chosen_sections_after_its_time_and_is_counted():
    model = route_set("entry")
    model.release_artificially(["a", "b"])
    assert (model.aspect("N"), model.state.counters) == ("stop", {"artificial_release": 1})
    assert refused(model.reopen, "N") == {("releasing", "a"), ("releasing", "b")}
    model.advance(179.999)
    assert locked(model) == "abcD"
    model.advance(0.001)
    assert locked(model) == "cD"
    model.release_artificially(["c"])
    model.advance(180)
    assert not model.state.routes
