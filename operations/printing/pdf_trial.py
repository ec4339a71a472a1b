"""A program: somebody's PDF on its input, the number of its pages on its output.

Its arguments are the most pages to accept, and a file to which it writes those pages and nothing else.
It fails unless the typesetter can set every page.
"""

import io
import logging
import os
import resource
import sys
from enum import IntEnum
from logging.handlers import BufferingHandler
from pathlib import Path

MOST_PAGES = 200
MOST_MEMORY = 2**30
# Lower than the typesetter, which is lower than orders.
NICENESS = 10

_EVERY_PAGE = "#for n in range(int(sys.inputs.pages)) { page(image(sys.inputs.file, page: n + 1, width: 1cm)) }"
_HIDDEN = 2


class Fault(IntEnum):
    """Exit codes. Any other failure means a damaged file."""

    ENCRYPTED = 10
    TOO_MANY_PAGES = 11
    ANNOTATED = 12


def main() -> None:
    os.nice(NICENESS)
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    resource.setrlimit(resource.RLIMIT_DATA, (MOST_MEMORY, MOST_MEMORY))
    # Here, so that the web process can read this module's constants without loading either.
    import typst
    from pypdf import PdfReader, PdfWriter

    reader, writer = PdfReader(io.BytesIO(sys.stdin.buffer.read())), PdfWriter()
    if reader.is_encrypted and not reader.decrypt(""):
        sys.exit(Fault.ENCRYPTED)
    if len(reader.pages) > int(sys.argv[1]):
        sys.exit(Fault.TOO_MANY_PAGES)
    # pypdf only logs a stream that it cannot unpack.
    logging.getLogger("pypdf.filters").addHandler(complaints := BufferingHandler(sys.maxsize))
    for page in reader.pages:
        for note in (one.get_object() for one in page.annotations or ()):
            if note.get("/Subtype") not in ("/Link", "/Popup") and not int(note.get("/F", 0)) & _HIDDEN:
                sys.exit(Fault.ANNOTATED)
        if "/Contents" in page and (page.get_contents() is None or complaints.buffer):
            raise ValueError("A page cannot be read whole, and would be printed with gaps.")
        writer.add_page(page, excluded_keys=("/Annots", "/AA"))
    if not (pages := len(writer.pages)):
        raise ValueError("The file has no pages.")
    writer.pdf_header = "%PDF-1.7"
    writer.write(file := Path(sys.argv[2]))
    fonts, inputs = typst.Fonts(include_system_fonts=False), {"pages": str(pages), "file": file.name}
    (source := file.with_suffix(".typ")).write_text(_EVERY_PAGE)
    typst.compile(source, font_paths=fonts, sys_inputs=inputs, pdf_tags=False)
    print(pages)


if __name__ == "__main__":
    main()
