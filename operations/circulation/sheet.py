"""The signature sheet on paper: who has signed for a version, and blank lines for those who have not."""

from dataclasses import replace

from django.http import HttpResponse, QueryDict
from django.utils.translation import gettext, pgettext

from operations.acts.models import ActVersion, Status
from operations.acts.services import find_act
from operations.acts.table import say
from operations.circulation.signatures import Reader, readers_of
from operations.people.models import Station
from operations.printing.document import Document, Grid, Section
from operations.printing.downloads import language_asked
from operations.printing.press import pdf_response
from operations.printing.versions import facts_of, footer_of, marking_of, moment
from operations.rules.roles import ROLE_TITLES

# For people who join after the sheet is printed.
SPARE_LINES = 3


def sheet_pdf(station: Station, query: QueryDict, version: int) -> HttpResponse:
    act, language = find_act(station, version), language_asked(station, query)
    return pdf_response(lambda: _document(act, language), language)


def signature_sheet(act: ActVersion) -> Section:
    """Those who have signed are named as the journal named them then."""
    station, is_open = act.station, act.status not in (Status.SUPERSEDED, Status.WITHDRAWN)
    readers = [one for one in readers_of(station, act) if one.signature or is_open]
    entries = station.entries.filter(seq__in=[one.signature.seq for one in readers if one.signature])
    names = dict(entries.values_list("seq", "actor_name"))

    def line(reader: Reader) -> tuple[str, ...]:
        roles = say(*(title for role, title in ROLE_TITLES.items() if role in reader.staff.roles))
        if not (signed := reader.signature):
            return reader.staff.name, roles, "", ""
        entry = gettext("journal entry {seq}").format(seq=signed.seq)
        return names.get(signed.seq, reader.staff.name), roles, moment(signed.at, station), entry

    lines = [*sorted(map(line, readers)), *[("", "", "", "")] * (SPARE_LINES if is_open else 0)]
    columns = (
        pgettext("print", "No."),
        pgettext("signature", "Worker"),
        pgettext("signature", "Role"),
        pgettext("signature", "Date"),
        pgettext("signature", "Signature"),
    )
    note = gettext(
        "A journal entry stands for a signature given in the system. One given in ink is not recorded there."
    )
    grid = Grid(columns, [(str(number), *cells) for number, cells in enumerate(lines, 1)], note, by_hand=True)
    return Section(gettext("Signature sheet"), [grid], is_appendix=True, apart=True)


def _document(act: ActVersion, language: str) -> Document:
    sheet, marking = signature_sheet(act), marking_of(act)
    header = gettext("{station}. Signature sheet, version {version}")
    return Document(
        language=language,
        title=sheet.title,
        subtitle=act.name,
        facts=facts_of(act),
        sections=[replace(sheet, title="", apart=False)],
        header=header.format(station=act.station.name, version=act.version),
        warning=marking.warning,
        watermark=marking.watermark,
        footer=footer_of(act),
        fingerprint=act.fingerprint,
    )
