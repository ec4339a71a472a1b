"""Lists in which what a person sees differs from what the file stores, or that follow a printed form."""

import io

import docx
import pytest
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont

from operations.imports.lists import read_list
from operations.imports.merging import merge
from operations.imports.schemas import SCHEMAS
from tests import stations
from tests.imports.files import HEADER, POINTS, ROWS, ods, read, saved, text, word, xlsx, zipped


def word_with_run(words, **font):
    document = docx.Document(io.BytesIO(word([HEADER, *ROWS])))
    run = document.tables[0].cell(1, 0).paragraphs[0].add_run(words)
    for name, value in font.items():
        setattr(run.font, name, value)
    return saved(document)


def ods_with_span(properties):
    rows = (("id", "control"), ('7<o:span o:style-name="T1">1</o:span>', "hand"))
    cells = ("".join(f"<o:table-cell><o:p>{one}</o:p></o:table-cell>" for one in row) for row in rows)
    table = "".join(f"<o:table-row>{row}</o:table-row>" for row in cells)
    style = f'<o:automatic-styles><o:style o:name="T1"><o:text-properties {properties}/></o:style></o:automatic-styles>'
    return zipped({"content.xml": f'<o:document xmlns:o="o">{style}<o:table>{table}</o:table></o:document>'})


def stored(value, shown):
    return f'<t:table-cell o:value-type="float" o:value="{value}"><x:p>{shown}</x:p></t:table-cell>'


MARKED = {
    "footnote in Word": lambda: word_with_run("1", superscript=True),
    "footnote in Excel": lambda: xlsx(
        [HEADER, [CellRichText("7", TextBlock(InlineFont(vertAlign="superscript"), "1")), "ЭЦ"]]
    ),
    "footnote in LibreOffice": lambda: ods_with_span('o:text-position="super 58%"'),
    "footnote typed": lambda: text([HEADER, ["7¹", "ЭЦ"]]),
    "footnote star": lambda: text([HEADER, ["7*", "ЭЦ"]]),
    "struck twice in Word": lambda: word_with_run("1", double_strike=True),
    "struck in part in LibreOffice": lambda: ods_with_span('o:text-line-through-style="solid"'),
}


@pytest.mark.parametrize("mark", MARKED)
def test_a_raised_or_struck_digit_does_not_become_part_of_a_number(mark):
    (fault,) = read(MARKED[mark]())[1]
    assert mark.split()[0] in fault


def test_a_footnote_on_a_heading_or_a_word_makes_no_difference():
    rows = [[*HEADER[:3], "Запирание¹", HEADER[4]], ["7", "ручная²", *ROWS[0][2:]], *ROWS[1:]]
    assert read(text(rows)) == (POINTS, [], [])


def test_letters_that_a_number_format_adds_are_read():
    signals = [{"id": "М1", "track": "3А"}]
    assert read(xlsx([["Светофор", "Путь"], [1, 3]], formats={"A2": '"М"0', "B2": "0\\А"}), "signals")[0] == signals
    assert read(ods([["Светофор", "Путь"], [stored(1, "М1"), stored(3, "3А")]]), "signals")[0] == signals


@pytest.mark.parametrize(
    ("number_format", "length"),
    [('0.0" м"', 1.125), ('#,##0.00\\ "m"', 1.125), ('_-* #,##0\\ _₽_-;;_-* "-"', 1.125), ('0.00" км"', None)],
)
def test_a_unit_that_a_number_format_adds_must_be_the_columns(number_format, length):
    values, faults, _ = read(xlsx([["Путь", "Длина"], [1, 1.125]], formats={"B2": number_format}), "tracks")
    assert (None if faults else values[0]["length_m"]) == length


@pytest.mark.parametrize("name", ["1,3", "5,7,9", "2 и 4", "2 and 4", "1\n3", "1 3", "№ 1, № 3", 1.3, 1 / 3])
def test_several_points_in_a_cell_are_not_taken_for_one(name):
    (fault,) = read(xlsx([HEADER, [name, "ЭЦ"]]))[1]
    assert "own row" in fault


@pytest.mark.parametrize("name", ["7.", "No. 7", "No 7", "№7"])
def test_a_number_is_read_without_its_trimmings(name):
    assert read(text([HEADER, [name, "ЭЦ"]]))[0][0]["id"] == "7"


@pytest.mark.parametrize("end", ["стрелки 5, минус", "Points 5, minus", "стр. №5 (−)", "стр.5-", "стрелка 5 (минус)"])
def test_an_end_keeps_the_number_of_its_point(end):
    assert read(f"Путь;От\n1;{end}\n", "tracks")[:2] == ([{"id": "1", "a": "point:5:minus"}], [])


def test_signs_in_brackets_or_quotes_are_positions():
    rows = [
        ["id", "normal"],
        *([str(n), sign] for n, sign in enumerate(["(+)", "(-)", "«−»", "плюс (+)", "минус (-)"])),
    ]
    values, faults, _ = read(text(rows))
    assert ([row.get("normal") for row in values], faults) == (["plus", "minus", "minus", "plus", "minus"], [])
    assert read("id;normal\n1;минус (+)\n")[1]


@pytest.mark.parametrize(("written", "gradient"), [(0.003, None), ("-0,005", None), ("0,5", 0.5), (0, 0), ("3‰", 3)])
def test_a_gradient_written_as_a_ratio_is_not_taken_for_thousandths(written, gradient):
    values, faults, _ = read(xlsx([["Путь", "Уклон"], [1, written]]), "tracks")
    assert (None if faults else values[0]["gradient_permille"]) == gradient


@pytest.mark.parametrize("header", ["№ пути;Наименование пути;Длина", "Road No;Road name;Length"])
def test_tracks_numbered_in_order_keep_their_numbers_beside_their_names(header):
    assert [row["id"] for row in read(f"{header}\n1;Мойка;90\n2;Канава;80\n", "tracks")[0]] == ["1", "2"]


def test_a_row_of_unknown_subheadings_is_no_element():
    rows = [["Стрелка", "Управление", "Нормальное положение"], [None, None, "плюс", "минус"], [1, "ЭЦ", None, "+"]]
    values, faults, notes = read(xlsx(rows, merged=["A1:A2", "B1:B2", "C1:D1"]))
    assert (values, faults) == ([{"id": "1", "control": "central"}], [])
    assert "Нормальное положение минус" in notes[0]


def test_rows_that_word_numbers_by_itself_are_read():
    document = docx.Document(io.BytesIO(word([["№", "Номер", *HEADER[1:]], *(["", *row] for row in ROWS)])))
    for row in document.tables[0].rows[1:]:
        numbering = parse_xml(f'<w:numPr {nsdecls("w")}><w:numId w:val="1"/></w:numPr>')
        row.cells[0].paragraphs[0]._p.get_or_add_pPr().append(numbering)
    assert read(saved(document))[:2] == (POINTS, [])


def test_the_unused_numbered_rows_of_a_form_are_left_out():
    rows = [["№ п/п", *HEADER], *([n, *row] for n, row in enumerate(ROWS, 1)), [4], [5]]
    assert read(xlsx(rows)) == (POINTS, [], [])


def test_a_title_in_square_brackets_is_not_taken_for_json():
    assert read(text([["[Проект] Ведомость стрелок"], HEADER, *ROWS]))[:2] == (POINTS, [])


@pytest.mark.parametrize("last", ["ДС;Фамилия И. О.", "Station Manager;Surname", "Башмак;Стеллаж"])
def test_words_below_a_list_of_keys_do_not_become_a_key_unremarked(last):
    (note,) = read(f"Ключ;Где хранится\nК1;пост\n\n{last}\n", "keys")[2]
    assert note.startswith("Row 4")


def test_a_signal_is_named_by_its_letter_and_not_by_its_place_in_the_list():
    assert [row["id"] for row in read("№ светофора;Литер светофора;Путь\n1;Ч;4\n2;М2;5\n", "signals")[0]] == ["Ч", "М2"]


@pytest.mark.parametrize(
    ("part", "rows"),
    [("points", "id;control\nСтрелка № 7;ЭЦ\nстр. 8;ЭЦ"), ("tracks", "id;length_m\n3 путь;90\nRoad 4;90")],
)
def test_a_number_with_its_noun_is_the_element_that_the_draft_has(part, rows):
    _, changes = merge(stations.depot(), read_list(rows.encode(), SCHEMAS[part]))
    assert [change.is_new for change in changes] == [False, False]
