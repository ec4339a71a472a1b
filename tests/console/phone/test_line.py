"""The repeat in one line."""

import random
from pathlib import Path

import pytest

from operations.console.dictation.spelling import Spellings, StationNames
from operations.console.dictation.words import words_of
from operations.console.kinds import read_line
from operations.orders import services
from operations.orders.models import OrderRecord
from operations.rules.orders.kinds import KINDS
from tests.stations import shunt_order

NAMES = StationNames(
    tracks=Spellings(["П", "В", "СВ", "I", "1", "2", "3", "4", "4А", "12", "21", "1-2", "D1"]),
    points=Spellings(["1", "2", "3", "5", "12", "21", "22"]),
    sections=Spellings(["У1", "У2", "У3"]),
    shoes=Spellings(["Б1", "Б2", "Б3"]),
)
URL = "/stations/north/track/line/"


def examples():
    for row in Path(__file__).with_name("lines.txt").read_text().splitlines():
        if row.startswith("["):
            kind, *fields = row.replace("]", "").removeprefix("[").split()
        elif row and not row.startswith("#"):
            line, _, values = row.rpartition(" = ")
            filled = zip(fields, values.split(), strict=True)
            yield kind, line, {field: value.replace(",", ", ") for field, value in filled if value != "."}


@pytest.mark.parametrize(("kind", "line", "fields"), list(examples()))
def test_a_line_fills_what_it_says_and_nothing_else(kind, line, fields):
    assert {name: value for name, value in read_line(kind, line, NAMES).items() if value} == fields


def test_every_kind_of_order_has_examples():
    assert {kind for kind, _, _ in examples()} == set(KINDS)


@pytest.mark.parametrize(
    ("said", "numbers"),
    [
        ("сорока восьми, девяностого, третьей, двумястами тридцатью", "48 , 90 , 3 , 230"),
        ("восемьсот восемьдесят восьмую семидесяти семи", "888 77"),
        ("двадцать двадцать один одиннадцатый", "20 21 11"),
        ("двадцатый пять сто ноль", "20 5 100 0"),
        ("тысяча один ноль ноль семь", "1001 007"),
        ("a hundred and twelfth, two thousand three hundred forty", "112 , 2340"),
    ],
)
def test_numbers_are_read_in_any_case_and_gender(said, numbers):
    assert " ".join(word.text for word in words_of(said)) == numbers


def test_a_point_that_is_not_understood_still_takes_a_row():
    assert read_line("points", "21 минус, 22 минус, 45 плюс", NAMES)["point.2"] == ""


def test_any_jumble_is_read_without_a_fault_and_fills_only_the_stations_names():
    chance = random.Random(7)
    words = [word for _, line, _ in examples() for word in line.split()] + ["²", "٣", "-", "<b>", "9" * 40]
    lines = [" ".join(chance.choices(words, k=chance.randrange(12))) for _ in range(60)]
    for line in [*lines, "один " * 60, "1 " * 150, "с в " * 75, "б1," * 100]:
        read = {kind: read_line(kind, line, NAMES) for kind in KINDS}
        assert read["power"].get("section", "У1") in ("У1", "У2", "У3")
        assert read["shunt"].get("speed_kmh", "5").isdecimal()


def test_the_reading_is_the_same_whatever_has_been_ordered(working, crew, client_of):
    driver = client_of(crew.driver)
    lines = ["сто первый с пэ на два а свободен пятнадцать", "сто первый с пэ на", "102 с П на 1 занят 20", "понятно"]

    def readings():
        return [driver.get(URL, {"kind": "shunt", "line": line}).json()["fields"] for line in lines]

    before = readings()
    order = services.issue_order(working, crew.dispatcher, shunt_order("0101", "П", "2А"))
    assert readings() == before
    assert "to_track" not in before[1]
    assert (before[2]["stock"], before[3]) == ("102", {})
    assert f'data-reader="{URL}?kind=shunt"' in driver.get("/stations/north/track/").text
    assert OrderRecord.objects.get().state == "issued"
    driver.post("/stations/north/track/", {"do": "repeat", "block": order.id, **before[0]})
    assert OrderRecord.objects.get().state == "repeated"


def test_a_line_too_long_or_of_no_kind_is_refused(working, crew, client_of):
    driver = client_of(crew.driver)
    long = driver.get(URL, {"kind": "shunt", "line": "а" * 301})
    assert (long.status_code, "300 characters" in long.json()["detail"]) == (400, True)
    assert driver.get(URL, {"kind": "other", "line": "115"}).status_code == 400
