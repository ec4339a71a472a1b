from django.urls import path

from operations.console.phone import installing, line, own, views

pages = [
    path("stations/<slug:code>/track/", views.track, name="track"),
    path("stations/<slug:code>/track/line/", line.line, name="track-line"),
    path("stations/<slug:code>/track/own/", own.at_station, name="track-own"),
    path("my/", own.own_orders, name="own-orders"),
    path("my/offline/", installing.offline, name="offline"),
    path("my/manifest.webmanifest", installing.manifest, name="manifest"),
]
