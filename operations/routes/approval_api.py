"""Calls for drawing up, signing and printing tables of routes."""

from datetime import datetime

from django.http import HttpResponse
from drf_spectacular.types import OpenApiTypes
from pydantic import BaseModel, Field
from rest_framework.request import Request
from rest_framework.response import Response

from operations.acts.route_books import stored_routes
from operations.acts.services import find_act
from operations.people.access import StationApi
from operations.printing.api import documented_pdf
from operations.routes import approval
from operations.routes.answers import RouteAnswer, table_json
from operations.routes.checking_views import workbook_of
from operations.routes.models import DrawnTable, TableStanding
from operations.routes.printing import table_pdf
from operations.routes.standing import awaited_roles, find_table, standing_of, tables_of
from operations.rules.routes.table import RouteTable
from operations.web.paging import paged
from operations.web.schema import documented


class TableStepAnswer(BaseModel):
    role: str
    name: str
    at: datetime
    seq: int = Field(description="Of its journal entry.")
    is_return: bool
    reason: str


class DrawnTableAnswer(BaseModel):
    number: int
    version: int = Field(description="Of the act that it was drawn up from.")
    standing: TableStanding
    awaits: list[str] = Field(description="The roles that may sign now.")
    fingerprint: str
    layout_fingerprint: str
    struck_out: dict[str, str]
    steps: list[TableStepAnswer]

    @staticmethod
    def of(table: DrawnTable) -> "DrawnTableAnswer":
        steps = sorted(table.steps.all(), key=lambda step: step.seq)
        return DrawnTableAnswer(
            number=table.number,
            version=table.act.version,
            standing=standing_of(table),
            awaits=[role.value for role in awaited_roles(table)],
            fingerprint=table.fingerprint,
            layout_fingerprint=table.layout_fingerprint,
            struck_out=table.struck_out,
            steps=[TableStepAnswer.model_validate(step, from_attributes=True) for step in steps],
        )


class DrawnRoutesAnswer(BaseModel):
    results: list[RouteAnswer]


class TablesApi(StationApi):
    @documented("The tables of routes that have been drawn up", answer=DrawnTableAnswer, paged=True)
    def get(self, request: Request, code: str) -> Response:
        return paged(request, tables_of(self.station), DrawnTableAnswer.of, by="number")

    @documented("Draw up a table of routes", request=approval.TableDrawing, answer=DrawnTableAnswer, status=201)
    def post(self, request: Request, code: str) -> Response:
        return Response(DrawnTableAnswer.of(approval.draw_up_table(self.station, self.user, request.data)), status=201)


class TableApi(StationApi):
    @documented("One table of routes, with its signatures", answer=DrawnTableAnswer)
    def get(self, request: Request, code: str, number: int) -> Response:
        return Response(DrawnTableAnswer.of(find_table(self.station, number)))


class TableRoutesApi(StationApi):
    @documented("A table's routes, as they were drawn up", answer=DrawnRoutesAnswer)
    def get(self, request: Request, code: str, number: int) -> Response:
        routes = {route.id: route for route in stored_routes(find_table(self.station, number).book_id)}
        return Response({"results": table_json(RouteTable({}, routes), self.station.language)["results"]})


class AgreeTableApi(StationApi):
    @documented("Agree a table of routes", request=approval.TableAgreement, answer=DrawnTableAnswer)
    def post(self, request: Request, code: str, number: int) -> Response:
        return Response(DrawnTableAnswer.of(approval.agree_table(self.station, self.user, number, request.data)))


class ApproveTableApi(StationApi):
    @documented("Approve a table of routes", answer=DrawnTableAnswer)
    def post(self, request: Request, code: str, number: int) -> Response:
        return Response(DrawnTableAnswer.of(approval.approve_table(self.station, self.user, number)))


class ReturnTableApi(StationApi):
    @documented("Return a table of routes", request=approval.TableReturn, answer=DrawnTableAnswer)
    def post(self, request: Request, code: str, number: int) -> Response:
        return Response(DrawnTableAnswer.of(approval.return_table(self.station, self.user, number, request.data)))


class TablePdfApi(StationApi):
    @documented_pdf("A printed table of routes, with its signatures")
    def get(self, request: Request, code: str, number: int) -> HttpResponse:
        return table_pdf(self.station, request.query_params, number)


class RoutesWorkbookApi(StationApi):
    @documented("The routes of a version's layout as an XLSX workbook", answer=OpenApiTypes.BINARY)
    def get(self, request: Request, code: str, version: int) -> HttpResponse:
        return workbook_of(find_act(self.station, version))
