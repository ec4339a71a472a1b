"""The tables of a DOCX document, with its tracked changes taken as accepted."""

from collections.abc import Iterator
from dataclasses import replace
from xml.etree.ElementTree import Element

from operations.imports.tables import grid
from operations.imports.tables.archive import Archive, attributes, is_superscript, switched_on
from operations.imports.tables.grid import Cell, Grid, GridBuilder

_SIGNS = {"tab": "\t", "br": "\n", "cr": "\n", "noBreakHyphen": "-"}
_SYMBOLS = {"F02D": "−", "F02B": "+", "F0BE": "—"}


def read_word(archive: Archive, part: str, builder: GridBuilder) -> None:
    for place, table in enumerate(archive.xml(part).iter("tbl"), 1):
        builder.start(Grid(str(place), "table"))
        rows = (row for row in _within(table, "tr") if row.find("trPr/del") is None)
        for number, row in enumerate(rows, 1):
            column = int(attributes(row.find("trPr/gridBefore")).get("val", 0))
            for entry in _within(row, "tc"):
                width = int(attributes(entry.find("tcPr/gridSpan")).get("val", 1))
                if _continues(entry.find("tcPr/vMerge")):
                    cell = replace(builder.get(number - 1, column), merged="down")
                elif _continues(entry.find("tcPr/hMerge")):
                    cell = replace(builder.get(number, column - 1), merged="across")
                else:
                    cell = _cell(entry)
                builder.put(number, column, cell)
                builder.merge(number, column, number, column + width - 1)
                column += width


def _continues(merge: Element | None) -> bool:
    return merge is not None and attributes(merge).get("val") != "restart"


def _within(parent: Element, tag: str) -> Iterator[Element]:
    """Looks through wrappers such as content controls, but not into a nested table."""
    for child in parent:
        if child.tag == tag:
            yield child
        elif child.tag not in ("tbl", "del", "moveFrom"):
            yield from _within(child, tag)


def _cell(entry: Element) -> Cell:
    paragraphs = [list(_within(paragraph, "r")) for paragraph in _within(entry, "p")]
    text = "\n".join("".join(map(_text, runs)) for runs in paragraphs)
    if any(_is_struck(run) and _text(run).strip() for runs in paragraphs for run in runs):
        return Cell(text, fault=grid.STRUCK)
    if not text.strip() and entry.find("p/pPr/numPr") is not None:
        return Cell(fault=grid.SELF_NUMBERED)
    return Cell(text)


def _is_struck(run: Element) -> bool:
    return switched_on(run.find("rPr/strike")) or switched_on(run.find("rPr/dstrike"))


def _text(run: Element) -> str:
    if switched_on(run.find("rPr/vanish")):
        return ""
    text = "".join(map(_letters, run))
    return grid.raised(text) if is_superscript(run) else text


def _letters(part: Element) -> str:
    if part.tag == "sym":
        return _SYMBOLS.get(attributes(part).get("char", "").upper(), "\ufffd")
    return (part.text or "") if part.tag == "t" else _SIGNS.get(part.tag, "")
