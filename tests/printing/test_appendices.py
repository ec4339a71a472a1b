import io
import zlib

import pytest
from django.utils import translation
from pypdf import PdfWriter
from pypdf.annotations import FreeText
from pypdf.generic import NameObject, StreamObject

from operations.acts import services as acts
from operations.acts.attachments import store_attachment
from operations.printing import binding, press
from operations.printing.act import LEFT_OUT, act_document
from operations.printing.document import Document, Enclosure, Prose, Section
from tests import stations
from tests.printing.paper import pages, reader


@pytest.fixture(scope="module")
def instruction():
    sections = [Section("", [Prose("Upright leaf")]), Section("", [Prose("Turned leaf")], landscape=True)]
    return press.typeset(Document("en", "Instruction", sections))


def altered(pdf, change):
    change(writer := PdfWriter(clone_from=io.BytesIO(pdf)))
    writer.write(file := io.BytesIO())
    return file.getvalue()


def drawing(data):
    def change(writer):
        stream = StreamObject()
        stream.set_data(data)
        stream[NameObject("/Filter")] = NameObject("/FlateDecode")
        writer.pages[0][NameObject("/Contents")] = writer._add_object(stream)

    return change


def test_good_files_are_bound_in_and_the_list_accounts_for_the_rest(station, crew, client_of, instruction):
    files = {"10": instruction, "2": instruction[:900], "3": b"PK a spreadsheet"}
    appendices = [
        {"id": name, "title": f"Leaf {name}", "file_name": "a", "sha256": store_attachment(station, crew.chief, file)}
        for name, file in files.items()
    ]
    appendices += [{"id": "4", "title": "Profile"}, {"id": "5", "title": "Lost", "sha256": "a" * 64}]
    act = acts.draft_act(station, crew.chief, stations.depot(appendices=appendices))
    pdf = client_of(crew.driver).get("/stations/north/acts/1/pdf/?language=en")
    *body, upright, turned = read = pages(pdf)
    assert "Appendix 10. Leaf 10" in body[1]
    assert all(words in upright for words in ("Appendix 10. Leaf 10", "Upright leaf", "DRAFT", act.fingerprint))
    assert all(words in turned for words in ("Turned leaf", f"Page {len(read)} of {len(read)}"))
    assert [page.mediabox.width > page.mediabox.height for page in reader(pdf).pages[-2:]] == [False, True]
    fates = ["is damaged", "not a PDF", "Kept on paper", "not been uploaded", "Bound in: 2 pages"]
    assert sorted(fates, key=" ".join(body).index) == fates
    with translation.override("en"):
        extract = act_document(act, "en", LEFT_OUT["works_foreman"])
    assert not any(isinstance(block, Enclosure) for section in extract.sections for block in section.blocks)


@pytest.mark.parametrize(
    ("change", "why"),
    [
        (lambda pdf: pdf.encrypt("secret", algorithm="AES-256"), "password"),
        (lambda pdf: [pdf.add_blank_page() for _ in range(200)], "limited to 200 pages"),
        (lambda pdf: [pdf.remove_page(0) for _ in range(2)], "damaged"),
        (lambda pdf: pdf.add_annotation(0, FreeText(text="Cancelled", rect=(9, 9, 99, 99))), "stamps"),
        (drawing(b"not deflated"), "damaged"),
        (lambda pdf: drawing(zlib.compress(b" " * 100_000_000, 1))(pdf), "too complex"),
    ],
    ids=["encrypted", "long", "empty", "stamped", "garbled", "swelling"],
)
def test_a_file_that_cannot_be_bound_is_explained(instruction, change, why):
    assert why in binding.Binder().bind(altered(instruction, change)).say("en")


def test_a_file_that_opens_without_a_password_is_bound_without_what_it_carries(instruction):
    def change(pdf):
        pdf.add_attachment("run.exe", b"MZ")
        pdf.pdf_header = "%PDF-2.0"
        pdf.encrypt("", "owner", algorithm="AES-128")

    bound = binding.Binder().bind(altered(instruction, change))
    pdf = press.typeset(Document("en", "Act", [Section("Appendix", [bound])]))
    assert "Upright leaf" in pages(pdf)[1]
    assert "/Names" not in reader(bound.pdf).root_object


@pytest.mark.parametrize("limit", ["MOST_PAGES", "MOST_MEGABYTES"])
def test_the_limits_hold_for_all_files_together(monkeypatch, instruction, limit):
    monkeypatch.setattr(binding, limit, 3 if limit == "MOST_PAGES" else 1.6 * len(instruction) / 2**20)
    binder = binding.Binder()
    assert binder.bind(instruction).pages == 2
    assert "limited" in binder.bind(instruction).say("en")


def test_a_slow_file_is_given_up(monkeypatch, instruction):
    monkeypatch.setattr(binding, "LONGEST_TRIAL_S", 0.001)
    assert "too long" in binding.Binder().bind(instruction).say("en")


def test_a_blank_page_is_no_damage(instruction):
    assert binding.Binder().bind(altered(instruction, drawing(zlib.compress(b"")))).pages == 2
