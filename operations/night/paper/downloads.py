"""A sheet as a PDF or a workbook. The page and the call share this."""

import datetime
from contextlib import suppress
from zoneinfo import ZoneInfo

from django.http import HttpResponse, QueryDict
from django.utils import translation
from django.utils.translation import pgettext, pgettext_lazy

from operations.journal import clock
from operations.night.models import NightPlan, PlanState
from operations.night.paper.tables import run_out_table, stabling_table
from operations.night.paper.whole_night import WholeNight
from operations.night.tonight import accepted_plan
from operations.people.models import Station
from operations.printing.document import Document, Grid, Section
from operations.printing.downloads import language_asked
from operations.printing.press import book_response, pdf_response
from operations.rules.text import Text
from operations.web.problems import Problem
from operations.web.spreadsheets import Column, Sheet

PAPERS = {
    "stabling": (
        pgettext_lazy("night paper", "Stabling sheet"),
        stabling_table,
        pgettext_lazy("night paper", "Order 1 is the first train onto the road. This sheet is not an order to move."),
    ),
    "run-out": (
        pgettext_lazy("night paper", "Run-out sheet"),
        run_out_table,
        pgettext_lazy(
            "night paper", "The start allows for the order and its repeat. This sheet is not an order to move."
        ),
    ),
}
FORMS = ("pdf", "xlsx")


def paper_file(station: Station, query: QueryDict, date: str, number: int, paper: str, form: str) -> HttpResponse:
    if paper not in PAPERS or form not in FORMS:
        raise Problem(404, Text("There is no such sheet."))
    run, language = _find_plan(station, date, number), language_asked(station, query)
    label, compose, note = PAPERS[paper]
    with translation.override(language):
        columns, rows = compose(WholeNight(run))
        title, warning, facts = str(label), _warning(run), _facts(run)
        evening, morning = run.sheet.date, run.sheet.date + datetime.timedelta(days=1)
        night = pgettext("night paper", "Night of {evening} to {morning}").format(
            evening=f"{evening:%d.%m}", morning=f"{morning:%d.%m.%Y}"
        )
        header = f"{title}, {station.name}, {evening:%d.%m.%Y}"
        if form == "xlsx":
            caption = ". ".join(filter(None, (warning, header)))
            sheet = Sheet(warning or title, columns, rows, caption=caption)
            about = Sheet(pgettext("book", "About"), [Column(title, 34), Column(f"{station.name}. {night}", 70)], facts)
            return book_response([sheet, about], caption)
        document = Document(
            language,
            title,
            [Section("", [Grid([column.heading for column in columns], rows, str(note), for_a_wall=True)])],
            subtitle=f"{station.name}. {night}",
            header=header,
            warning=warning,
            watermark=warning,
            footer=". ".join(f"{name}: {value}" for name, value in facts),
        )
    return pdf_response(lambda: document, language)


def _find_plan(station: Station, date: str, number: int) -> NightPlan:
    plans = NightPlan.objects.filter(sheet__station=station, state=PlanState.FOUND).select_related("sheet__station")
    with suppress(ValueError, NightPlan.DoesNotExist):
        return plans.get(pk=number, sheet__date=datetime.date.fromisoformat(date))
    raise Problem(404, Text("There is no such plan."))


def _warning(run: NightPlan) -> str:
    if run.accepted_seq is None:
        return pgettext("night paper", "Plan not accepted")
    if run != accepted_plan(run.sheet):
        return pgettext("night paper", "Plan replaced")
    return pgettext("night paper", "Duties have changed") if run.revision != run.sheet.revision else ""


def _facts(run: NightPlan) -> list[tuple[str, str]]:
    def time(at: datetime.datetime) -> str:
        return f"{at.astimezone(ZoneInfo(run.sheet.station.time_zone)):%d.%m.%Y %H:%M}"

    accepted = time(run.accepted_at) if run.accepted_at else pgettext("night paper", "no")
    return [
        (pgettext("night paper", "Plan"), f"№ {run.pk}"),
        (pgettext("night paper", "Accepted"), accepted),
        (pgettext("night paper", "Printed"), time(clock.now())),
    ]
