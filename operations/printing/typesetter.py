"""A program: a document as JSON on its input, the PDF on its output. It writes no file and reads only the template."""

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
    fonts = typst.Fonts(include_system_fonts=False)
    sys.stdout.buffer.write(typst.compile(TEMPLATE, font_paths=fonts, sys_inputs=inputs, pdf_tags=False))


if __name__ == "__main__":
    main()
