from django.urls import URLPattern, path

from operations.acts import api as calls

ACTS = "stations/<slug:code>/acts/"
ACT = ACTS + "<int:version>/"

pages: list[URLPattern] = []
api = [
    path(ACTS, calls.ActsApi.as_view()),
    path(ACT, calls.ActApi.as_view()),
    path(ACT + "submit/", calls.SubmitApi.as_view()),
    path(ACT + "return/", calls.ReturnApi.as_view()),
    path(ACT + "approve/", calls.ApproveApi.as_view()),
]
