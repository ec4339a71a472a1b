"""The calls that look back, and those that add to the record of the past."""

import json
from datetime import datetime
from typing import Any

from django.http import HttpResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter
from pydantic import BaseModel, Field
from rest_framework.request import Request
from rest_framework.response import Response

from operations.history import services
from operations.history.downloads import book_file
from operations.history.forms import MomentForm
from operations.history.past import changed_by, moment_of
from operations.journal.api import EntryAnswer
from operations.journal.corrections import corrections_of
from operations.people.access import StationApi
from operations.rules.duty.corrections import Correction
from operations.rules.errors import Malformed
from operations.rules.orders.late_orders import LateOrder
from operations.rules.station.changes import encode_state
from operations.rules.text import LANGUAGES, Joined
from operations.web.schema import documented

MOMENT = (
    OpenApiParameter("entry", int, description="After this entry. The last, unless this or `at` is given."),
    OpenApiParameter("at", datetime, description="At this time. With no offset, in the station's zone."),
)
PERIOD = (
    OpenApiParameter("since", datetime, description="12 hours before `until`, unless given."),
    OpenApiParameter("until", datetime, description="Now, unless given."),
    OpenApiParameter("shift", int, description="In place of both: the entry at which someone took a post."),
    OpenApiParameter("language", enum=list(LANGUAGES), description="The station's, unless given."),
)


class MomentAnswer(BaseModel):
    entry: EntryAnswer
    changed: list[str] = Field(description="The elements that the entry changed, as `kind:id`.")
    state: dict[str, Any] = Field(description="In the form of the entries' `changes`: what is at rest is left out.")


class HistoryApi(StationApi):
    @documented("The station as it stood at a past moment", answer=MomentAnswer, query=MOMENT)
    def get(self, request: Request, code: str) -> Response:
        form = MomentForm(self.station, request.query_params)
        if not form.is_valid():
            raise Malformed({field: Joined(errors, " ") for field, errors in form.errors.items()})
        moment = moment_of(self.station, form.seq())
        corrections = corrections_of(self.station, [moment.entry.seq]).get(moment.entry.seq, ())
        return Response(
            MomentAnswer(
                entry=EntryAnswer.of(moment.entry, corrections),
                changed=sorted(":".join(element) for element in changed_by(moment.entry)),
                state=json.loads(encode_state(moment.state)),
            )
        )


class CorrectionsApi(StationApi):
    @documented("Correct an entry with a new one", request=Correction, answer=EntryAnswer, status=201)
    def post(self, request: Request, code: str, seq: int) -> Response:
        return Response(EntryAnswer.of(services.correct(self.station, self.user, seq, request.data)), status=201)


class LateOrdersApi(StationApi):
    @documented(
        "Enter an order given while the system was unreachable", request=LateOrder, answer=EntryAnswer, status=201
    )
    def post(self, request: Request, code: str) -> Response:
        return Response(EntryAnswer.of(services.enter_late_order(self.station, self.user, request.data)), status=201)


class OutcomeApi(StationApi):
    @documented(
        "Record a late order's outcome as an observation",
        request=services.OutcomeRequest,
        answer=EntryAnswer,
        status=201,
    )
    def post(self, request: Request, code: str, seq: int) -> Response:
        return Response(EntryAnswer.of(services.record_outcome(self.station, self.user, seq, request.data)), status=201)


class BookApi(StationApi):
    @documented("The book for a period or a shift, as a file", answer=OpenApiTypes.BINARY, query=PERIOD)
    def get(self, request: Request, code: str, book: str, form: str) -> HttpResponse:
        return book_file(self.station, request.query_params, book, form)
