"""Calls about the fleet."""

from django.shortcuts import get_object_or_404
from pydantic import BaseModel, Field
from rest_framework.request import Request
from rest_framework.response import Response

from operations.night.fleet.services import KEEPERS, TrainDetails, details_of, save_train
from operations.night.models import FleetTrain
from operations.people.access import StaffApi
from operations.web.paging import paged
from operations.web.schema import documented


class FleetTrainAnswer(TrainDetails):
    id: int


class FleetTrainChanges(BaseModel):
    """What is left out stays as it is."""

    number: str = Field(default_factory=str)
    type: str = Field(default_factory=str)
    cars: int | None = None
    length_m: float = Field(default_factory=float)
    collectors: bool = Field(default_factory=bool)


def _answer(train: FleetTrain) -> FleetTrainAnswer:
    return FleetTrainAnswer(id=train.pk, **details_of(train))


class FleetApi(StaffApi):
    write_roles = KEEPERS

    @documented("List the fleet", answer=FleetTrainAnswer, paged=True)
    def get(self, request: Request) -> Response:
        return paged(request, FleetTrain.objects.all(), _answer)

    @documented("Add a train (admin, chief, depot officer)", request=TrainDetails, answer=FleetTrainAnswer, status=201)
    def post(self, request: Request) -> Response:
        return Response(_answer(save_train(FleetTrain(), request.data)), status=201)


class FleetTrainApi(StaffApi):
    write_roles = KEEPERS

    @documented("Read a train of the fleet", answer=FleetTrainAnswer)
    def get(self, request: Request, train: int) -> Response:
        return Response(_answer(get_object_or_404(FleetTrain, pk=train)))

    @documented("Change a train (admin, chief, depot officer)", request=FleetTrainChanges, answer=FleetTrainAnswer)
    def patch(self, request: Request, train: int) -> Response:
        return Response(_answer(save_train(get_object_or_404(FleetTrain, pk=train), request.data)))

    @documented("Take a train out of the fleet (admin, chief, depot officer)", status=204)
    def delete(self, request: Request, train: int) -> Response:
        get_object_or_404(FleetTrain, pk=train).delete()
        return Response(status=204)
