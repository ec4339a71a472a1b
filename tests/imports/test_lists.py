from datetime import date
from pathlib import Path

import pytest

from operations.rules.errors import Malformed
from tests.imports.files import HEADER, POINTS, ROWS, ods, read, text, word, xlsx, zipped

TABLE = [HEADER, *ROWS]
NUMBERS = list("12345")
TWO_ROWS = [["№ стрелки", "Управление", "Положение", "Запирание", ""], ["", "", "нормальное", "вид", "ключ"], *ROWS]
ENCODINGS = ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1251", "cp866", "koi8-r", "mac-cyrillic")
XLS = (Path(__file__).parent / "lists.xls").read_bytes()
BLANK_ROWS = (
    '<t:table-row t:number-rows-repeated="1048000"><t:table-cell t:number-columns-repeated="999"/></t:table-row>'
)

SAVED = {
    **{name: lambda name=name: text([[*HEADER[:4], "Ключ"], *ROWS], encoding=name) for name in ENCODINGS},
    **{f"separator {mark!r}": lambda mark=mark: text(TABLE, mark) for mark in (",", "\t", "|", " ; ", ":")},
    "sep line": lambda: b"sep=!\r\n" + text(TABLE, "!"),
    "titles and signatures": lambda: text(
        [["Ведомость, депо, парк"], [], HEADER, NUMBERS, ROWS[0], ["Парк отстоя"], HEADER, *ROWS[1:], ["Итого", "3"]]
    ),
    "copied with a fence": lambda: b"```csv\n" + text(TABLE) + b"```",
    "running number": lambda: text([["№ п/п", *HEADER], *([str(n), *row] for n, row in enumerate(ROWS, 1))]),
    "bare running number": lambda: text([["№", "Номер", *HEADER[1:]], *([str(n), *r] for n, r in enumerate(ROWS, 1))]),
    "header sorted among the rows": lambda: text([*ROWS, HEADER]),
    "two-row header": lambda: text(TWO_ROWS),
    "merged header": lambda: xlsx(TWO_ROWS, merged=["A1:A2", "B1:B2", "D1:E1"]),
    "merged values": lambda: xlsx(TABLE, merged=["C3:C4"]),
    "ditto": lambda: text([*TABLE[:3], ["21", "ручная", '-"-', "закладка"]]),
    "signs": lambda: xlsx([HEADER, [7.0, "Р", "−", "замок", "К7"], ["9Б", "ЭЦ", "+", "—", "-"], ROWS[2]]),
    "sheets": lambda: xlsx([["Обложка"]], TABLE[:2], [["Ключ", "Место хранения"], ["К7", "пост"]], [HEADER, *ROWS[1:]]),
    "Word over pages": lambda: word(TABLE[:2], [NUMBERS, *ROWS[1:]], [["Начальник станции", "____"]]),
    "Word merged": lambda: word([*TABLE[:3], ["21", "ручная", "", "закладка", ""]], merged=[((2, 2), (3, 2))]),
    "ods": lambda: ods(TABLE, BLANK_ROWS),
    "xls": lambda: XLS,
}


@pytest.mark.parametrize("way", SAVED)
def test_a_list_reads_the_same_however_it_is_saved(way):
    assert read(SAVED[way]())[:2] == (POINTS, [])


@pytest.mark.parametrize("encoding", ["cp1251", "cp866", "koi8-r"])
def test_a_guess_at_the_encoding_of_a_few_letters_is_told(encoding):
    values, _, notes = read("id,key\n3А,К3\n".encode(encoding))
    assert values == [{"id": "3А", "key": "К3"}]
    assert "“3А”" in notes[0]


@pytest.mark.parametrize(
    "value", [date(2030, 3, 1), "01.мар", "3-Jan", "Jan-03", "1 марта", "01.03.2030", "01.03", "1/3/30", 46025]
)
def test_a_crossover_turned_into_a_date_is_reported(value):
    _, (fault,), _ = read(xlsx([HEADER, [value, "ЭЦ"]]))
    assert fault.startswith("Sheet “Лист1”, row 2, column A (Номер стрелки)")
    assert "date" in fault


def test_names_keep_their_slashes_and_zeros():
    rows = [["id"], ["1/3"], ["1-3"], [7], ["2.0"], ["1.10"]]
    assert [row["id"] for row in read(xlsx(rows, formats={"A4": "000"}))[0]] == ["1/3", "1-3", "007", "2", "1.10"]


def test_every_bad_cell_is_named_at_once():
    rows = [HEADER, ["1", "паровая", "=B1", "#REF!"], ["01", "ЭЦ"], ["", "ЭЦ"], ["2:3", "ЭЦ", "+/-"]]
    causes = ["one of", "no stored value", "formula's error", "Row 2 has the same", "no number", "one of", "colon"]
    for fault, cause in zip(read(xlsx(rows))[1], causes, strict=True):
        assert cause in fault


def test_dates_and_errors_in_old_and_open_formats_are_reported():
    date_fault, error_fault = read(XLS, "tracks")[1]
    assert "date" in date_fault
    assert "formula's error" in error_fault
    assert (
        "date" in read(ods([HEADER, ['<t:table-cell o:value-type="date"><x:p>1.3</x:p></t:table-cell>', "ЭЦ"]]))[1][0]
    )


@pytest.mark.parametrize(
    ("other", "dash", "key", "meaning"),
    [
        ("+", "−", "-", "minus"),
        ("+", "-", "", "minus"),
        ("плюс", "—", "—", None),
        ("−", "—", "", None),
        ("минус", "-", "-", None),
        ("+", "-", "-", "unclear"),
        ("+", "—", "", "unclear"),
        ("плюс", "–", "", "unclear"),
    ],
)
def test_a_dash_is_minus_or_nothing_only_where_the_table_shows_which(other, dash, key, meaning):
    values, faults, _ = read(f"id;normal;key\n1;{other};{key}\n2;{dash};\n")
    assert ("unclear" if faults else values[1].get("normal")) == meaning


@pytest.mark.parametrize(
    ("written", "length"),
    [("160,5", 160.5), ("1\u00a0250,5 м", 1250.5), ("1,250.5", 1250.5), ("1.250,5", 1250.5), ("160 m", 160)]
    + [(unclear, None) for unclear in ("1,250", "1.250", "1,2 км", "160/170", "12 5", "−5", "nan1", "1,2,3")],
)
def test_a_length_is_read_or_refused_but_never_guessed(written, length):
    values, faults, _ = read(f"Путь;Полезная длина, м\n1;{written}\n", "tracks")
    assert (None if faults else values[0]["length_m"]) == length


def test_what_is_left_out_or_hidden_is_named():
    values, _, notes = read(xlsx([["Путь", "Длина, км", "Тип"], [1, 0.2, "главный"]], hidden_rows=[2]), "tracks")
    assert values == [{"id": "1", "kind": "main"}]
    assert "hidden" in notes[0]
    assert "Длина, км" in notes[1]


@pytest.mark.parametrize(
    "label", ["Общая длина", "Общая протяжённость путей", "Общий итог", "Суммарно", "Сумма", "Grand total", "Totals"]
)
@pytest.mark.parametrize("order", [1, -1])
def test_a_total_under_the_tracks_is_left_out_and_named(label, order):
    rows = [["Путь", "Длина"], ["1", "120"], ["2", "130,5"], [label, "250,5"]]
    values, faults, (note,) = read(text([row[::order] for row in rows]), "tracks")
    assert ([row["id"] for row in values], faults) == (["1", "2"], [])
    assert label in note


def test_a_row_as_long_as_those_above_it_is_read_and_named():
    rows = "1;120\n2;130,4\nПо парку А;250\n3;100\n4;100\nПо парку Б;200\nПо депо;450,4\nОбщий;90\n"
    values, _, notes = read("Путь;Длина\n" + rows, "tracks")
    assert len(values) == 8
    assert [note.partition(":")[0] for note in notes if "sum" in note] == ["Row 4", "Row 7", "Row 8"]
    assert read("Путь;Длина\n1;120\n2;120\n3;240\nВытяжка;120\n", "tracks")[2] == []


def test_a_real_row_is_not_taken_for_column_numbers():
    assert read("id,post\n1,2\n3,2\n")[0] == [{"id": "1", "post": "2"}, {"id": "3", "post": "2"}]


def test_a_name_that_is_also_a_heading_stays_a_row():
    assert [row["id"] for row in read("Путь;Длина\nВ;700\nА;90\n", "tracks")[0]] == ["В", "А"]
    assert [row["id"] for row in read("id;track;end\nN;1;a\nM;B;b\n", "signals")[0]] == ["N", "M"]


def test_a_cell_of_several_points_and_a_bare_name_are_pointed_out():
    _, (fault,), (note,) = read("id;key\n1, 3;K1\nWest\n")
    assert "several elements" in fault
    assert "only a name" in note


def test_an_unquoted_decimal_comma_is_reported():
    assert "more cells" in read("id,length_m\n1,160,5\n", "tracks")[1][0]


@pytest.mark.parametrize(
    ("table", "element"),
    [
        ("Ключ;Стрелка;Где хранится\nК1;5;у ДСП", {"id": "К1", "kept_at": "у ДСП"}),
        ("Светофор;Путь;Конец;Тип\nМ2;4;б;маневровый", {"id": "М2", "track": "4", "end": "b", "kind": "shunting"}),
        ("№ пути;Границы;\n;от;до\n4;стр. 5 минус;упор", {"id": "4", "a": "point:5:minus", "b": "buffer"}),
        ("Point No.;Worked by\n8;driver, ДСП", {"id": "8", "operators": ["driver", "station_officer"]}),
    ],
)
def test_the_list_is_told_by_its_headings(table, element):
    assert read(table, None)[:2] == ([element], [])


FILLED_ROWS = '<t:table-row t:number-rows-repeated="999999999"><t:table-cell><x:p>1</x:p></t:table-cell></t:table-row>'
BAD_FILES = {
    "empty": lambda: b"",
    "PDF": lambda: b"%PDF-1.7",
    "web page": lambda: b"<html><table><tr><td>id",
    "(.doc)": lambda: XLS[:8] + "WordDocument".encode("utf-16-le"),
    "password": lambda: XLS[:8] + "EncryptedPackage".encode("utf-16-le"),
    "damaged": lambda: xlsx(TABLE)[:900],
    "larger than 20 MB": lambda: b"a" * (20 * 2**20 + 1),
    "unpacks": lambda: zipped({"content.xml": b" " * (50 * 2**20 + 1)}),
    "entities": lambda: ods(TABLE, prologue='<!DOCTYPE d [<!ENTITY a "aa">]>'),
    "too large": lambda: ods(TABLE, FILLED_ROWS),
    "stray cell": lambda: xlsx([HEADER, {"XFD": 1}]),
    "quotation mark": lambda: b'id,key\n1,"K\n2,K2\n',
    "No header": lambda: text(ROWS),
    "no rows": lambda: text([HEADER]),
    "another list": lambda: b"id,kind,length_m\n1,main,100\n",
}


@pytest.mark.parametrize("cause", BAD_FILES)
def test_a_file_that_cannot_be_read_is_refused_with_the_cause(cause):
    with pytest.raises(Malformed) as refusal:
        read(BAD_FILES[cause]())
    assert cause in refusal.value.fields["file"].say("en")


def test_a_point_held_by_its_motor_has_no_lock():
    rows = [["№№ стрелок", "Способ управления", "Чем запирается"], ["1/3", "ЭЦ", "электропривод"]]
    assert read(text(rows))[:2] == read(text([rows[0], ["1/3", "ЭЦ", "не запирается"]]))[:2]
    assert read(text(rows))[1] == []
