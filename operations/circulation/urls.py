from django.urls import path

from operations.acts.urls import ACT, ACTS
from operations.circulation import api as calls
from operations.circulation import sheet, views
from operations.printing.views import download
from operations.rules.roles import OVERSEERS

pages = [
    path(ACTS + "circulation/", views.circulation, name="circulation"),
    path(ACT + "read/", views.read, name="act-read"),
    path(ACT + "review/", views.review, name="act-review"),
    path(ACT + "signatures/pdf/", download(sheet.sheet_pdf, *OVERSEERS), name="act-signature-sheet"),
]
api = [
    path(ACTS + "unsigned/", calls.UnsignedApi.as_view()),
    path(ACTS + "review/", calls.ReviewStatusApi.as_view()),
    path(ACT + "sign/", calls.SignApi.as_view()),
    path(ACT + "signatures/", calls.SignaturesApi.as_view()),
    path(ACT + "review/", calls.ReviewApi.as_view()),
]
