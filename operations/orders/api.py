"""Calls that give an order and take it through its steps."""

from collections.abc import Iterable
from functools import reduce
from operator import or_
from typing import Any
from uuid import UUID

from django.utils.translation import get_language
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter
from pydantic import BaseModel, Field, RootModel, create_model
from rest_framework.request import Request
from rest_framework.response import Response

from operations.acts.commands import look
from operations.orders import services
from operations.orders.answers import OrderAnswer, ProposalAnswer
from operations.orders.commands import OrderStep
from operations.orders.crews import preview
from operations.orders.models import OrderRecord
from operations.orders.own import open_orders_of
from operations.people.access import StaffApi, StationApi
from operations.rules.checks.moves import propose_move
from operations.rules.orders.kinds import KINDS
from operations.rules.orders.shunt.reports import PointCleared
from operations.rules.shapes import Login, parse
from operations.rules.station.requests import MoveRequest, Withdrawal
from operations.web.paging import paged
from operations.web.schema import documented


def _any_of(name: str, shapes: Iterable[type]) -> Any:
    return create_model(name, __base__=RootModel, root=(reduce(or_, shapes), ...))


NewOrder = _any_of("NewOrder", (kind.request for kind in KINDS.values()))
Report = _any_of("Report", (kind.report for kind in KINDS.values()))


class MoveCheck(MoveRequest):
    to: Login | None = None


class OrdersApi(StationApi):
    @documented(
        "The station's orders, newest first",
        answer=OrderAnswer,
        paged=True,
        query=[
            OpenApiParameter("open", bool, description="Only those that have not ended."),
            OpenApiParameter("to", str, description="Only those given to this login."),
        ],
    )
    def get(self, request: Request, code: str) -> Response:
        records = OrderRecord.objects.filter(station=self.station)
        if request.query_params.get("open") in ("true", "1"):
            records = records.filter(pk__in=list(look(self.station).state.orders))
        if login := request.query_params.get("to"):
            records = records.filter(recipient=login)
        return paged(request, records, lambda record: OrderAnswer.of(self.station, record.order), by="-seq")

    @documented("Give an order", request=NewOrder, answer=OrderAnswer, status=201)
    def post(self, request: Request, code: str) -> Response:
        order = services.issue_order(self.station, self.user, request.data)
        return Response(OrderAnswer.of(self.station, order), status=201)


class OwnOrders(BaseModel):
    results: list[OrderAnswer]
    next: None = Field(default=None, description="Always null: the list comes whole.")


class OwnOrdersApi(StaffApi):
    @documented("Your open orders at all your stations, oldest first", answer=OwnOrders)
    def get(self, request: Request) -> Response:
        """Those given to you, and moves in which you take part. Fetching them does not mark them as seen."""
        return Response(OwnOrders(results=[OrderAnswer.of(*found) for found in open_orders_of(self.user)]))


class MoveCheckApi(StationApi):
    @documented("Check a move without ordering it", request=MoveCheck, answer=ProposalAnswer)
    def post(self, request: Request, code: str) -> Response:
        """Changes nothing and is not journalled."""
        desk = look(self.station, self.user)
        desk.require_act()
        asked = parse(MoveCheck, request.data)
        proposal = preview(self.station, desk, propose_move(desk, asked, asked.to))
        return Response(ProposalAnswer.of(desk, proposal, get_language()))


class OneOrderApi(StaffApi):
    record: OrderRecord

    def check_access(self) -> None:
        self.record = services.find_order(self.user, self.kwargs["order"])


class OrderApi(OneOrderApi):
    @documented("An order", answer=OrderAnswer)
    def get(self, request: Request, order: UUID) -> Response:
        return Response(OrderAnswer.of(self.record.station, self.record.order))


def step_api(summary: str, shape: Any, step: OrderStep) -> Any:
    class StepApi(OneOrderApi):
        @documented(summary, request=shape, answer=OrderAnswer)
        def post(self, request: Request, order: UUID) -> Response:
            return Response(OrderAnswer.of(self.record.station, step(self.record, self.user, request.data)))

    return StepApi.as_view()


seen = step_api("Say that the recipient's own screen has shown an order", None, services.see_order)
repeat = step_api("Repeat an order's facts", OpenApiTypes.OBJECT, services.repeat_order)
confirm = step_api("Confirm a repeat", None, services.confirm_order)
report = step_api("Report how things stand", Report, services.report_order)
cleared = step_api("Report a point cleared, which frees the path behind", PointCleared, services.report_cleared)
start = step_api("Give the shunting leader's word", None, services.give_word)
cancel = step_api("Cancel an order", Withdrawal, services.cancel_order)
decline = step_api("Decline an order", Withdrawal, services.decline_order)
