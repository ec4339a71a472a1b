from django.urls import path

from operations.routes import api as calls
from operations.routes import table_urls, views

ROUTES = "stations/<slug:code>/acts/<int:version>/routes/"

pages = [
    path(ROUTES, views.routes, name="act-routes"),
    *table_urls.pages,
]
api = [
    path(ROUTES, calls.RoutesApi.as_view()),
    *table_urls.api,
]
