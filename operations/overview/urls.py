from django.urls import path

from operations.overview import api as calls
from operations.overview import views

pages = [path("overview/", views.overview, name="overview")]
api = [
    path("overview/", calls.OverviewApi.as_view()),
    path("overview/activity/", calls.ActivityApi.as_view()),
]
