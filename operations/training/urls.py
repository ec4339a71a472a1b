from django.urls import URLPattern, path

from operations.training import views

pages = [
    path("stations/<slug:code>/training/", views.training, name="training"),
    path("stations/<slug:code>/acts/<int:version>/training/", views.training, name="act-training"),
    path("stations/<slug:code>/training/<uuid:key>/", views.exercise, name="exercise"),
]
api: list[URLPattern] = []
