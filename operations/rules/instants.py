"""A moment in time as a request gives it."""

from datetime import UTC, datetime
from typing import Annotated

from pydantic import AfterValidator, AwareDatetime

from operations.rules.shapes import Invalid
from operations.rules.text import Text


def _in_utc(moment: datetime) -> datetime:
    """Python reads offsets of up to 24 hours, and PostgreSQL only up to 16."""
    try:
        return moment.astimezone(UTC)
    except OverflowError:
        raise Invalid(Text("Check the year.")) from None


Instant = Annotated[AwareDatetime, AfterValidator(_in_utc)]
