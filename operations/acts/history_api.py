"""Calls that look back: what a version changes, and the act in force at a past moment."""

import re
from datetime import datetime

from django.http import Http404
from django.utils.translation import get_language
from drf_spectacular.utils import OpenApiParameter
from pydantic import BaseModel, Field
from rest_framework.request import Request
from rest_framework.response import Response

from operations.acts.api import ActAnswer, act_response
from operations.acts.differences import changes_between
from operations.acts.history import compared_with, in_force_at
from operations.acts.services import find_act
from operations.people.access import StationApi
from operations.rules.act.comparison import Action, Change
from operations.rules.instants import Instant
from operations.rules.shapes import Shape, parse
from operations.web.schema import documented


class ActMoment(Shape):
    time: Instant


class ActChange(BaseModel):
    element_kind: str
    element: str | None
    action: Action
    safety: bool
    field: str | None = Field(description="Null where a whole element is added or removed.")
    before: str
    after: str
    text: str

    @staticmethod
    def of(change: Change, language: str) -> "ActChange":
        return ActChange(
            element_kind=change.kind,
            element=change.element,
            action=change.action,
            safety=change.safety,
            field=change.field,
            before=change.before.say(language),
            after=change.after.say(language),
            text=change.text.say(language),
        )


class ActChanges(BaseModel):
    version: int
    from_version: int | None = Field(description="Null if there is nothing to compare with: all is then added.")
    changes: list[ActChange]


class ChangesApi(StationApi):
    @documented(
        "What a version changes, safety-relevant changes first",
        answer=ActChanges,
        query=[OpenApiParameter("from", int, description="Unless given, the version that it replaced or would.")],
    )
    def get(self, request: Request, code: str, version: int) -> Response:
        act = find_act(self.station, version)
        old = compared_with(self.station, act, request.query_params.get("from", ""))
        changes = [ActChange.of(change, get_language()) for change in changes_between(old, act)]
        return Response(ActChanges(version=version, from_version=old.version if old else None, changes=changes))


class ActAtApi(StationApi):
    @documented(
        "The version that was in force at a past moment",
        answer=ActAnswer,
        query=[OpenApiParameter("time", datetime, required=True, description="With its zone.")],
    )
    def get(self, request: Request, code: str) -> Response:
        """404 if none was."""
        # An unescaped "+" of the zone arrives as a space.
        asked = {"time": re.sub(r"(?<=T)(\S+) ", r"\1+", request.query_params.get("time", ""))}
        if act := in_force_at(self.station, parse(ActMoment, asked).time):
            return act_response(act)
        raise Http404
