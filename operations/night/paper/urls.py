from django.http import HttpResponse
from django.urls import path
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter
from rest_framework.request import Request

from operations.night.paper.downloads import FORMS, PAPERS, paper_file
from operations.people.access import StationApi
from operations.printing.views import download
from operations.rules.text import LANGUAGES
from operations.web.schema import documented

_ASKED = (
    OpenApiParameter("paper", location="path", enum=list(PAPERS)),
    OpenApiParameter("form", location="path", enum=list(FORMS)),
    OpenApiParameter("language", enum=list(LANGUAGES), description="The station's, unless given."),
)


class PaperApi(StationApi):
    @documented("A plan's stabling sheet or run-out sheet, as a file", answer=OpenApiTypes.BINARY, query=_ASKED)
    def get(self, request: Request, code: str, date: str, number: int, paper: str, form: str) -> HttpResponse:
        return paper_file(self.station, request.query_params, date, number, paper, form)


_PAPER = "stations/<slug:code>/nights/<slug:date>/plans/<int:number>/<slug:paper>.<slug:form>"

pages = [path(_PAPER, download(paper_file), name="night-paper")]
api = [path(_PAPER, PaperApi.as_view())]
