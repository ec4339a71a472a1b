"""Turning a document into a PDF without holding up anything else."""

import json
import re
import subprocess
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import asdict
from itertools import count
from pathlib import Path
from tempfile import TemporaryDirectory
from threading import BoundedSemaphore, Lock
from typing import Any

from django.http import HttpResponse
from django.utils import translation
from django.utils.http import content_disposition_header

from operations.printing.document import Block, Document, Enclosure, Grid, Picture, Section
from operations.printing.fitting import TEXT_WIDTH, fitted
from operations.printing.lettering import hyphenated, plain
from operations.rules.text import Text
from operations.web.problems import Problem
from operations.web.spreadsheets import Sheet, workbook_response, write_workbook

# Of a web worker's eight threads, half are always left for orders.
MOST_IN_QUEUE = 4
LONGEST_S = 120
LONGEST_FILE_NAME = 100

_TYPESETTER = Path(__file__).with_name("typesetter.py")
# The width of a line in ems, for each place outside a table, by the sizes in document.typ.
_LINE, _HEADING, _TITLE, _SUBTITLE = (TEXT_WIDTH[False] / size for size in (11, 15, 20, 14))
_SIGNATURE, _FACT_NAME, _FACT = 13, 14, 32.5

_queue = BoundedSemaphore(MOST_IN_QUEUE)
_press = Lock()


def pdf_response(compose: Callable[[], Document], language: str) -> HttpResponse:
    """Compose a document in a language and send it as a download, named after its header."""
    with turn(), translation.override(language):
        document = compose()
        response = HttpResponse(typeset(document), content_type="application/pdf")
    name = file_name(document.header or document.title)
    response["Content-Disposition"] = content_disposition_header(True, name) or ""
    response["Content-Language"] = language
    response["Cache-Control"] = "private, no-store"
    return response


def book_response(sheets: Iterable[Sheet], title: str) -> HttpResponse:
    """A workbook as a download. It waits its turn with the PDFs."""
    with turn():
        response = workbook_response(write_workbook(sheets), file_name(title).removesuffix("pdf") + "xlsx")
    response["Cache-Control"] = "private, no-store"
    return response


@contextmanager
def turn() -> Iterator[None]:
    """One document at a time in each web worker, and a short queue behind it."""
    if not _queue.acquire(blocking=False):
        raise Problem(503, Text("Other documents are being printed. Try again in a few seconds."))
    try:
        with _press:
            yield
    finally:
        _queue.release()


def typeset(document: Document) -> bytes:
    """In a process of its own, which runs at a low priority, can be stopped, and gives its memory back."""
    source = json.dumps(_for_template(document), ensure_ascii=False).encode()
    try:
        with _enclosures(document) as folder:
            command = [sys.executable, "-P", str(_TYPESETTER), *folder]
            done = subprocess.run(command, input=source, capture_output=True, timeout=LONGEST_S, check=False)
    except subprocess.TimeoutExpired:
        raise Problem(503, Text("Printing took more than {seconds} s and was stopped.", seconds=LONGEST_S)) from None
    if done.returncode:
        raise RuntimeError(f"The typesetter failed ({done.returncode}): {done.stderr.decode(errors='replace')}")
    return done.stdout


def file_name(title: str) -> str:
    words = " ".join(re.findall(r"[\w№-]+", title))
    if len(words) > LONGEST_FILE_NAME:
        # The end says which version or copy it is.
        words = f"{words[: LONGEST_FILE_NAME // 2 - 1]}-{words[-LONGEST_FILE_NAME // 2 :]}"
    return f"{words or 'document'}.pdf"


@contextmanager
def _enclosures(document: Document) -> Iterator[list[str]]:
    """The folder that holds them, if there are any: a full disk must not stop other documents."""
    files = [block.pdf for section in document.sections for block in section.blocks if isinstance(block, Enclosure)]
    if not files:
        yield []
        return
    with TemporaryDirectory() as folder:
        for number, pdf in enumerate(files, 1):
            Path(folder, f"{number}.pdf").write_bytes(pdf)
        yield [folder]


def _for_template(document: Document) -> dict[str, Any]:
    files = count(1)

    def section_of(section: Section) -> dict[str, Any]:
        landscape = document.landscape or section.landscape
        return {
            "title": _set(section.title, _HEADING, bold=True),
            "number": section.number,
            "appendix": section.is_appendix,
            "apart": section.apart,
            "landscape": landscape,
            "blocks": [{"form": block.form, **_block(block, landscape, files)} for block in section.blocks],
        }

    signatures = [
        {name: _set(getattr(one, name), _SIGNATURE) for name in ("position", "name")}
        | {"heading": plain(one.heading), "notes": [_set(note, _SIGNATURE) for note in one.notes]}
        for one in document.signatures
    ]
    return {
        **{name: getattr(document, name) for name in ("language", "contents", "landscape", "fingerprint")},
        **{name: plain(getattr(document, name)) for name in ("header", "warning", "watermark")},
        **{name: _set(getattr(document, name), _SUBTITLE) for name in ("issuer", "subtitle", "label", "footer")},
        "title": _set(document.title, _TITLE, bold=True),
        "facts": [(_set(name, _FACT_NAME), _set(value, _FACT)) for name, value in document.facts],
        "signatures": signatures,
        "sections": [section_of(section) for section in document.sections],
        "words": {
            "contents": Text("Contents").say(document.language),
            "continued": Text("The table continued: further columns").say(document.language),
            "page": Text("Page {page} of {pages}", page="{page}", pages="{pages}").say(document.language),
        },
    }


def _block(block: Block, landscape: bool, files: Iterator[int]) -> dict[str, Any]:
    if isinstance(block, Grid):
        looks = {"wall": block.for_a_wall, "by_hand": block.by_hand}
        return {"note": _set(block.note, _LINE), "parts": [part | looks for part in fitted(block, landscape)]}
    if isinstance(block, Picture):
        return asdict(block) | {"caption": _set(block.caption, _LINE)}
    if isinstance(block, Enclosure):
        return {"file": f"{next(files)}.pdf", "pages": block.pages}
    return {"lead": _set(block.lead, _LINE, bold=True), "text": _set(block.text, _LINE)}


def _set(text: str, room: float, bold: bool = False) -> str:
    return hyphenated(plain(text), room, bold)
