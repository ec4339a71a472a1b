"""A printed document as data. Every string is set as plain text, so nothing that a user wrote is read as markup."""

from collections.abc import Sequence
from dataclasses import dataclass, field


@dataclass(frozen=True, slots=True)
class Signature:
    """A block such as "Approved": who, and when. With no name it is a blank to be filled in by hand."""

    heading: str
    position: str
    name: str = ""
    notes: Sequence[str] = ()


@dataclass(frozen=True, slots=True)
class Prose:
    text: str
    lead: str = ""
    form: str = field(default="prose", init=False)


@dataclass(frozen=True, slots=True)
class Grid:
    """A table. Its heading repeats on every page, and its first column names the row."""

    columns: Sequence[str]
    rows: Sequence[Sequence[str]]
    note: str = ""
    # In larger type, to be read standing.
    for_a_wall: bool = False
    # Too wide for the page, it may be printed as several tables that each repeat the first column.
    divisible: bool = False
    # With room to fill it in with a pen.
    by_hand: bool = False
    form: str = field(default="grid", init=False)


@dataclass(frozen=True, slots=True)
class Picture:
    """SVG at its natural size in points, made smaller where the page has less room. `legend` is (SVG, meaning)."""

    svg: str
    width: float
    height: float
    caption: str = ""
    legend: Sequence[tuple[str, str]] = ()
    form: str = field(default="picture", init=False)


@dataclass(frozen=True, slots=True)
class Enclosure:
    """A PDF that `binding` has tried. Each of its pages gets a page of the document."""

    pdf: bytes = field(repr=False)
    pages: int
    form: str = field(default="enclosure", init=False)


Block = Prose | Grid | Picture | Enclosure


@dataclass(frozen=True, slots=True)
class Section:
    """Sections are numbered in turn, unless one has a `number` from the document that it is taken from.

    One with no title has no heading. An appendix has no number, and one that is `apart` starts a page.
    """

    title: str
    blocks: Sequence[Block]
    landscape: bool = False
    number: int | None = None
    is_appendix: bool = False
    apart: bool = False


@dataclass(frozen=True, slots=True)
class Document:
    """With `contents` the title has a page of its own. The fields from `header` on are on every page."""

    language: str
    title: str
    sections: Sequence[Section]
    issuer: str = ""
    subtitle: str = ""
    label: str = ""
    facts: Sequence[tuple[str, str]] = ()
    signatures: Sequence[Signature] = ()
    contents: bool = False
    landscape: bool = False
    header: str = ""
    warning: str = ""
    watermark: str = ""
    footer: str = ""
    fingerprint: str = ""
