"""Reading the journal."""

from datetime import datetime
from typing import Any
from uuid import UUID

from pydantic import BaseModel, Field
from rest_framework.request import Request
from rest_framework.response import Response

from operations.journal.models import Entry
from operations.people.access import StationApi
from operations.web.paging import paged
from operations.web.schema import documented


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
    @documented("The journal, oldest first", answer=EntryAnswer, paged=True)
    def get(self, request: Request, code: str) -> Response:
        return paged(request, Entry.objects.filter(station=self.station), EntryAnswer.of, by="seq")
