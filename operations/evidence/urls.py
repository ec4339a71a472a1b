from django.urls import URLPattern, path

from operations.evidence import views

pages = [path("stations/<slug:code>/journal/export.zip", views.export, name="journal-export")]
api: list[URLPattern] = []
