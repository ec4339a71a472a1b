"""An order to switch the contact rail, at the desk and on the phone."""

import re
from typing import NamedTuple

from django.http import QueryDict

from operations.console.kinds.screens import Screens
from operations.console.phone.entries import Field, fact_fields, facts_typed, typed_field
from operations.rules.checks.power import switching_dangers
from operations.rules.errors import Malformed
from operations.rules.orders.power import POWER
from operations.rules.station.changes import Json
from operations.rules.station.state import Order, PowerJob
from operations.rules.text import Text


class RepeatFields(NamedTuple):
    section: Field
    action: Field


class ReportFields(NamedTuple):
    rail: Field
    links: Field


def power_report(rail: str, links: str) -> Json:
    if not rail:
        raise Malformed({"state": Text("Say how the contact rail is now.")})
    return {"state": rail, "links": [link.strip() for link in re.split("[,;]", links) if link.strip()]}


def _read_desk_repeat(order: Order, job: PowerJob, form: QueryDict) -> Json:
    heard = {"section": form.get("section", "").strip(), "action": form.get("work")}
    return {fact: said for fact, said in heard.items() if said}


SCREENS: Screens[PowerJob] = Screens(
    rules=POWER,
    card_fields=lambda scene, order, job: {},
    obstacles=lambda layout, state, order, job: switching_dangers(layout, state, job),
    reissue=lambda order, job: None,
    read_desk_repeat=_read_desk_repeat,
    read_desk_report=lambda job, form: power_report(form.get("rail", ""), form.get("links", "")),
    repeat_fields=lambda order, job, typed, wrong: RepeatFields(**fact_fields(order, typed, wrong)),
    report_fields=lambda order, job, typed: ReportFields(*(typed_field(typed, name) for name in ReportFields._fields)),
    read_phone_repeat=lambda order, job, typed: facts_typed(order, typed),
    read_phone_report=lambda order, job, typed: power_report(typed.text("rail"), typed.text("links")),
)
