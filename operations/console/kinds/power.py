"""An order to switch the contact rail, at the desk and on the phone."""

from urllib.parse import urlencode

from django.http import QueryDict

from operations.console.kinds.power_line import read_line
from operations.console.kinds.power_phone import power_report, repeat_fields, report_fields, shorting_links
from operations.console.kinds.screens import Screens
from operations.console.phone.entries import facts_typed
from operations.console.scene import Scene
from operations.rules.checks.power import switching_dangers
from operations.rules.errors import Malformed
from operations.rules.orders.power import POWER
from operations.rules.station.changes import Json
from operations.rules.station.state import Order, PowerJob
from operations.rules.text import Text


def _card_fields(scene: Scene, order: Order, job: PowerJob) -> dict[str, object]:
    """`links` are all of the act's, each with the other sections that it is recorded on."""
    placed, on_record = scene.state.links, scene.state.links.get(job.section, ())
    return {
        "expected": "earthed" if job.earth else job.action,
        "on_record": on_record,
        "staying": on_record if job.action == "off" and not job.unearths else (),
        "links": [
            (link, [section for section, there in placed.items() if link in there and section != job.section])
            for link in shorting_links(scene.layout)
        ],
    }


def _read_desk_report(job: PowerJob, form: QueryDict) -> Json:
    if form.get("rail") == "earthed" and not form.get("link"):
        raise Malformed({"links": Text("An earthed section has a shorting link on it. Give its number.")})
    return power_report(form)


def _reissue(order: Order, job: PowerJob) -> QueryDict:
    return QueryDict(urlencode({"show": f"power_section:{job.section}"}))


def _read_desk_repeat(order: Order, job: PowerJob, form: QueryDict) -> Json:
    heard = {"section": form.get("section", "").strip(), "action": form.get("work")}
    return {fact: said for fact, said in heard.items() if said}


SCREENS: Screens[PowerJob] = Screens(
    rules=POWER,
    card_fields=_card_fields,
    obstacles=lambda layout, state, order, job: switching_dangers(layout, state, job),
    reissue=_reissue,
    read_desk_repeat=_read_desk_repeat,
    read_desk_report=_read_desk_report,
    repeat_fields=repeat_fields,
    report_fields=report_fields,
    read_phone_repeat=lambda order, job, typed: facts_typed(order, typed),
    read_phone_report=lambda order, job, typed: power_report(typed.form),
    read_line=read_line,
)
