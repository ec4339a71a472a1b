"""The act on paper: whole, and as the certified copies and extracts that workplaces keep (17.2)."""

from collections.abc import Callable
from dataclasses import replace

from django.utils.translation import gettext, pgettext

from operations.acts.layouts import layout_of_version
from operations.acts.models import ActVersion
from operations.acts.sections import sections_of
from operations.acts.table import listed, say, titled
from operations.acts.tables import tables_of
from operations.printing.appendices import appendices_of
from operations.printing.document import Document, Grid, Prose, Section, Signature
from operations.printing.models import Copy, CopyKind
from operations.printing.plans import plan_section
from operations.printing.versions import facts_of, footer_of, marking_of, moment, signatures_of
from operations.rules.act.guesses import MADE_UP_LENGTH, guess_message, made_up_lengths, standing_guesses
from operations.rules.act.layout import Layout
from operations.rules.roles import Role
from operations.rules.text import Text

_TITLE = Text("Technical-administrative act")

# The layout, then who works it and how. A part that is not named here comes before the plan.
_FIRST = ("general", "posts", "tracks", "points", "unattended", "charge", "keys", "signals", "crossings", "sections")
_POWER = ("power_sections",)
_THEN = ("shunting", "shunting_limits", "exit", "speeds", "raised_speed", "securing", "equipment", "safety")
_LAST = ("plan", "guesses", "appendices")
# What the system needs and staff seldom do. It follows the numbered sections.
_FOR_REFERENCE = ("links", "deadlines")

# Packages above this one add to it, as they start: sheets that end the act, for those who may see the staff's records.
STAFF_SHEETS: list[Callable[[ActVersion], Section]] = []

# By what each workplace can do without, so that a new part of the act reaches all of them.
LEFT_OUT: dict[str, tuple[str, ...]] = {
    CopyKind.ACT: (),
    # Receives and sends out trains, and hands out keys and kit.
    CopyKind.DEPOT_OFFICER: ("charge", "crossings", "appendices"),
    # Briefs drivers, who work only the unattended points.
    CopyKind.LINE_OFFICE: ("points", "charge", "crossings", "equipment", "appendices"),
    # Goes everywhere, other services' sidings included.
    CopyKind.WORKS_FOREMAN: ("crossings", "appendices"),
}


def act_document(act: ActVersion, language: str, left_out: tuple[str, ...] = (), with_staff: bool = False) -> Document:
    layout, marking = layout_of_version(act), marking_of(act)
    parts, bound = _parts(act, layout, "appendices" not in left_out)
    named = (*_FIRST, *_POWER, *_THEN)
    order = [*named, *(part for part in parts if part not in named + _LAST + _FOR_REFERENCE), *_LAST]
    numbered = enumerate((part for part in order if part in parts), 1)
    sections = [replace(parts[part], number=number) for number, part in numbered if part not in left_out]
    sections += [replace(parts[part], is_appendix=True) for part in _FOR_REFERENCE if part in parts]
    sections += [*bound, *(sheet(act) for sheet in STAFF_SHEETS if with_staff)]
    # Many acts are named in full, and the title page should not say it twice.
    is_titled = any(title.casefold() in act.name.casefold() for title in _TITLE.in_every_language().values())
    return Document(
        language=language,
        title=act.name if is_titled else _TITLE.say(language),
        subtitle="" if is_titled else act.name,
        issuer=act.station.name if act.station.name not in act.name else "",
        facts=[*facts_of(act), *credit_of(layout)],
        signatures=signatures_of(act),
        contents=True,
        sections=sections,
        header=gettext("{station}. Act, version {version}").format(station=act.station.name, version=act.version),
        warning=marking.warning,
        watermark=marking.watermark,
        footer=footer_of(act),
        fingerprint=act.fingerprint,
    )


def copy_document(copy: Copy, language: str, with_staff: bool = False) -> Document:
    """An extract keeps the act's section numbers, so that both can be cited alike."""
    is_extract = copy.kind != CopyKind.ACT
    whole = act_document(copy.act, language, LEFT_OUT[copy.kind], with_staff and not is_extract)
    label = gettext("Copy No. {number}").format(number=copy.number)
    certification = Signature(
        gettext("Certified a true extract") if is_extract else gettext("Certified a true copy"),
        titled(Role.STATION_CHIEF.title_text),
        copy.certified_by,
        [moment(copy.certified_at, copy.station)],
    )
    document = replace(
        whole,
        label=label,
        header=f"{whole.header}. {label}",
        facts=[(pgettext("copy", "Kept at"), copy.kept_at), *whole.facts],
        signatures=[*whole.signatures, certification],
    )
    if is_extract:
        document = replace(
            document,
            title=gettext("Extract from the technical-administrative act"),
            subtitle=copy.act.name,
            facts=[(pgettext("copy", "Contents"), copy.get_kind_display()), *document.facts],
        )
    if copy.withdrawn_at:
        warning = gettext("Withdrawn on {time}").format(time=moment(copy.withdrawn_at, copy.station))
        document = replace(document, watermark=pgettext("copy", "Withdrawn"), warning=warning)
    return document


def credit_of(layout: Layout) -> list[tuple[str, str]]:
    return [(gettext("Source of the data"), layout.act.credit)] if layout.act.credit else []


def _parts(act: ActVersion, layout: Layout, with_appendices: bool) -> tuple[dict[str, Section], list[Section]]:
    """The act's own sections by name, and the files bound after them."""
    parts = {"plan": plan_section(gettext("Track plan"), layout)}
    for prose in sections_of(layout):
        parts[prose.id] = Section(
            prose.title,
            [
                Prose(clause.text, clause.label)
                if clause.is_prose or not clause.label
                else Prose(f"{clause.label}: {clause.text}")
                for clause in prose.clauses
            ],
        )
    tables = {table.id: table for table in tables_of(layout)}
    for table in tables.values():
        grid = Grid(table.columns, [(row.name, *row.cells) for row in table.rows], table.note, divisible=True)
        parts[table.id] = Section(table.title, [grid])
    if doubts := _doubts(layout):
        parts["guesses"] = Section(gettext("Not yet confirmed"), [Prose(doubt) for doubt in doubts])
    if not with_appendices:
        return parts, []
    parts["appendices"], bound = appendices_of(act, layout.act, tables.get("appendices"))
    return parts, bound


def _doubts(layout: Layout) -> list[str]:
    """The page has them among its findings. On paper a guess must not pass for a surveyed fact either."""
    doubts = [say(guess_message(guess)) for guess in standing_guesses(layout.act) if guess.what != MADE_UP_LENGTH]
    if tracks := made_up_lengths(layout.act):
        doubts.insert(
            0, gettext("Nobody has entered the length of these tracks: {tracks}.").format(tracks=listed(tracks))
        )
    return doubts
