"""Table 1 of the Russian book (clause 33) and appendix 38 of the Kazakh one (clause 39), and the schemes."""

import pytest

from operations.rules.errors import Malformed
from operations.rules.shapes import parse
from operations.signalling.rulebooks import open_line_notes as notes
from operations.signalling.rulebooks.open_line import OpenLineSite, protection_of

both_books = pytest.mark.parametrize("book", ["ru", "kz"])
GENTLE, STEEP = (0, 5.99), (6, 10)

# Kind of train, the lowest and highest speed of the band, then A and B on gentle and on steep gradients.
TABLE = [
    ("freight", (1, 80), (800, 1000), (1000, 1200)),
    ("passenger", (1, 100), (800, 1000), (1000, 1200)),
    ("refrigerated", (1, 100), (800, 1000), (1000, 1200)),
    ("refrigerated", (101, 120), (1000, 1200), (1100, 1300)),
    ("passenger", (101, 140), (1000, 1200), (1100, 1300)),
    ("freight", (81, 90), (1100, 1300), (1300, 1500)),
    ("passenger", (141, 160), (1400, 1600), (1500, 1700)),
]


def ask(book="kz", site="stop", **figures):
    usual = {"front_m": 100, "gradient_permille": 4}
    if not any(name.endswith("_kmh") for name in figures):
        usual["freight_kmh"] = 60
    return protection_of(parse(OpenLineSite, {"rulebook": book, "site": site, **usual, **figures}))


def marks(found):
    return [(mark.kind, mark.from_site_m) for mark in found.marks]


@both_books
@pytest.mark.parametrize(("kind", "band", "gentle", "steep"), TABLE)
def test_every_row_holds_at_both_ends_of_its_speeds_and_gradients(book, kind, band, gentle, steep):
    for gradients, expected in ((GENTLE, gentle), (STEEP, steep)):
        for gradient in gradients:
            for speed in band:
                row = ask(book, gradient_permille=gradient, **{f"{kind}_kmh": speed}).row
                assert (row.a_m, row.b_m) == expected, (gradient, speed)


@pytest.mark.parametrize("speed", [91, 100])
def test_freight_above_90_is_only_in_the_kazakh_book_and_only_on_gentle_gradients(speed):
    row = ask("kz", freight_kmh=speed, gradient_permille=5.99).row
    assert (row.a_m, row.b_m) == (1400, 1600)
    assert ask("kz", freight_kmh=speed, gradient_permille=6).outcome == "not_covered"
    assert ask("ru", freight_kmh=speed).outcome == "not_covered"


@both_books
@pytest.mark.parametrize("gradient", [0, 10])
@pytest.mark.parametrize("fast", [{"freight_kmh": 101}, {"passenger_kmh": 161}, {"refrigerated_kmh": 121}])
def test_one_kind_of_train_beyond_the_table_leaves_no_distances(book, gradient, fast):
    found = ask(book, gradient_permille=gradient, **{"freight_kmh": 60, "passenger_kmh": 60, **fast})
    assert (found.outcome, found.marks) == ("not_covered", ())
    assert f"{next(iter(fast.values()))} km/h" in found.notes[0].text.say("en")


@pytest.mark.parametrize(("book", "who"), [("ru", "infrastructure owner"), ("kz", "head of the railway enterprise")])
def test_above_ten_per_mille_the_book_leaves_the_distances_to_someone_it_names(book, who):
    found = ask(book, gradient_permille=10.01)
    assert (found.outcome, found.marks) == ("left_to_owner", ())
    assert who in found.notes[0].text.say("en")


def test_the_train_that_needs_most_room_decides_even_if_it_is_the_slower():
    assert ask(freight_kmh=90, passenger_kmh=140).row.b_m == 1300


def test_a_speed_that_the_russian_table_prints_in_two_rows_is_pointed_out():
    assert notes.SHARED_END in ask("ru", passenger_kmh=140).notes
    assert notes.SHARED_END not in ask("ru", passenger_kmh=139).notes
    assert notes.SHARED_END not in ask("ru", freight_kmh=80, passenger_kmh=160).notes
    assert notes.SHARED_END not in ask("kz", passenger_kmh=140).notes


@pytest.mark.parametrize(("book", "clause"), [("ru", "36, 39"), ("kz", "44, 47")])
@pytest.mark.parametrize(("front_m", "red"), [(200, "red_signal"), (201, "guarded_red_signal")])
def test_a_stop_site(book, clause, front_m, red):
    found = ask(book, front_m=front_m)
    detonators = [("detonator", 1050), ("detonator", 1070), ("detonator", 1090)]
    assert marks(found) == [(red, 50), ("signalman", 1030), *detonators, ("speed_board", 1250)]
    assert found.clause == clause


@pytest.mark.parametrize(("book", "clause"), [("ru", "33, 40"), ("kz", "39, 48")])
def test_a_slow_site(book, clause):
    found = ask(book, "slow")
    assert (marks(found), found.clause) == ([("danger_sign", 50), ("speed_board", 850)], clause)


@pytest.mark.parametrize(("book", "clause"), [("ru", "37, 39"), ("kz", "45, 47")])
def test_a_sudden_obstacle_is_measured_from_the_obstacle_itself(book, clause):
    found = ask(book, "sudden", front_m=300)
    detonators = [("detonator", 1000), ("detonator", 1020), ("detonator", 1040)]
    assert (marks(found), found.clause) == ([("red_signal", 0), ("signalman", 980), *detonators], clause)


@pytest.mark.parametrize(
    ("book", "speed", "expected"),
    [("ru", 120, (500, 1500)), ("ru", 121, (800, 1500)), ("kz", 120, None), ("kz", 121, (800, 1500))],
)
def test_the_open_track_of_a_double_line_gets_whistle_signs_ru_41_kz_49(book, speed, expected):
    found = ask(book, tracks="double_one", passenger_kmh=speed)
    assert found.whistle_signs_m == expected
    assert any("whistle signs" in note.text.say("en") for note in found.notes)
    assert ask(book, tracks="double_both", passenger_kmh=speed).whistle_signs_m is None


def test_non_public_track_goes_by_the_owners_braking_distance_ru_33_36_37():
    given = {"non_public": True, "braking_m": 300}
    assert marks(ask("ru", **given)) == [("red_signal", 15), ("signalman", 295), ("speed_board", 315)]
    assert marks(ask("ru", "slow", **given)) == [("danger_sign", 15), ("speed_board", 315)]
    assert marks(ask("ru", "sudden", **given)) == [("red_signal", 0), ("red_signal", 300)]
    assert ask("ru", non_public=True).outcome == "left_to_owner"
    assert ask("ru", non_public=True, braking_m=20).outcome == "not_covered"
    assert ask("kz", **given).outcome == "not_covered"


@pytest.mark.parametrize(
    "bad",
    [
        {"gradient_permille": 0.008},
        {"gradient_permille": None},
        {"gradient_permille": -8},
        {"front_m": None},
        {"freight_kmh": None},
        {"braking_m": 300},
    ],
)
def test_a_missing_or_doubtful_figure_is_refused_by_name(bad):
    with pytest.raises(Malformed) as error:
        ask(**bad)
    assert error.value.fields.keys() == bad.keys()
