from django.urls import URLPattern, path

from operations.people import api as calls

pages: list[URLPattern] = []

api = [
    path("me/", calls.MeApi.as_view()),
    path("stations/", calls.StationsApi.as_view()),
    path("stations/<slug:code>/", calls.OneStationApi.as_view()),
    path("stations/<slug:code>/staff/", calls.ColleaguesApi.as_view()),
    path("staff/", calls.AllStaffApi.as_view()),
    path("staff/<str:login>/", calls.OneStaffApi.as_view()),
    path("staff/<str:login>/tokens/", calls.TokensApi.as_view()),
    path("staff/<str:login>/tokens/<int:token_id>/revoke/", calls.RevokeTokenApi.as_view()),
]
