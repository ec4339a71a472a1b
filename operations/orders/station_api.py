"""Calls about a station's posts, keys, points, stock and alarms."""

from typing import Any, get_args

from django.utils.translation import get_language
from drf_spectacular.utils import OpenApiParameter
from rest_framework.request import Request
from rest_framework.response import Response

from operations.acts.commands import look
from operations.orders import services
from operations.orders.answers import SpeedAnswer, StateAnswer
from operations.orders.commands import Command
from operations.orders.heartbeat import worker_is_alive
from operations.people.access import StationApi
from operations.people.models import Station
from operations.rules.checks.speeds import Course, Driving, permitted_speed
from operations.rules.shapes import parse
from operations.rules.station import requests
from operations.rules.station.desk import named
from operations.rules.station.state import Als, Authority, Cab, Condition
from operations.web.schema import documented


def state_response(station: Station) -> Response:
    return Response(StateAnswer.of(look(station), get_language(), reminders_delayed=not worker_is_alive()))


def command_api(summary: str, command: Command[Any, Any]) -> Any:
    """The view of a command whose answer is the station's new state."""

    class CommandApi(StationApi):
        @documented(summary, request=command.shape, answer=StateAnswer)
        def post(self, request: Request, code: str) -> Response:
            command(self.station, self.user, request.data)
            return state_response(self.station)

    return CommandApi.as_view()


class StateApi(StationApi):
    @documented("The station as it stands", answer=StateAnswer)
    def get(self, request: Request, code: str) -> Response:
        return state_response(self.station)


class AcknowledgeApi(StationApi):
    @documented("Acknowledge an alarm", request=requests.Acknowledgement, answer=StateAnswer)
    def post(self, request: Request, code: str, alarm: int) -> Response:
        services.acknowledge(self.station, self.user, alarm, request.data)
        return state_response(self.station)


class SpeedApi(StationApi):
    @documented(
        "The permitted shunting speed on a track",
        answer=SpeedAnswer,
        query=[
            OpenApiParameter("track", str, required=True),
            OpenApiParameter("cab", str, required=True, enum=get_args(Cab)),
            OpenApiParameter("authority", str, required=True, enum=get_args(Authority)),
            OpenApiParameter("als", str, enum=get_args(Als), description="Off, if left out."),
            OpenApiParameter("condition", str, enum=get_args(Condition), many=True, explode=True),
            OpenApiParameter("course", str, enum=get_args(Course), description="Needed for a raised speed to count."),
        ],
    )
    def get(self, request: Request, code: str) -> Response:
        desk = look(self.station)
        layout, restrictions = desk.layout, desk.state.restrictions.values()
        given: dict[str, object] = {name: value for name, value in request.query_params.items() if value}
        given["condition"] = [condition for condition in request.query_params.getlist("condition") if condition]
        query = parse(requests.SpeedQuery, given)
        driving = Driving(query.cab, query.authority, query.als, tuple(query.condition))
        speed = permitted_speed(
            layout.act, [named(layout.tracks, query.track, "track")], driving, query.course, restrictions
        )
        return Response(SpeedAnswer.of(speed, get_language()))
