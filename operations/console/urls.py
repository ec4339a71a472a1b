from django.urls import URLPattern, path

from operations.console.books.urls import pages as book_pages
from operations.console.track.urls import pages as track_pages
from operations.console.views import console, home, survey

pages: list[URLPattern] = [
    path("", home.home, name="home"),
    path("stations/<slug:code>/", console.console, name="console"),
    path("stations/<slug:code>/console/", console.refresh, name="console-refresh"),
    path("stations/<slug:code>/console/<slug:action>/", console.act, name="console-action"),
    path("stations/<slug:code>/survey/", survey.survey, name="survey"),
    *track_pages,
    *book_pages,
]
api: list[URLPattern] = []
