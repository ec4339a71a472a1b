"""An order to switch the contact rail, at the desk and on the phone."""

import re

from django.http import QueryDict

from operations.console.kinds.power_phone import read_report, repeat_fields, report_fields
from operations.console.kinds.screens import Screens
from operations.console.phone.entries import facts_typed
from operations.rules.checks.power import switching_dangers
from operations.rules.errors import Malformed
from operations.rules.orders.power import POWER
from operations.rules.station.changes import Json
from operations.rules.station.state import Order, PowerJob
from operations.rules.text import Text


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
    repeat_fields=repeat_fields,
    report_fields=report_fields,
    read_phone_repeat=lambda order, job, typed: facts_typed(order, typed),
    read_phone_report=read_report,
)
