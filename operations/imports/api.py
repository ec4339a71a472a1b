"""The call that gives an act as a workbook."""

from django.http import HttpResponse
from drf_spectacular.types import OpenApiTypes
from rest_framework.request import Request

from operations.acts.services import find_act
from operations.imports.views import workbook_of
from operations.people.access import StationApi
from operations.web.schema import documented


class WorkbookApi(StationApi):
    @documented("A version of the act as an XLSX workbook", answer=OpenApiTypes.BINARY)
    def get(self, request: Request, code: str, version: int) -> HttpResponse:
        return workbook_of(self.station, find_act(self.station, version))
