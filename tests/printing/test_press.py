import json
import re
from contextlib import ExitStack
from xml.etree import ElementTree

import pytest
import typst
from django.utils import translation

from operations.printing import press, typesetter
from operations.printing.document import Document, Grid, Prose, Section, Signature
from operations.printing.plans import SHEET_HEIGHT, SHEET_WIDTH, plan_section
from operations.rules.act import Act
from operations.rules.act.layout import Layout
from operations.web.problems import Problem
from tests import stations
from tests.layouts import big_yard
from tests.printing.paper import pages, reader, text

SVG = "{http://www.w3.org/2000/svg}"


def document(*blocks, **more):
    return Document("en", "Title", [Section("Section", blocks)], **more)


def everywhere(words):
    blocks = [Prose(words, words), Grid([words, "b"], [[words, words]], words)]
    fields = dict.fromkeys(("issuer", "subtitle", "label", "footer"), words)
    signature = Signature("Approved", words, words, [words])
    return Document("en", words, [Section(words, blocks)], facts=[(words, words)], signatures=[signature], **fields)


def drawn(paper):
    source = json.dumps(press._for_template(paper))
    picture = typst.compile(
        typesetter.TEMPLATE, format="svg", ignore_system_fonts=True, sys_inputs={"document": source}
    )
    return picture.decode()


@pytest.mark.parametrize("words", ['#import "x.typ"', "$x$ *b* _i_ @r <l>", r"a\b \u{41} \\ ]", "// -- {page} `c`"])
def test_what_a_user_wrote_is_printed_as_written(words):
    assert text(press.typeset(everywhere(words))).count(words) == 17


def test_control_characters_do_not_stop_a_print():
    assert "a b c d" in text(press.typeset(everywhere("a\0b\x1bc\ud800d")))


def test_the_bundled_fonts_have_the_railways_signs_and_kazakh_letters():
    def glyphs(words):
        return set(re.findall(r'<symbol id="(\w+)"', drawn(document(Prose(words, words)))))

    missing_glyph = glyphs("\U000f0000") - glyphs("")
    assert missing_glyph
    assert not missing_glyph & glyphs("№‰→−«»ЁёӘәҒғҚқҢңӨөҰұҮүҺһІі")


def test_no_line_of_unbroken_text_is_wider_than_its_place():
    word = "Ш" * 400
    read = text(press.typeset(document(Prose(word), Grid(list("abcdef"), [[word] * 6]))))
    lines = re.findall("Ш+", " ".join(pages(press.typeset(document(Prose(word))))))
    assert max(map(len, lines)) < 50
    assert read.count("Ш") == 7 * 400
    assert len(re.findall("Ш+", read)) > 6 * 400 / 10


def test_a_crowded_table_breaks_no_word_that_its_column_can_hold():
    head = ["Стрелка", "Управление", "Положение", "Запирание", "Ключ", "Кто", "Указатель", "Марка крестовины"]
    row = ["1", "нецентрализованная", "Нормальное", "закладка", "К33", "Пост централизации", "неосвещаемый", "1/9"]
    read = text(press.typeset(document(Grid(head, [row]))))
    assert all(cell in read for cell in head + row)


def test_a_cell_taller_than_a_page_loses_nothing():
    lines = [f"line{n}." for n in range(200)]
    read = text(press.typeset(document(Grid(["a", "b"], [["1", "\n".join(lines)]]))))
    assert re.findall(r"line\d+\.", read) == lines


def test_every_page_has_the_tables_heading_its_number_and_the_marks():
    grid = Grid(["Point", "Normal position"], [[str(n), "plus"] for n in range(120)])
    pdf = press.typeset(document(grid, landscape=True, watermark="Draft", fingerprint="ab" * 32))
    read = pages(pdf)
    assert len(read) > 2
    for number, page in enumerate(read, 1):
        assert all(words in page for words in ("Normal position", f"Page {number} of {len(read)}", "DRAFT", "ab" * 32))
    assert all(page.mediabox.width > page.mediabox.height for page in reader(pdf).pages)


def test_a_full_queue_is_refused_at_once_and_frees_itself():
    with ExitStack() as stack:
        for _ in range(press.MOST_IN_QUEUE):
            stack.enter_context(press._queue)
        with pytest.raises(Problem) as refusal:
            press.pdf_response(document, "en")
    assert refusal.value.status == 503
    assert "Title" in text(press.pdf_response(document, "en"))


def test_a_print_that_takes_too_long_is_stopped(monkeypatch):
    monkeypatch.setattr(press, "LONGEST_S", 0.001)
    with pytest.raises(Problem):
        press.typeset(document())


def test_a_file_name_keeps_its_letters_and_nothing_dangerous():
    assert press.file_name('../Депо "Южное"\r\n: экз. № 2') == "Депо Южное экз № 2.pdf"
    assert len(press.file_name("я" * 300 + " 7").encode()) < 255


def sheets(content, marks=None):
    with translation.override("en"):
        return plan_section("Plan", Layout(Act.model_validate(content)), marks).blocks


def lettering(picture, style):
    """What is lettered within the picture's frame."""
    root = ElementTree.fromstring(picture.svg)
    left, top, width, height = map(float, root.get("viewBox").split())
    return {
        label.text
        for label in root.iter(SVG + "text")
        if label.get("class") == style
        and left + 60 < float(label.get("x")) < left + width - 60
        and top + 12 < float(label.get("y")) < top + height
    }


def test_a_small_plan_is_one_sheet_with_its_legend():
    (picture,) = sheets(stations.depot())
    assert "hand point" in [meaning for _, meaning in picture.legend]


def test_every_point_and_road_of_a_big_yard_is_legible_on_some_sheet():
    yard = big_yard(60)
    _overview, *rest = sheets(yard)
    assert all(sheet.width <= SHEET_WIDTH and sheet.height <= SHEET_HEIGHT for sheet in rest)
    assert set().union(*(lettering(sheet, "plan-number") for sheet in rest)) == {p["id"] for p in yard["points"]}
    roads = {track["id"] for track in yard["tracks"] if not track.get("link")}
    assert set().union(*(lettering(sheet, "plan-name") for sheet in rest)) == roads


def test_a_marked_big_yard_has_sheets_only_where_the_marks_are():
    _overview, *rest = sheets(big_yard(60), {("point", "30"): "changed"})
    assert 1 <= len(rest) <= 2
    assert "30" in lettering(rest[0], "plan-number")
