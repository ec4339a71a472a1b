from django.urls import path

from operations.night.showing import views
from operations.night.showing.api import AcceptApi, NightApi, PlanApi, StopApi, SwapApi, TrainsApi
from operations.night.showing.next_moves import next_moves

_NIGHT = "stations/<slug:code>/nights/<slug:date>/"

pages = [
    path("stations/<slug:code>/nights/", views.this_night, name="tonight"),
    path("stations/<slug:code>/next-moves/", next_moves, name="night-next"),
    path(_NIGHT, views.night, name="night"),
]
api = [
    path(_NIGHT, NightApi.as_view()),
    path(_NIGHT + "plan/", PlanApi.as_view()),
    path(_NIGHT + "stop/", StopApi.as_view()),
    path(_NIGHT + "accept/", AcceptApi.as_view()),
    path(_NIGHT + "trains/", TrainsApi.as_view()),
    path(_NIGHT + "swap/", SwapApi.as_view()),
]
