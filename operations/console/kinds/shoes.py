"""An order to lay or lift brake shoes, at the desk and on the phone."""

import re
from typing import NamedTuple

from django.http import QueryDict

from operations.console.kinds.screens import Screens
from operations.console.kinds.shoes_line import read_line
from operations.console.phone.entries import Field, Typed, fact_fields, facts_typed, typed_field
from operations.rules.errors import Malformed
from operations.rules.names import same_name
from operations.rules.orders.shoes import SHOES, shoes_standing
from operations.rules.station.changes import Json
from operations.rules.station.state import Order, ShoesJob
from operations.rules.text import Text


class RepeatFields(NamedTuple):
    action: Field
    stock: Field
    track: Field
    shoes: Field


class ReportFields(NamedTuple):
    under: Field
    under_train: Field
    secured: Field


def shoes_in(text: str, job: ShoesJob) -> list[str]:
    """Commas part them, and so do spaces, except within the name of one of the order's own shoes."""
    shoes: list[str] = []
    for part in re.split("[,;]", text):
        known = any(same_name(part, shoe) for shoe in (*job.shoes, *job.remaining))
        shoes += [part.strip()] if known else part.split()
    return shoes


def shoes_report(job: ShoesJob, text: str, under: str, secured: str) -> dict[str, object]:
    """That no shoe is left has to be said: an empty field may be only a slip."""
    shoes = shoes_in(text, job)
    if bool(shoes) == (under == "none"):
        raise Malformed({"shoes": Text("Either give the shoes now under the train, or say that there is none.")})
    if (not shoes and secured in ("", "shoes")) or (not secured and job.left_as != "shoes"):
        raise Malformed({"shoes": Text("Say what holds the train now.")})
    return {"shoes": shoes, "secured": secured or None}


def _read_desk_repeat(order: Order, job: ShoesJob, form: QueryDict) -> Json:
    heard = {fact: said for fact in ("stock", "track") if (said := form.get(fact, "").strip())}
    rest = {"action": form.get("work"), "shoes": shoes_in(form.get("shoes", ""), job)}
    return heard | {fact: value for fact, value in rest.items() if value}


def _read_desk_report(job: ShoesJob, form: QueryDict) -> Json:
    if form.get("as_ordered"):
        return {"shoes": list(job.remaining)}
    return shoes_report(job, form.get("shoes", ""), form.get("under", ""), form.get("secured", ""))


def _read_phone_repeat(order: Order, job: ShoesJob, typed: Typed) -> Json:
    said = facts_typed(order, typed)
    if "shoes" in said:
        said["shoes"] = shoes_in(said["shoes"], job)
    return said


def _read_phone_report(order: Order, job: ShoesJob, typed: Typed) -> Json:
    return shoes_report(job, typed.text("under_train"), typed.text("under"), typed.text("secured"))


SCREENS: Screens[ShoesJob] = Screens(
    rules=SHOES,
    card_fields=lambda scene, order, job: {"expected": shoes_standing(job, job.remaining)},
    obstacles=lambda layout, state, order, job: (),
    reissue=lambda order, job: None,
    read_desk_repeat=_read_desk_repeat,
    read_desk_report=_read_desk_report,
    repeat_fields=lambda desk, order, job, typed, wrong: RepeatFields(**fact_fields(order, typed, wrong)),
    report_fields=lambda desk, order, job, typed: ReportFields(
        *(typed_field(typed, name) for name in ReportFields._fields)
    ),
    read_phone_repeat=_read_phone_repeat,
    read_phone_report=_read_phone_report,
    read_line=read_line,
)
