from django.urls import path

from operations.console.phone import views

pages = [path("stations/<slug:code>/track/", views.track, name="track")]
