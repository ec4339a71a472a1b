from django.urls import path

from operations.console.phone import line, views

pages = [
    path("stations/<slug:code>/track/", views.track, name="track"),
    path("stations/<slug:code>/track/line/", line.line, name="track-line"),
]
