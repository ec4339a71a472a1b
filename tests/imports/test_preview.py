"""Whatever stops a list is settled in its preview, with no second upload."""

import json
from datetime import date, timedelta

import pytest
from django.utils import timezone

from operations.acts.services import draft_act
from operations.imports import services, tasks
from operations.imports.answers import EMPTY, LEAVE_OUT
from operations.imports.models import Answer, Upload
from operations.people.models import Staff
from tests import stations
from tests.imports.files import SIDING, xlsx
from tests.imports.pages import answer, preview, questions, said, take

START, INTO = "/stations/north/acts/import/", "/stations/north/acts/1/import/"
ODD_TRACKS = "Путь;Назначение;Метраж\n41;грузовой;100\n42;Грузовой;110\n43;парковый;120\n"


@pytest.fixture
def chief(crew, client_of):
    return client_of(crew.chief, "en")


@pytest.fixture
def draft(station, crew):
    return draft_act(station, crew.chief, stations.depot())


def saved(station, part, *fields, version=1):
    elements = station.acts.get(version=version).content.get(part, [])
    return {one["id"]: tuple(one.get(field) for field in fields) for one in elements}


def test_a_word_and_a_column_are_answered_once_and_remembered(draft, station, chief, crew, south, client_of):
    page = preview(chief, INTO, ODD_TRACKS)
    assert (page.status_code, page.text.count("What does “грузовой” mean")) == (400, 1)
    page = answer(chief, INTO, page, {"грузовой": "other", "Метраж": "length_m"})
    assert not Answer.objects.exists()
    assert take(chief, INTO, page).status_code == 302
    tracks = saved(station, "tracks", "kind", "length_m")
    assert [tracks[name] for name in ("41", "42", "43")] == [("other", 100), ("other", 110), ("park", 120)]
    assert not Upload.objects.exists()

    page = preview(chief, INTO, "Метраж;Путь;Назначение\n90;44;ГРУЗОВОЙ\n")
    assert (page.status_code, page.context["counts"]) == (200, {"new": 1})
    take(chief, INTO, answer(chief, INTO, page, {"ГРУЗОВОЙ": "station"}))
    assert sorted(Answer.objects.values_list("answer", flat=True)) == ["length_m", "station"]
    crew.chief.stations.add(south)
    assert preview(chief, START.replace("north", "south"), ODD_TRACKS).status_code == 400


def test_a_known_column_can_be_left_out_or_given_another_meaning(draft, station, chief):
    page = preview(chief, INTO, "Путь;Длина;Полезная длина;Скорость\n3;77;88;5\n")
    take(chief, INTO, answer(chief, INTO, page, {"(Длина)": "length_m", "Скорость": LEAVE_OUT}))
    assert saved(station, "tracks", "length_m", "max_kmh")["3"] == (77, None)


def test_cells_are_corrected_and_rows_left_out(draft, station, chief):
    rows = [["Стрелка", "Управление", "Марка"], [date(2030, 3, 1), "ЭЦ"], [41, "ЭЦ", date(2030, 5, 1)], [41, "ЭЦ"]]
    page = preview(chief, INTO, xlsx(rows))
    assert page.context["counts"] == {"bad": 3}
    page = answer(chief, INTO, page, {"2: Управление": "ручная"})
    assert page.context["counts"] == {"bad": 3}, "A spoilt cell that is not typed over stays spoilt."
    page = answer(chief, INTO, page, {"2: Стрелка": "40", "under “Марка”": "1/5"})
    take(chief, INTO, take(chief, INTO, page, check="", **{"row-0.0-4-use": LEAVE_OUT}))
    points = saved(station, "points", "control", "turnout")
    assert (points["40"], points["41"]) == (("hand", None), ("central", "1/5"))


def test_a_sound_row_opens_for_correction_and_a_change_is_seen_before_it_is_saved(draft, station, chief):
    page = take(chief, INTO, preview(chief, INTO, "Путь;Полезная длина\n3;77\n"), check="row-0.0-2")
    assert 'name="row-0.0-2-1" value="77"' in page.text
    page = take(chief, INTO, page, **{"row-0.0-2-1": "78"})
    assert (page.status_code, station.acts.get().revision) == (409, draft.revision)
    take(chief, INTO, page)
    assert saved(station, "tracks", "length_m")["3"] == (78,)


def test_what_the_file_lacks_is_given_in_the_preview(draft, station, chief):
    page = preview(chief, INTO, "Путь;Вместимость\n41;8\n42;6\n")
    assert said(page).count("must be given") == 1
    page = answer(chief, INTO, page, {"give “Purpose": "park", "2: Useful": "160,5", "3: Useful": "120"})
    take(chief, INTO, page)
    assert saved(station, "tracks", "kind", "length_m", "capacity_cars")["41"] == ("park", 160.5, 8)


@pytest.mark.parametrize(("head", "columns"), [("Объект;Режим\n", ("Объект", "Режим")), ("", ("Column A", "Column B"))])
def test_a_table_with_no_known_heading_is_explained(draft, station, chief, head, columns):
    table = head + "40;ручная\n41;ручная\n"
    page = answer(chief, INTO, preview(chief, INTO, table), {"What the file lists": "points"})
    take(chief, INTO, answer(chief, INTO, page, dict(zip(columns, ("id", "control"), strict=True))))
    assert saved(station, "points", "control")["40"] == ("hand",)
    assert preview(chief, INTO, table).context["counts"] == ({"same": 2} if head else {})


@pytest.mark.parametrize("name", ["1/3", "1-3", "стр. 1/3", "№ 1, 3", "1 и 3", "points 1 & 3", "1 / 3"])
def test_a_row_for_two_points_goes_to_both(draft, station, chief, name):
    take(chief, INTO, preview(chief, INTO, f"Стрелка;Примечание\n{name};обогрев\n"))
    notes = saved(station, "points", "note")
    assert ([point for point, (note,) in notes.items() if note], len(notes)) == (
        ["1", "3"],
        len(draft.content["points"]),
    )


@pytest.mark.parametrize(
    ("meant", "points"),
    [
        ("pair", {"1": ("3",), "3": ("1",), "5": ("7",), "7": ("5",)}),
        ("each", dict.fromkeys("1357", (None,))),
        ("one", {"1/3": (None,), "5/7": (None,)}),
    ],
)
def test_two_points_that_the_draft_lacks_are_one_question(station, chief, meant, points):
    page = preview(chief, START, "Стрелка;Управление\n1/3;ручная\n5/7;ручная\n")
    assert page.status_code == 400
    take(chief, START, answer(chief, START, page, {"“1/3”": meant}))
    assert saved(station, "points", "paired_with") == points


def test_a_range_of_tracks_is_a_question(station, chief):
    page = preview(chief, START, "Путь;Назначение;Полезная длина\n5–7;парковый;100\n")
    take(chief, START, answer(chief, START, page, {"5, 6, 7": "each"}))
    assert list(saved(station, "tracks")) == ["5", "6", "7"]


def test_several_lists_start_a_draft_together(station, chief):
    signals = "Signal;Location;Purpose;Direction\nS1;road 01;shunt;outbound\n"
    points = (
        "Points No.;Operation;Worked by;Key;Remarks\n7;power;signaller;;works with 9\n9;power;signaller;;\n"
        "11;hand;points post 1;in the cabin;\n"
    )
    tracks = "Road;Use;From;To;Standage;Third rail\n1;stabling;points 7;buffer;150;yes\n"
    page = preview(chief, START, signals, b"%PDF-1.7", points, tracks)
    assert "This is a PDF" in said(page)
    assert take(chief, START, page).url.endswith("/1/edit/")
    assert saved(station, "tracks", "extent", "contact_rail") == {"1": ("from points 7 to buffer", "fitted")}
    assert saved(station, "points", "post", "paired_with", "key") == {
        "7": ("1", "9", None),
        "9": ("1", "7", None),
        "11": ("Points post 1", None, "11"),
    }
    assert saved(station, "posts", "kind") == {"1": ("interlocking",), "Points post 1": ("points",)}
    assert saved(station, "keys", "kept_at") == {"11": ("in the cabin",)}
    assert saved(station, "signals", "track", "facing") == {"S1": ("1", "outbound")}
    assert station.acts.get().content["guesses"] == [{"about": "signal", "element": "S1", "what": "direction"}]


def test_an_act_file_or_a_map_starts_a_draft_and_takes_lists_with_it(station, chief):
    take(chief, START, preview(chief, START, "Путь;Вместимость\n3;8\n", json.dumps(stations.depot())))
    assert station.acts.get().content == stations.edited(stations.depot(), "tracks", "3", capacity_cars=8)
    assert "Choose one map" in preview(chief, START, SIDING, SIDING).text


def test_lists_at_the_start_amend_the_act_in_force(working, chief):
    take(chief, START, preview(chief, START, "Путь;Вместимость\n3;8\n"))
    first, second = working.acts.order_by("version")
    assert (second.base, second.content) == (first, stations.edited(first.content, "tracks", "3", capacity_cars=8))


def test_words_about_the_ground_never_undo_the_drafts_layout(station, crew, chief):
    tracks = [
        stations.track("В", "boundary", "point:7:toe"),
        stations.track("1", "buffer", "point:7:plus"),
        stations.track("2", "point:7:minus", "buffer", kind="safety"),
    ]
    content = draft_act(station, crew.chief, stations.act(tracks, [stations.hand("7")])).content
    page = preview(chief, INTO, "Путь;От;До\n1;стр. 7;упор\n2;стр. 9;упор\n")
    assert (page.context["counts"], said(page).count("In the draft this track runs")) == ({"changed": 1, "same": 1}, 1)
    take(chief, INTO, page)
    assert station.acts.get().content == stations.edited(content, "tracks", "2", extent="от стр. 9 до упора")

    signals = "Светофор;Путь;Тип;Направление\nМ1;1 путь;ман;на выход\nВх;В;вх;в депо\nМ2;2;ман;нечётное\n"
    page = preview(chief, INTO, signals, "Стрелка;Нормальное положение\n7;в предохранительный тупик\n")
    assert len(questions(page)) == 1
    take(chief, INTO, answer(chief, INTO, page, {"нечётное": "a"}))
    assert saved(station, "signals", "end") == {"М1": ("b",), "Вх": ("b",), "М2": ("a",)}
    assert (saved(station, "points", "normal"), "guesses" in station.acts.get().content) == ({"7": ("minus",)}, False)


def test_the_staff_list_has_the_same_preview(station, crew, client_of):
    admin, url = client_of(crew.admin, "en"), "/import/staff/"
    table = (
        "Таб. №;Ф.И.О.;Должность;Место работы\n01;Работник 1;машинист, наставник;электродепо «Северное»\n"
        "02;Работник 2;уборщик;Северное\n03;Работник 3;ДСП;ТЧ-1\n"
    )
    answers = {"наставник": EMPTY, "уборщик": LEAVE_OUT, "ТЧ-1": "north"}
    take(admin, url, answer(admin, url, preview(admin, url, table), answers))
    added = Staff.objects.filter(name__startswith="Работник", stations=station)
    assert dict(added.values_list("login", "roles")) == {"01": ["driver"], "03": ["station_officer"]}


def test_uploads_do_not_pile_up_and_a_lost_one_is_said_to_be(draft, chief):
    first = preview(chief, INTO, ODD_TRACKS)
    Upload.objects.update(at=timezone.now() - timedelta(days=2))
    for _ in range(3):
        preview(chief, INTO, *["id;note\n3;x\n"] * 20)
    assert Upload.objects.count() == 40
    assert "out of date" in take(chief, INTO, first).text
    assert "up to 20 files" in preview(chief, INTO, *["id\n1\n"] * 21).text


def test_an_abandoned_file_goes_by_itself(crew):
    old, new = services.keep_uploads(crew.chief, [("staff.csv", b"1"), ("points.csv", b"2")])
    Upload.objects.filter(pk=old.pk).update(at=timezone.now() - timedelta(days=2))
    tasks.forget_abandoned()
    assert list(Upload.objects.all()) == [new]
