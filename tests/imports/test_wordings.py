"""The same things as different chiefs write them. Each is read rightly or asked about, and never misread."""

import pytest

from operations.imports.doubts import without_a_draft
from operations.imports.lists import read_list
from operations.imports.schemas import SCHEMAS
from operations.imports.staff import STAFF
from tests.imports.files import read, text, xlsx

ASKED = "asked"


def cell(part, heading, words, **others):
    """What one cell gives, beside the row's name and `others`."""
    values, faults, _ = read(text([["id", *others, heading], ["1", *others.values(), words]], "\t"), part)
    return ASKED if faults else {field: value for field, value in values[0].items() if field not in ("id", *others)}


@pytest.mark.parametrize(
    "words",
    [
        "5 путь",
        "путь 5",
        "Путь №5",
        "5-й путь",
        "на 5 пути",
        "на пути № 5",
        "с 5-го пути",
        "5 п.",
        "п. 5",
        "№ 5",
        "путь «5»",
        "5путь",
        "track 5",
        "Road No. 5",
        "on road 5",
        "No. 5 road",
        "5th road",
        "siding #5",
        "Track no 5",
    ],
)
def test_a_track_is_named_without_its_noun(words):
    assert cell("signals", "Место установки", words) == {"track": "5"}
    assert read(f"Путь;Назначение\n{words};парковый\n", "tracks")[0][0]["id"] == "5"


@pytest.mark.parametrize("name", ["Главный путь", "Путь отстоя", "Wash road", "СВ1", "П1", "RD1", "Путейский", "5П"])
def test_a_name_that_only_looks_so_stays_whole(name):
    assert cell("signals", "Путь", name) == {"track": name}


@pytest.mark.parametrize(
    ("words", "found"),
    [
        ("перед стрелкой 7", ASKED),
        ("ПК 12+50", ASKED),
        ("пути 1, 2", ASKED),
        ("путь 5, перед стрелкой 7", {"track": "5", "note": "путь 5, перед стрелкой 7"}),
        ("в конце 5 пути", {"track": "5", "note": "в конце 5 пути"}),
        ("на соединительном пути СВ1", {"track": "СВ1", "note": "на соединительном пути СВ1"}),
        ("at the end of road 5", {"track": "5", "note": "at the end of road 5"}),
    ],
)
def test_a_signals_place_may_be_a_sentence(words, found):
    assert cell("signals", "Место установки", words) == found


@pytest.mark.parametrize(
    "header",
    [
        "Длина пути, м;Полезная длина, м",
        "Полная длина (м);Длина, м",
        "Длина общая;Длина полезная, пог. м",
        "Строительная длина;Полезн. длина пути в метрах",
        "Overall length (m);Usable length (m)",
        "Length;Standage",
        "Total length;Clear length, metres",
        "Полная, м;Полезная, м",
    ],
)
@pytest.mark.parametrize("order", [1, -1])
def test_the_useful_length_is_taken_wherever_it_stands(header, order):
    rows = [["Путь", *header.split(";")[::order]], ["1", *["211", "180"][::order]]]
    assert read(text(rows), "tracks") == ([{"id": "1", "length_m": 180}], [], [])


def test_a_full_length_is_never_the_useful_one():
    assert cell("tracks", "Полная длина, м", "211") == cell("tracks", "Полезная длина, ваг.", "8") == {}
    assert cell("tracks", "Длина полная/полезная, м", "211 / 171,5") == {"length_m": 171.5}


def test_a_first_row_with_no_number_is_no_part_of_the_header_and_a_bad_full_length_stops_nothing():
    values, (fault,), _ = read("Путь;Полная длина;Полезная длина\n;211;180\n2;около 200;170\n", "tracks")
    assert (values[1], "Row 2" in fault) == ({"id": "2", "length_m": 170}, True)


@pytest.mark.parametrize(("heading", "doubts"), [("Длина", 1), ("Track length, m", 1), ("Полезная длина", 0)])
def test_a_bare_length_is_doubted(heading, doubts):
    assert len(list(without_a_draft(read_list(f"Путь;{heading}\n1;211\n".encode(), SCHEMAS["tracks"])))) == doubts


@pytest.mark.parametrize(
    ("words", "kind"),
    [
        *[(words, "park") for words in ("отстойный", "для отстоя составов", "Отстой", "stabling road")],
        *[(words, "depot") for words in ("ремонтный", "отстойно-ремонтный", "смотровая канава", "Inspection pit")],
        *[(words, "other") for words in ("вытяжной", "тупик", "вытяжной тупик", "headshunt")],
        *[(words, "safety") for words in ("предохранительный тупик", "улавливающий", "trap road")],
        *[(words, None) for words in ("главный, соединительный", "не для отстоя", "бывший главный", "грузовой")],
    ],
)
def test_a_purpose_is_known_by_its_stem(words, kind):
    assert cell("tracks", "Назначение", words) == ({"kind": kind} if kind else ASKED)


@pytest.mark.parametrize(
    ("header", "row", "extent"),
    [
        ("От;До", "стрелка № 7;упор", "от стрелки № 7 до упора"),
        ("От стрелки;До стрелки", "7;9", "от стр. 7 до стр. 9"),
        ("Границы пути", "от стр. 7 до упора", "от стр. 7 до упора"),
        ("From;To", "Points 7;stop block", "from Points 7 to stop block"),
    ],
)
def test_where_a_track_runs_is_kept_in_words(header, row, extent):
    assert read(f"Путь;{header}\n1;{row}\n", "tracks")[0][0]["extent"] == extent


@pytest.mark.parametrize(
    ("control", "words", "found"),
    [
        *[("ЭЦ", words, {"post": "ЭЦ"}) for words in ("ДСЦП", "с пульта", "пост ЭЦ", "ДСП", "дсцп, электромеханик")],
        ("ЭЦ", "Дежурная по посту централизации станции", {"post": "ЭЦ"}),
        ("power", "Signaller", {"post": "Interlocking"}),
        ("ЭЦ", "поездной диспетчер", {"post": "ДЦХ"}),
        ("ручная", "ДСЦП", {"post": "ЭЦ"}),
        ("ручная", "дежурный стрелочного поста № 2", {"post": "СП 2"}),
        ("ручная", "стрелочник или машинист", {"operators": ["pointsman", "driver"]}),
        ("ручная", "ДСП", {"operators": ["station_officer"]}),
        ("ручная", "оператор поста централизации", {"operators": ["post_operator"]}),
        ("ручная", "обходчик", ASKED),
        ("ручная", "энергодиспетчер", {"operators": ["power_dispatcher"]}),
    ],
)
def test_whoever_holds_a_post_stands_for_it(control, words, found):
    assert cell("points", "Кто переводит", words, control=control) == found


@pytest.mark.parametrize(
    ("words", "key", "place"),
    [
        *[(place, None, place) for place in ("у ДСЦП", "ДСП", "на посту ЭЦ", "в ящике № 2", "шкаф 3", "Signal box")],
        *[(place, None, place) for place in ("with the driver", "хранится у дежурного", "Пост 1", "У ДСП")],
        *[(key, key, None) for key in ("21", "К-7", "К7", "7А", "A", "КЛ 12")],
        ("ключ № 21", "21", None),
        ("№ 21, у ДСЦП", "21", "у ДСЦП"),
        ("К7 (in the box)", "К7", "in the box"),
        ("у ДСП, ключ 4", "4", "у ДСП"),
    ],
)
def test_a_keys_place_is_told_from_its_number(words, key, place):
    found = cell("points", "Ключ", words)
    assert (found.get("key"), found.get("key_kept_at")) == (key, place)


@pytest.mark.parametrize(
    ("heading", "words", "lock"),
    [
        ("Замок", "да", "padlock"),
        ("Padlock", "yes", "padlock"),
        ("Закладка", "есть", "latch"),
        ("Запирание", "да", None),
        ("Запирание", "закладка с навесным замком", "padlock"),
        ("Запирание", "закладка без замка", None),
        ("Запирание", "контрольный замок", None),
    ],
)
def test_a_lock_is_read_only_where_it_is_plain(heading, words, lock):
    assert cell("points", heading, words) == ({"lock": lock} if lock else ASKED)


def test_a_latch_and_a_padlock_may_each_have_a_column():
    values = read("Стрелка;Навесной замок;Закладка\n1;да;да\n2;нет;да\n3;нет;нет\n")[0]
    assert [point["lock"] for point in values] == ["padlock", "latch", "none"]


@pytest.mark.parametrize(
    ("note", "partner"),
    [
        *[(note, "3") for note in ("спаренная с № 3", "Спарена со стр. 3", "спар. с 3", "в паре со стрелкой №3")],
        *[(note, "3") for note in ("съезд 1/3", "paired with No. 3", "coupled to points 3", "обогрев; спарена с 3")],
        *[(note, None) for note in ("не спарена с 3", "ранее спарена с 3", "съезд на 3 путь", "рядом со стр. 3")],
        ("съезд 5/7", None),
        ("съезд 5", None),
    ],
)
def test_a_note_is_kept_and_may_name_the_partner(note, partner):
    found = cell("points", "Примечание", note)
    assert (found["note"], found.get("paired_with")) == (note, partner)


@pytest.mark.parametrize(
    ("words", "mark"),
    [
        *[(words, "1/5") for words in ("1/5", "1:5", "1 / 5", "Р50 1/5", "1 in 5", "М1/5", "1/5 левая")],
        ("1/4,5", "1/4.5"),
        *[(words, None) for words in ("01.май", "крутая", "1/5, 1/9", "Р50")],
    ],
)
def test_any_frog_number_is_taken(words, mark):
    assert cell("points", "Марка крестовины", words) == ({"turnout": mark} if mark else ASKED)


@pytest.mark.parametrize(
    ("words", "found"),
    [
        *[(words, {"normal_leads_to": words}) for words in ("на 3 путь", "по главному пути", "to the trap siding")],
        ("+ (на 3 путь)", {"normal": "plus", "normal_leads_to": "на 3 путь"}),
        ("в тупик (-)", {"normal": "minus", "normal_leads_to": "в тупик"}),
        ("любое", ASKED),
    ],
)
def test_a_normal_position_may_be_where_it_leads(words, found):
    assert cell("points", "Нормальное положение", words) == found


@pytest.mark.parametrize(
    "last",
    [
        ["Начальник станции", "", "________", "(подпись)"],
        ["", "Начальник станции", "Фамилия И. О.", ""],
        ["ДС", "____________", "", "Фамилия"],
        ["Ведомость составил", "", "инженер", "(подпись)"],
        ["Depot manager", "", "Signature", "Date"],
        ["Checked by", "Surname", "Engineer", ""],
        ["«__» ________ 20__ г.", "", "", ""],
    ],
)
def test_a_signature_is_no_signal(last):
    values, faults, (note,) = read(
        text([["№ п/п", "Светофор", "Назначение", "Путь"], ["1", "М5", "маневровый", "5"], last]), "signals"
    )
    assert (len(values), faults, "signature" in note) == (1, [], True)


def test_a_note_under_the_table_goes_to_the_elements_that_it_names():
    rows = [["Путь", "Назначение"], *([n, "парковый"] for n in (1, 2, 3)), [], ["Примечание: пути 2–3 крытые."]]
    assert [one.get("note") for one in read(xlsx(rows), "tracks")[0]] == [None, *["пути 2–3 крытые."] * 2]


def test_a_column_with_an_unknown_heading_is_told_by_its_values_and_named():
    values, faults, notes = read("Стрелка;Ц/НЦ;Конструкция;Год\n1;централиз.;Р50 1/9;9\n2;нецентрализ.;Р43 1/5;11\n")
    assert (values[1], faults) == ({"id": "2", "control": "hand", "turnout": "1/5"}, [])
    assert ["By its values" in note for note in notes] == [True, True, False]


def test_of_two_columns_for_a_kind_the_one_with_kinds_is_taken():
    values, faults, (note,) = read("Светофор;Тип;Назначение\nМ1;карликовый;выходной с пригласительным\n", "signals")
    assert (values, faults, "Тип" in note) == ([{"id": "М1", "kind": "exit", "calling_on": True}], [], True)


@pytest.mark.parametrize(
    ("title", "role"),
    [
        ("Машинист электропоезда 1 класса", "driver"),
        ("ст. электромеханик СЦБ", "signal_engineer"),
        ("Дежурная по станции (ДСП)", "station_officer"),
        ("деж. по посту централизации", "post_officer"),
        ("Senior signaller", "post_officer"),
        ("Начальник станции", "station_chief"),
        *[(title, None) for title in ("помощник машиниста", "зам. начальника станции", "машинист (стажёр)")],
        *[(title, None) for title in ("машинист эскалатора", "Trainee driver")],
    ],
)
def test_a_job_title_gives_a_role_but_never_a_higher_one(title, role):
    listing = read_list(text([["Таб. №", "Фамилия", "Имя", "Должность"], ["007", "Работник", "Первый", title]]), STAFF)
    person = {"login": "007", "name": "Работник Первый"}
    assert (listing.values, bool(listing.faults)) == ([person | {"roles": [role]} if role else person], not role)


def test_a_login_outranks_a_staff_number():
    assert read_list(b"Staff No.;Name;Login\n17;Worker;w1\n", STAFF).values == [{"name": "Worker", "login": "w1"}]


@pytest.mark.parametrize(("gradient", "warned"), [("2,5", True), ("0", False)])
def test_a_gradient_with_no_direction_is_warned_of(gradient, warned):
    _, _, notes = read(text([["Путь", "Уклон, ‰"], ["1", gradient]], "\t"), "tracks")
    assert ("which way the track falls" in str(notes)) == warned
