from django.urls import path

from operations.journal.api import JournalApi
from operations.journal.views import journal

pages = [path("stations/<slug:code>/journal/", journal, name="journal")]
api = [path("stations/<slug:code>/journal/", JournalApi.as_view())]
