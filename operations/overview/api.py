"""Calls for the overview."""

from typing import get_args

from drf_spectacular.utils import OpenApiParameter
from pydantic import BaseModel
from rest_framework.request import Request
from rest_framework.response import Response

from operations.overview.activity import Activity, ActivityQuery, Period, activity_of
from operations.overview.standing import StationStanding, standings_of
from operations.people.access import StaffApi, station_for, stations_of
from operations.rules.roles import OVERSEERS
from operations.rules.shapes import parse
from operations.web.schema import documented

_QUERY = (
    OpenApiParameter("period", str, enum=list(get_args(Period)), default="7d"),
    OpenApiParameter("station", str, description="A station's code. Left out, all of yours together."),
)


class Overview(BaseModel):
    stations: list[StationStanding]


class OverviewApi(StaffApi):
    read_roles = OVERSEERS

    @documented("How your stations stand, those that need attention first", answer=Overview)
    def get(self, request: Request) -> Response:
        return Response(Overview(stations=standings_of(list(stations_of(self.user)))))


class ActivityApi(StaffApi):
    read_roles = OVERSEERS

    @documented("Orders, wrong repeats and refusals over time", answer=Activity, query=_QUERY)
    def get(self, request: Request) -> Response:
        query = parse(ActivityQuery, request.query_params.dict())
        stations = [station_for(self.user, query.station)] if query.station else list(stations_of(self.user))
        return Response(activity_of(stations, query.period))
