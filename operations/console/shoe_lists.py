"""The numbers of brake shoes, as people type them in one field."""

import re

from operations.rules.errors import Malformed
from operations.rules.names import same_name
from operations.rules.station.state import ShoesJob
from operations.rules.text import Text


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
