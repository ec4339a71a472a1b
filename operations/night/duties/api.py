"""Calls about a night's duties."""

from typing import Any

from django.utils.translation import get_language
from pydantic import Field
from rest_framework.request import Request
from rest_framework.response import Response

from operations.night.duties.gaps import gaps_of
from operations.night.duties.times import typed_time
from operations.night.duties.typed import PARTS, TIMES
from operations.night.duties.views import night_date
from operations.night.models import NightSheet
from operations.night.sheet_content import Duties
from operations.night.sheets import PLANNERS, save_sheet, sheet_of
from operations.people.access import StationApi
from operations.rules.shapes import parse
from operations.web.schema import documented


class NightDuties(Duties):
    """A time before 12:00 is one of the next morning."""

    revision: int = Field(strict=True, ge=0, description="As last read. If it has moved on, the answer is 409.")
    missing: list[str] = Field(default=[], description="What still stands in the way of a plan. Ignored when sent.")


class DutiesApi(StationApi):
    write_roles = PLANNERS

    @documented("Read the duties of the night that begins on a date", answer=NightDuties)
    def get(self, request: Request, code: str, date: str) -> Response:
        return Response(self._answer(sheet_of(self.station, night_date(date))))

    @documented("Replace a night's duties", request=NightDuties, answer=NightDuties)
    def put(self, request: Request, code: str, date: str) -> Response:
        day, given = night_date(date), parse(NightDuties, request.data)
        content = given.model_dump(by_alias=True, exclude_none=True, exclude={"revision", "missing"})
        for row in (row for rows in content.values() for row in rows):
            row |= {field: typed_time(row[field]) for field in TIMES if field in row}
        return Response(self._answer(save_sheet(self.station, self.user, day, content, given.revision)))

    def _answer(self, sheet: NightSheet) -> dict[str, Any]:
        missing = [gap.say(get_language()) for gap in gaps_of(self.station, sheet.content)]
        return {part: sheet.content.get(part, []) for part in PARTS} | {"revision": sheet.revision, "missing": missing}
