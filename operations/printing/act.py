"""The act on paper: whole, and as the certified copies and extracts that workplaces keep (17.2)."""

from dataclasses import replace

from django.utils.translation import gettext, pgettext

from operations.acts.layouts import layout_of_version
from operations.acts.models import ActVersion
from operations.acts.sections import sections_of
from operations.acts.table import say, titled
from operations.acts.tables import tables_of
from operations.printing.document import Document, Grid, Prose, Section, Signature
from operations.printing.models import Copy, CopyKind
from operations.printing.plans import plan_section
from operations.printing.versions import facts_of, footer_of, marking_of, moment, signatures_of
from operations.rules.act.guesses import guess_message
from operations.rules.act.layout import Layout
from operations.rules.roles import Role
from operations.rules.text import Text

_TITLE = Text("Technical-administrative act")

# The layout, then who works it and how. A part that is not named here comes before the appendices.
_FIRST = ("general", "posts", "tracks", "points", "unattended", "charge", "keys", "signals", "crossings", "sections")
_POWER = ("power_sections",)
_THEN = ("shunting", "shunting_limits", "exit", "speeds", "raised_speed", "securing", "equipment", "safety")
_LAST = ("appendices", "plan", "guesses")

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


def act_document(act: ActVersion, language: str, left_out: tuple[str, ...] = ()) -> Document:
    layout, marking = layout_of_version(act), marking_of(act)
    sections = [
        replace(section, number=number)
        for number, (part, section) in enumerate(_sections(layout), 1)
        if part not in left_out
    ]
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


def copy_document(copy: Copy, language: str) -> Document:
    """An extract keeps the act's section numbers, so that both can be cited alike."""
    whole = act_document(copy.act, language, LEFT_OUT[copy.kind])
    is_extract = copy.kind != CopyKind.ACT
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


def _sections(layout: Layout) -> list[tuple[str, Section]]:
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
    for table in tables_of(layout):
        grid = Grid(table.columns, [(row.name, *row.cells) for row in table.rows], table.note)
        parts[table.id] = Section(table.title, [grid])
    if guesses := layout.act.guesses:
        # The page has them among its findings. On paper a guess must not pass for a surveyed fact either.
        doubts = [Prose(say(guess_message(guess))) for guess in guesses]
        parts["guesses"] = Section(gettext("Unconfirmed guesses of the import"), doubts)
    named = (*_FIRST, *_POWER, *_THEN)
    order = [*named, *(part for part in parts if part not in named + _LAST), *_LAST]
    return [(part, parts[part]) for part in order if part in parts]
