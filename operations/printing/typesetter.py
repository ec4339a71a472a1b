"""A program: a document as JSON on its input, the PDF on its output. It writes no file.

It reads only the template and, in the folder that its argument names, the document's enclosures.
"""

import os
import sys
from pathlib import Path

import typst

TEMPLATE = Path(__file__).with_name("document.typ")
# Orders come first when the processor is short.
NICENESS = 5


def main() -> None:
    os.nice(NICENESS)
    if cores := os.environ.get("DEPOT_ALL_CORES"):  # the web process that started this one keeps to one core
        os.sched_setaffinity(0, map(int, cores.split(",")))
    inputs = {"document": sys.stdin.buffer.read().decode()}
    fonts, root = typst.Fonts(include_system_fonts=False), sys.argv[1] if sys.argv[1:] else str(TEMPLATE.parent)
    pdf = typst.compile(  # type: ignore[type-var]  # its stubs want the source and the root to be of one type
        TEMPLATE.read_bytes(), root=root, font_paths=fonts, sys_inputs=inputs, pdf_tags=False
    )
    sys.stdout.buffer.write(pdf)


if __name__ == "__main__":
    main()
