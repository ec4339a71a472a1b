"""Reading the journal."""

from collections.abc import Iterable
from datetime import datetime
from typing import Any
from uuid import UUID

from drf_spectacular.utils import OpenApiParameter
from pydantic import BaseModel, Field
from rest_framework.request import Request
from rest_framework.response import Response

from operations.journal.corrections import corrections_of
from operations.journal.filters import ELEMENT_KINDS, EntryFilter
from operations.journal.models import Entry
from operations.people.access import StationApi
from operations.rules.errors import Malformed
from operations.rules.text import Joined
from operations.web.paging import MAX_KEY, MAX_PAGE_SIZE, PAGE_SIZE, paged, query_number
from operations.web.schema import documented

FILTERS = (
    OpenApiParameter("q", description="Words, or their beginnings, that are all in the text. Numbers match whole."),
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
    corrected_by: list[int] = Field(description="The later entries that correct this one.")

    @classmethod
    def of(cls, entry: Entry, corrections: Iterable[Entry] = ()) -> "EntryAnswer":
        people = {name: getattr(entry, name) or None for name in ("actor", "actor_name", "speaker", "speaker_name")}
        return cls.model_validate(
            vars(entry) | people | {"data": entry.details, "corrected_by": [one.seq for one in corrections]}
        )


class JournalApi(StationApi):
    @documented("The journal, oldest first", answer=EntryAnswer, query=FILTERS, paged=True)
    def get(self, request: Request, code: str) -> Response:
        asked = EntryFilter(self.station, request.query_params)
        if not asked.is_valid():
            raise Malformed({field: Joined(errors, " ") for field, errors in asked.errors.items()})
        after, limit = (
            query_number(request, "after", 0, MAX_KEY),
            query_number(request, "limit", 1, MAX_PAGE_SIZE) or PAGE_SIZE,
        )
        numbers = [entry.seq for entry in asked.search().first(limit + 1, after=after or 0)]
        corrected = corrections_of(self.station, numbers)
        found = Entry.objects.filter(station=self.station, seq__in=numbers)
        return paged(request, found, lambda entry: EntryAnswer.of(entry, corrected.get(entry.seq, ())), by="seq")
