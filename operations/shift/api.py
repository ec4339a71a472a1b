"""Calls for the rest of a shift."""

from collections.abc import Callable, Iterable
from typing import Any

from drf_spectacular.utils import OpenApiParameter
from rest_framework.request import Request
from rest_framework.response import Response

from operations.acts.commands import look
from operations.orders.commands import Command, CommandOn
from operations.people.access import StationApi
from operations.rules.station.desk import Desk, named
from operations.rules.station.handover_sheet import sheet
from operations.rules.station.register import register_of
from operations.shift.answers import RegisterLineAnswer, SheetAnswer, SheetItemAnswer
from operations.web.schema import documented, listing_of


class HandoverApi(StationApi):
    @documented("The handover sheet", answer=SheetAnswer, query=[OpenApiParameter("post", str)])
    def get(self, request: Request, code: str) -> Response:
        desk = look(self.station)
        layout = desk.require_act()
        if post := request.query_params.get("post"):
            named(layout.posts, post, "post")
        return Response(SheetAnswer(items=[SheetItemAnswer.of(item) for item in sheet(layout, desk.state, desk.today)]))


class RegisterApi(StationApi):
    @documented("Keys, crank handles, brake shoes and kit", answer=listing_of(RegisterLineAnswer))
    def get(self, request: Request, code: str) -> Response:
        desk = look(self.station)
        return _whole_list(RegisterLineAnswer.of(desk, line) for line in register_of(desk.layout, desk.state))


def records_api(
    listing: str, adding: str, answer: Any, standing: Callable[[Desk], Iterable[Any]], add: Command[Any, Any]
) -> Any:
    """The view of the sites, restrictions or defects that stand, and of a new one."""

    class RecordsApi(StationApi):
        @documented(listing, answer=listing_of(answer))
        def get(self, request: Request, code: str) -> Response:
            desk = look(self.station)
            desk.require_act()
            return _whole_list(answer.of(desk, record) for record in standing(desk))

        @documented(adding, request=add.shape, answer=answer, status=201)
        def post(self, request: Request, code: str) -> Response:
            record = add(self.station, self.user, request.data)
            return Response(answer.of(look(self.station), record), status=201)

    return RecordsApi.as_view()


def record_step_api(summary: str, answer: Any, command: CommandOn[Any, Any]) -> Any:
    class RecordStepApi(StationApi):
        @documented(summary, request=command.shape, answer=answer)
        def post(self, request: Request, code: str, number: int) -> Response:
            record = command(self.station, self.user, number, request.data)
            return Response(answer.of(look(self.station), record))

    return RecordStepApi.as_view()


def _whole_list(rows: Iterable[object]) -> Response:
    return Response({"results": list(rows), "next": None})
