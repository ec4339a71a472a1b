import pytest

from operations.imports.lists import read_list
from operations.imports.merging import merge
from operations.imports.staff import STAFF
from operations.imports.workbook_reading import read_workbook
from tests.imports.files import text, xlsx
from tests.stations import depot, electrified


def imported(content, *rows):
    listing = read_list(text(rows))
    merged, changes = merge(content, listing)
    said = [remark.text.say("en") for remark in (*listing.faults, *listing.notes)]
    return merged, {one.entry.values["id"]: one.before for one in changes if one.before}, " ".join(said)


def fed(content):
    return {section["id"]: section["tracks"] for section in content["power_sections"]}


@pytest.mark.parametrize(
    "rows",
    [
        [["№ участка", "Пути", "Кто переключает", "Разъединитель"], ["Ф1", "3, 4 и 9", "ЭЧЦ, дежурный по депо", "Р-1"]],
        [
            ["Фидер", "Питаемые пути", "Кто снимает напряжение", "№ разъединителя"],
            ["Ф1", "пути 3,4,9", "энергодиспетчер/ТЧД", "Р-1"],
        ],
        [
            ["Section", "Tracks", "Switched by", "Isolator"],
            ["Ф1", "3, 4 and 9", "Power dispatcher, depot officer", "Р-1"],
        ],
    ],
)
def test_a_list_of_sections_is_known_by_its_headings(rows):
    operators = ["power_dispatcher", "depot_officer"]
    section = {"id": "Ф1", "tracks": ["3", "4", "9"], "operators": operators, "switch": "Р-1"}
    merged, _, said = imported(depot(), *rows)
    assert (merged["power_sections"], said) == ([section], "")


def test_a_section_takes_its_tracks_from_the_drafts_others_but_not_from_the_files():
    merged, _, said = imported(electrified(), ["Участок", "Пути"], ["Н", "4, 9"])
    assert (fed(merged)["П"], fed(merged)["Н"]) == (["3"], ["4", "9"])
    assert "4 (П), 9 (П)" in said
    said = imported(electrified(), ["Участок", "Пути"], ["Н", "4, 9"], ["М", "04"])[2]
    assert "Track 4 is also in the section of row 2" in said


@pytest.mark.parametrize("heading", ["Участок", "Фидер", "№ фидера", "Участок контактного рельса", "Power section"])
def test_a_column_in_the_list_of_tracks_fills_the_sections(heading):
    rows = [["3", "участок Г"], ["4", "Н"], ["9", "—"], ["1", ""], ["Т", "Г"], ["2А", "удочка"]]
    merged, changed, said = imported(electrified(), ["Путь", heading], *rows)
    assert fed(merged) == {"Г": ["В", "П", "Т", "1-3", "3-5", "3-7", "1", "3"], "П": [], "Н": ["4"]}
    assert changed == {name: {"power_section": was} for name, was in {"3": "П", "4": "П", "9": "П", "2А": "Г"}.items()}
    assert {track["id"] for track in merged["tracks"] if track.get("cable")} == {"2А", "11"}
    assert not any("power_section" in track for track in merged["tracks"])
    assert "New sections of the contact rail: Н." in said


def test_a_sections_tracks_may_be_a_range():
    merged, *_ = imported(depot(), ["Участок", "Пути"], ["Н", "3–9, 1-3"])
    assert fed(merged) == {"Н": ["3", "4", "9", "1-3"]}


def test_a_sections_name_that_cannot_be_one_is_told_at_its_cell():
    assert "Row 2, column B (Фидер)" in imported(depot(), ["Путь", "Фидер"], ["3", "Ф:1"])[2]


def test_a_workbook_written_by_hand_may_have_the_column():
    general = [["name", "Depot"], ["als", "no"], ["shunting_post", "1"]]
    tracks = [["Путь", "Тип", "Длина", "От", "До", "Фидер"], ["1", "парковый", 100, "граница", "упор", "Ф1"]]
    content, _ = read_workbook(xlsx(general, tracks, names=["Общие положения", "Пути"]))
    assert (fed(content), "power_section" in content["tracks"][0]) == ({"Ф1": ["1"]}, False)


@pytest.mark.parametrize(
    ("rows", "field", "values"),
    [
        ([["Путь", "Удочка"], ["1", "да"], ["2", "нет"]], "cable", [True, False]),
        ([["Путь", "Вид питания"], ["1", "от удочки"], ["2", "контактный рельс"]], "cable", [True, False]),
        ([["Инв. №", "Вид", "Где хранится"], ["З1", "Закоротка", "пост"]], "kind", ["shorting_link"]),
    ],
)
def test_cables_and_links_are_read_in_peoples_words(rows, field, values):
    assert [one[field] for one in read_list(text(rows)).values] == values


def test_the_two_roles_are_read_in_a_staff_list():
    rows = [["Логин", "ФИО", "Должность"], ["a", "А", "Энергодиспетчер"], ["b", "Б", "дежурная по электродепо"]]
    assert [one["roles"] for one in read_list(text(rows), STAFF).values] == [["power_dispatcher"], ["depot_officer"]]


def test_tracks_parted_by_spaces_are_several_and_a_fraction_is_no_track():
    listing = read_list(xlsx([["Участок", "Пути"], ["Ф1", "1 3 4А"], ["Ф2", 3.2]]))
    assert listing.values == [{"id": "Ф1", "tracks": ["1", "3", "4А"]}, {"id": "Ф2"}]
    assert "fraction" in listing.faults[0].text.say("en")
