"""A book as a PDF or a workbook. Pages and calls share this."""

from django.http import HttpResponse, QueryDict
from django.utils import timezone, translation
from django.utils.translation import gettext, gettext_lazy, pgettext

from operations.history.books import Table, order_book, shift_report
from operations.history.period import Period, period_asked
from operations.journal.models import Head
from operations.journal.services import read_head
from operations.people.models import Station
from operations.printing.document import Document, Grid, Prose, Section
from operations.printing.downloads import language_asked
from operations.printing.press import book_response, pdf_response
from operations.web.spreadsheets import Column, Sheet

BOOKS = {
    "order-book": (gettext_lazy("Order book"), order_book),
    "shift-report": (gettext_lazy("Shift report"), shift_report),
}
FORMS = ("pdf", "xlsx")


def book_file(station: Station, query: QueryDict, book: str, form: str) -> HttpResponse:
    period, language = period_asked(station, query), language_asked(station, query)
    label, compose = BOOKS[book]
    with translation.override(language):
        title, tables = str(label), compose(period)
        # Read last, so that the hash vouches for every entry that the book draws on.
        head = read_head(station)
        header = f"{title}, {station.name}, {period.time(period.since)} – {period.time(period.until)}"
        facts = _facts(period, head)
        if form == "xlsx":
            about = Table(pgettext("book", "About"), [(title, 34), (station.name, 70)], facts)
            sheets = (
                Sheet(one.title, [Column(*column) for column in one.columns], one.rows) for one in (*tables, about)
            )
            return book_response(sheets, header)
        document = Document(
            language,
            title,
            [_section(table) for table in tables],
            issuer=station.name,
            facts=facts,
            landscape=book == "order-book",
            header=header,
            footer=gettext("Journal entry {seq}").format(seq=head.seq),
            fingerprint=head.hash,
        )
    return pdf_response(lambda: document, language)


def _facts(period: Period, head: Head) -> list[tuple[str, str]]:
    span = f"{period.time(period.since)} – {period.time(period.until)} ({period.station.time_zone})"
    return [
        (pgettext("book", "Period"), span),
        (pgettext("book", "Made"), period.time(timezone.now())),
        (gettext("The journal's last entry"), str(head.seq)),
        (gettext("Its hash"), head.hash),
    ]


def _section(table: Table) -> Section:
    if not table.rows:
        return Section(table.title, [Prose(pgettext("book", "None."))])
    return Section(table.title, [Grid([heading for heading, _ in table.columns], table.rows)])
