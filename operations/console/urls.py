from django.urls import URLPattern, path

from operations.console import home
from operations.console.books.urls import pages as book_pages
from operations.console.desk import survey_views, views, wall
from operations.console.phone.urls import pages as track_pages

pages: list[URLPattern] = [
    path("", home.home, name="home"),
    path("stations/<slug:code>/", views.console, name="console"),
    path("stations/<slug:code>/console/", views.refresh, name="console-refresh"),
    path("stations/<slug:code>/console/<slug:action>/", views.act, name="console-action"),
    path("stations/<slug:code>/survey/", survey_views.survey, name="survey"),
    path("stations/<slug:code>/wall/", wall.wall, name="wall"),
    *track_pages,
    *book_pages,
]
api: list[URLPattern] = []
