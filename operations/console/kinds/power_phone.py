"""The phone's forms for an order to switch the contact rail. All is tapped, and nothing typed."""

from typing import NamedTuple

from django.http import QueryDict

from operations.console.phone.entries import Field, Typed, fact_fields, typed_field
from operations.rules.act.layout import Layout
from operations.rules.errors import Malformed, Violation
from operations.rules.names import natural_order
from operations.rules.station.changes import Json
from operations.rules.station.desk import Desk
from operations.rules.station.state import Order, PowerJob
from operations.rules.text import Text


class RepeatFields(NamedTuple):
    job: PowerJob
    sections: tuple[str, ...]
    section: Field
    action: Field


class ReportFields(NamedTuple):
    """`links` are all of the act's, each with whether it is ticked."""

    rail: Field
    links: tuple[tuple[str, bool], ...]
    no_links: bool
    on_record: tuple[str, ...]


def shorting_links(layout: Layout) -> list[str]:
    return sorted((item.id for item in layout.equipment.values() if item.kind == "shorting_link"), key=natural_order)


def repeat_fields(desk: Desk, order: Order, job: PowerJob, typed: Typed, wrong: tuple[Violation, ...]) -> RepeatFields:
    sections = tuple(sorted(desk.layout.power_sections, key=natural_order))
    return RepeatFields(job, sections, **fact_fields(order, typed, wrong))


def report_fields(desk: Desk, order: Order, job: PowerJob, typed: Typed) -> ReportFields:
    ticked = typed.form.getlist("link")
    links = tuple((link, link in ticked) for link in shorting_links(desk.layout))
    on_record = desk.state.links.get(job.section, ())
    return ReportFields(typed_field(typed, "rail"), links, bool(typed.text("no_links")), on_record)


def power_report(form: QueryDict) -> Json:
    """That no link is left has to be said: it is what lets the power back on."""
    if not (rail := form.get("rail")):
        raise Malformed({"state": Text("Say how the contact rail is now.")})
    if bool(links := form.getlist("link")) == bool(form.get("no_links")):
        raise Malformed({"links": Text("Either tick the links that are on the rail, or tick “No link is on it”.")})
    return {"state": rail, "links": links}
