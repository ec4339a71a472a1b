from django.urls import URLPattern, path

from operations.signalling import reference_views
from operations.signalling.api import AspectsApi
from operations.signalling.protection import urls as protection

pages: list[URLPattern] = []
api: list[URLPattern] = [path("aspects/", AspectsApi.as_view())]
pages += protection.pages
api += protection.api
pages += [
    path("signals/", reference_views.signals, name="signals"),
    path("signals/lamps/", reference_views.lamps, name="signal-lamps"),
    path("signals/finder/", reference_views.finder, name="aspect-finder"),
]
