"""Turning a document into a PDF without holding up anything else."""

import json
import re
import subprocess
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import asdict, fields
from pathlib import Path
from threading import BoundedSemaphore, Lock
from typing import Any

from django.http import HttpResponse
from django.utils import translation
from django.utils.http import content_disposition_header

from operations.printing.document import Block, Document, Grid, Picture, Section
from operations.printing.fitting import breakable, fitted, plain
from operations.rules.text import Text
from operations.web.problems import Problem
from operations.web.spreadsheets import Sheet, workbook_response, write_workbook

# Of a web worker's eight threads, half are always left for orders.
MOST_IN_QUEUE = 4
LONGEST_S = 120
LONGEST_FILE_NAME = 100

_TYPESETTER = Path(__file__).with_name("typesetter.py")
# The narrowest place outside a table is a signature block.
_NARROWEST = 150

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
        done = subprocess.run(
            [sys.executable, "-P", _TYPESETTER], input=source, capture_output=True, timeout=LONGEST_S, check=False
        )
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


def _for_template(document: Document) -> dict[str, Any]:
    def section_of(section: Section) -> dict[str, Any]:
        landscape = document.landscape or section.landscape
        blocks = [_block(block, landscape) for block in section.blocks]
        return {"title": _settable(section.title), "number": section.number, "landscape": landscape, "blocks": blocks}

    whole = {part.name: getattr(document, part.name) for part in fields(document) if part.name != "sections"}
    return {
        **_settable(whole | {"signatures": [asdict(signature) for signature in document.signatures]}),
        "fingerprint": document.fingerprint,
        "sections": [section_of(section) for section in document.sections],
        "words": {
            "contents": Text("Contents").say(document.language),
            "page": Text("Page {page} of {pages}", page="{page}", pages="{pages}").say(document.language),
        },
    }


def _block(block: Block, landscape: bool) -> Any:
    if isinstance(block, Grid):
        return {"form": block.form, "note": _settable(block.note), "wall": block.for_a_wall, **fitted(block, landscape)}
    if isinstance(block, Picture):
        return asdict(block) | {"caption": _settable(block.caption)}
    return _settable(asdict(block))


def _settable(value: Any) -> Any:
    if isinstance(value, str):
        return breakable(plain(value), _NARROWEST)
    if isinstance(value, dict):
        return {key: _settable(each) for key, each in value.items()}
    return [_settable(each) for each in value] if isinstance(value, list | tuple) else value
