from django.urls import path

from operations.acts import api as calls
from operations.acts import history_api, history_views, views

ACTS = "stations/<slug:code>/acts/"
ACT = ACTS + "<int:version>/"

pages = [
    path("approvals/", views.approvals, name="approvals"),
    path(ACTS, views.acts, name="acts"),
    path(ACT, views.act, name="act"),
    path(ACT + "file/", views.act_file, name="act-file"),
    path(ACTS + "at/", history_views.act_at, name="act-at"),
    path(ACT + "changes/", history_views.act_compare, name="act-compare"),
]
api = [
    path(ACTS, calls.ActsApi.as_view()),
    path(ACT, calls.ActApi.as_view()),
    path(ACTS + "at/", history_api.ActAtApi.as_view()),
    path(ACT + "changes/", history_api.ChangesApi.as_view()),
    path(ACTS + "amend/", calls.AmendApi.as_view()),
    path(ACTS + "attachments/<slug:sha256>/", calls.AttachmentApi.as_view()),
    path(ACT + "discard/", calls.DiscardApi.as_view()),
    path(ACT + "submit/", calls.SubmitApi.as_view()),
    path(ACT + "return/", calls.ReturnApi.as_view()),
    path(ACT + "approve/", calls.ApproveApi.as_view()),
    path(ACT + "recall/", calls.RecallApi.as_view()),
    path(ACT + "withdraw/", calls.WithdrawApprovalApi.as_view()),
    path(ACT + "redraft/", calls.RedraftApi.as_view()),
]
