"""Reading the journal."""

from datetime import datetime
from typing import Any
from uuid import UUID

from drf_spectacular.utils import OpenApiParameter
from pydantic import BaseModel, Field
from rest_framework.request import Request
from rest_framework.response import Response

from operations.journal.filters import ELEMENT_KINDS, EntryFilter
from operations.journal.models import Entry
from operations.people.access import StationApi
from operations.rules.errors import Malformed
from operations.rules.text import Joined
from operations.web.paging import paged
from operations.web.schema import documented

FILTERS = (
    OpenApiParameter("since", datetime, description="At this time or later. With no offset, in the station's zone."),
    OpenApiParameter("until", datetime, description="Before this time."),
    OpenApiParameter("kind", description="One kind, or a family: `order`, `act` or `irregular`."),
    OpenApiParameter("person", description="A login: who entered it, spoke, or was given the order or key."),
    OpenApiParameter("element", description="An element's id, in any spelling."),
    OpenApiParameter("element_kind", enum=list(ELEMENT_KINDS), description="Narrows `element`."),
    OpenApiParameter("order", description="An order's id, or a number: every order that has had it."),
)


class EntryAnswer(BaseModel):
    seq: int
    at: datetime
    kind: str
    actor: str | None = Field(description="Who entered it; null for the system.")
    actor_name: str | None
    speaker: str | None = Field(description="Who said it.")
    speaker_name: str | None
    order: UUID | None
    subjects: list[str]
    text: str
    data: dict[str, Any]
    encoding: int
    prev: str
    hash: str

    @classmethod
    def of(cls, entry: Entry) -> "EntryAnswer":
        people = {name: getattr(entry, name) or None for name in ("actor", "actor_name", "speaker", "speaker_name")}
        return cls.model_validate(vars(entry) | people | {"data": entry.details})


class JournalApi(StationApi):
    @documented("The journal, oldest first", answer=EntryAnswer, query=FILTERS, paged=True)
    def get(self, request: Request, code: str) -> Response:
        asked = EntryFilter(self.station, request.query_params)
        if not asked.is_valid():
            raise Malformed({field: Joined(errors, " ") for field, errors in asked.errors.items()})
        return paged(request, asked.entries(), EntryAnswer.of, by="seq")
