from django.urls import URLPattern, path

from operations.editor import views

ACTS = "stations/<slug:code>/acts/"

pages = [
    path(ACTS + "amend/", views.amend, name="act-amend"),
    path(ACTS + "<int:version>/edit/", views.edit, name="act-edit"),
    path(ACTS + "<int:version>/appendices/<slug:sha256>/", views.appendix, name="act-appendix"),
]
api: list[URLPattern] = []
