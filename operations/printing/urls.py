from django.urls import path

from operations.printing import api as calls
from operations.printing import downloads, views

ACT = "stations/<slug:code>/acts/<int:version>/"
COPIES = "stations/<slug:code>/copies/"
COPY = COPIES + "<int:number>/"

pages = [
    path(ACT + "pdf/", views.download(downloads.act_pdf, personal=True), name="act-pdf"),
    path(ACT + "amendments/", views.download(downloads.amendments_pdf), name="act-amendments"),
    path(COPIES, views.copies, name="act-copies"),
    path(COPY + "pdf/", views.download(downloads.copy_pdf, personal=True), name="act-copy-pdf"),
]
api = [
    path(ACT + "pdf/", calls.ActPdfApi.as_view()),
    path(ACT + "amendments/", calls.AmendmentsPdfApi.as_view()),
    path(COPIES, calls.CopiesApi.as_view()),
    path(COPY, calls.CopyApi.as_view()),
    path(COPY + "pdf/", calls.CopyPdfApi.as_view()),
    path(COPY + "replace/", calls.ReplaceCopyApi.as_view()),
    path(COPY + "withdraw/", calls.WithdrawCopyApi.as_view()),
]
