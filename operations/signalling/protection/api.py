"""The call that gives the protection distances."""

from django.utils.translation import get_language
from drf_spectacular.utils import OpenApiParameter
from pydantic import BaseModel, Field
from rest_framework.request import Request
from rest_framework.response import Response

from operations.people.access import StaffApi
from operations.rules.act.rulebooks import RULEBOOK_NAMES, Rulebook
from operations.rules.shapes import parse
from operations.signalling.rulebooks.open_line import MARK_NAMES, MarkKind, OpenLineSite, Outcome, protection_of
from operations.web.schema import documented

_SCHEMA = OpenLineSite.model_json_schema()
_QUERY = tuple(
    OpenApiParameter(
        name,
        field.get("anyOf", [field])[0],
        required=name in _SCHEMA["required"],
        description=field.get("description", ""),
    )
    for name, field in _SCHEMA["properties"].items()
)


class ProtectionMark(BaseModel):
    kind: MarkKind
    name: str
    from_site_m: int


class ProtectionNote(BaseModel):
    text: str
    clause: str


class OpenLineProtection(BaseModel):
    rulebook: Rulebook
    rulebook_name: str
    outcome: Outcome = Field(description="Unless `given`, there are no marks and `notes` says why.")
    clause: str
    a_m: int | None = Field(description="From a danger-place sign to the speed board.")
    b_m: int | None = Field(description="From a red signal to the first detonator.")
    marks: list[ProtectionMark] = Field(description="Outwards from the edge of the site.")
    both_sides: bool
    whistle_signs_m: tuple[int, int] | None = Field(description="Least and most from the site, by the adjacent track.")
    notes: list[ProtectionNote]


class ProtectionApi(StaffApi):
    @documented("The distances that protect a site on the open line", answer=OpenLineProtection, query=_QUERY)
    def get(self, request: Request) -> Response:
        site = parse(OpenLineSite, request.query_params.dict())
        found, language = protection_of(site), get_language()
        answer = OpenLineProtection(
            rulebook=site.rulebook,
            rulebook_name=RULEBOOK_NAMES[site.rulebook].say(language),
            outcome=found.outcome,
            clause=found.clause,
            a_m=found.row.a_m if found.row else None,
            b_m=found.row.b_m if found.row else None,
            marks=[
                ProtectionMark(kind=mark.kind, name=MARK_NAMES[mark.kind].say(language), from_site_m=mark.from_site_m)
                for mark in found.marks
            ],
            both_sides=found.both_sides,
            whistle_signs_m=found.whistle_signs_m,
            notes=[ProtectionNote(text=note.text.say(language), clause=note.clause) for note in found.notes],
        )
        return Response(answer)
