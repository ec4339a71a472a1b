from django.urls import path

from operations.acts import api as calls
from operations.acts import views

ACTS = "stations/<slug:code>/acts/"
ACT = ACTS + "<int:version>/"

pages = [
    path("approvals/", views.approvals, name="approvals"),
    path(ACTS, views.acts, name="acts"),
    path(ACT, views.act, name="act"),
    path(ACT + "file/", views.act_file, name="act-file"),
]
api = [
    path(ACTS, calls.ActsApi.as_view()),
    path(ACT, calls.ActApi.as_view()),
    path(ACT + "submit/", calls.SubmitApi.as_view()),
    path(ACT + "return/", calls.ReturnApi.as_view()),
    path(ACT + "approve/", calls.ApproveApi.as_view()),
]
