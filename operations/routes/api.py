"""The call that gives an act's table of routes."""

from django.utils.translation import get_language
from rest_framework.request import Request
from rest_framework.response import Response

from operations.acts.layouts import layout_of_version
from operations.acts.services import find_act
from operations.people.access import StationApi
from operations.routes.answers import RouteTableAnswer, table_json
from operations.rules.routes.soundness import sound_table
from operations.web.schema import documented


class RoutesApi(StationApi):
    @documented("The interlocking table that a version's layout gives", answer=RouteTableAnswer)
    def get(self, request: Request, code: str, version: int) -> Response:
        """Unpaged. Refused with `act-invalid` if the layout does not join up, or with `too-many-routes`."""
        table = sound_table(layout_of_version(find_act(self.station, version)))
        return Response(table_json(table, get_language()))
