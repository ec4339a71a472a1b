from django.urls import path

from operations.routes import api as calls
from operations.routes import views

ROUTES = "stations/<slug:code>/acts/<int:version>/routes/"

pages = [
    path(ROUTES, views.routes, name="act-routes"),
]
api = [
    path(ROUTES, calls.RoutesApi.as_view()),
]
