"""A call that writes a row and then ends as its body asks, mounted beside the product's own."""

import time
import uuid

from django.urls import path
from rest_framework.response import Response

from depot.urls import urlpatterns as product
from operations.people.access import StationApi
from operations.people.models import Station
from operations.rules.errors import Malformed, Refused, Rule, Violation
from operations.rules.roles import Role
from operations.rules.text import Text

URL = "/api/v1/stations/north/probe/"


class Probe(StationApi):
    write_roles = (Role.DISPATCHER,)

    def post(self, request, code):
        end = request.data.get("end")
        if end == "malformed":
            raise Malformed({"end": Text("Expected text.")})
        mark = Station.objects.create(code=uuid.uuid4().hex, name="mark")
        if end == "refused":
            raise Refused([Violation(Rule.POINTS_NOT_SET, "4", Text("Not allowed"), "point")])
        if end == "crash":
            raise RuntimeError("crash")
        if end == "slowly":
            time.sleep(0.2)
        return Response({"mark": mark.code, "got": request.data}, status=201, headers={"Location": "/mark/"})


def marks():
    return Station.objects.filter(name="mark").count()


urlpatterns = [path("api/v1/stations/<slug:code>/probe/", Probe.as_view()), *product]
