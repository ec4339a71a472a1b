"""The table of routes on paper, as an appendix of the act."""

from collections.abc import Collection
from dataclasses import replace

from django.http import HttpResponse, QueryDict
from django.utils.translation import gettext, pgettext

from operations.acts.layouts import layout_of_version
from operations.acts.models import ActVersion, Status
from operations.acts.route_books import stored_routes
from operations.acts.services import find_act
from operations.acts.table import titled
from operations.journal import clock
from operations.people.models import Station
from operations.printing.act import credit_of
from operations.printing.appendices import in_groups
from operations.printing.document import Document, Grid, Prose, Section, Signature
from operations.printing.downloads import language_asked
from operations.printing.plans import plan_section
from operations.printing.press import pdf_response
from operations.printing.versions import Marking, moment
from operations.routes.listing import route_columns, route_rows
from operations.routes.models import DrawnTable, TableStanding
from operations.routes.standing import SIGNATORIES, find_table, standing_of, tables_shown
from operations.rules.errors import Refused
from operations.rules.roles import Role
from operations.rules.routes.approved import layout_fingerprint
from operations.rules.routes.soundness import sound_table
from operations.rules.routes.table import Route
from operations.web.problems import Problem


def table_pdf(station: Station, query: QueryDict, number: int) -> HttpResponse:
    table, language = find_table(station, number), language_asked(station, query)
    return pdf_response(lambda: table_document(table, language), language)


def generated_pdf(station: Station, query: QueryDict, version: int) -> HttpResponse:
    act, language = find_act(station, version), language_asked(station, query)
    try:
        routes = sound_table(layout_of_version(act)).routes.values()
    except Refused as refusal:
        raise Problem(409, refusal.violations[0].message) from None
    return pdf_response(lambda: _unsigned(act, routes, language), language)


def table_document(table: DrawnTable, language: str) -> Document:
    document, marking = _unsigned(table.act, stored_routes(table.book_id), language), _marking(table)
    sections = list(document.sections)
    if struck := table.struck_out:
        columns = [pgettext("route table", "Route"), pgettext("route table", "Reason")]
        sections.insert(0, Section(gettext("Routes struck out"), [Grid(columns, list(struck.items()))]))
    title = gettext("Table of routes No. {number}").format(number=table.number)
    return replace(
        document,
        header=f"{table.station.name}. {title}",
        facts=[(title, str(standing_of(table).label)), *document.facts],
        signatures=_signatures(table),
        sections=sections,
        watermark=marking.watermark,
        warning=marking.warning,
        footer=gettext("Fingerprint of the table"),
        fingerprint=table.fingerprint,
    )


def listed_in_the_act(act: ActVersion) -> list[Prose]:
    """A table has signatures of its own (17.3), so the act only names it."""
    words = gettext("Status: {standing}. It is signed and printed separately. Its fingerprint: {fingerprint}.")
    listed = [
        Prose(
            words.format(standing=standing_of(table).label, fingerprint=in_groups(table.fingerprint)),
            gettext("Table of routes No. {number}").format(number=table.number),
        )
        for table in tables_shown(act)
    ]
    return listed or [Prose(gettext("No table of routes has been drawn up for this layout."))]


def _unsigned(act: ActVersion, routes: Collection[Route], language: str) -> Document:
    layout, station, marking = layout_of_version(act), act.station, _unapproved()
    note = gettext("Flank points are in round brackets. An end in square brackets is a track.")
    grid = Grid([column.heading for column in route_columns()], route_rows(routes), note)
    return Document(
        language=language,
        title=gettext("Table of points, signals and routes"),
        subtitle=gettext("Appendix to the technical-administrative act"),
        issuer=station.name,
        facts=[
            (gettext("Drawn up from"), f"{act.name}, {pgettext('act', 'Version').lower()} {act.version}"),
            (gettext("Fingerprint of the act"), act.fingerprint),
            (gettext("Fingerprint of the layout"), layout_fingerprint(layout)),
            (pgettext("print", "Printed"), f"{moment(clock.now(), station)} ({station.time_zone})"),
            *credit_of(layout),
        ],
        signatures=_signatures(None),
        sections=[
            Section(pgettext("route table", "Routes"), [grid], True),
            plan_section(gettext("Track plan"), layout),
        ],
        header=f"{station.name}. {gettext('Table of routes')}",
        watermark=marking.watermark,
        warning=marking.warning,
        footer=gettext("Fingerprint of the layout"),
        fingerprint=layout_fingerprint(layout),
    )


def _unapproved() -> Marking:
    return Marking(pgettext("route table", "Not approved"), gettext("The table is not approved: not for use"))


def _marking(table: DrawnTable) -> Marking:
    """Only the approved table of the layout in force is unmarked."""
    standing = standing_of(table)
    if standing in (TableStanding.OUTDATED, TableStanding.REPLACED):
        return Marking(str(standing.label), gettext("The table no longer applies: not for use"))
    if standing != TableStanding.APPROVED:
        return _unapproved()
    act = table.station.acts.filter(status=Status.IN_FORCE).first()
    if act and layout_fingerprint(layout_of_version(act)) == table.layout_fingerprint:
        return Marking()
    return Marking(pgettext("print", "Not yet in force"), gettext("Applies once its act is in force"))


def _signatures(table: DrawnTable | None) -> list[Signature]:
    done = {
        Role.SIGNAL_ENGINEER: pgettext("route table", "Drawn up"),
        Role.METRO_HEAD: pgettext("route table", "Approved"),
    }
    signatures = []
    for role in SIGNATORIES:
        if table and (step := table.signatures.get(role)):
            note = gettext("{time}, journal entry {seq}").format(time=moment(step.at, table.station), seq=step.seq)
            heading = done.get(role, pgettext("route table", "Agreed"))
            signatures.append(Signature(heading, titled(role.title_text), step.name, [note]))
        else:
            signatures.append(Signature(pgettext("route table", "Not signed"), titled(role.title_text)))
    return signatures
