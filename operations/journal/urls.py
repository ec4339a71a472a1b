from django.urls import URLPattern, path

from operations.journal.api import JournalApi

pages: list[URLPattern] = []
api = [path("stations/<slug:code>/journal/", JournalApi.as_view())]
