from django.contrib.auth.views import LogoutView
from django.urls import path

from operations.people import api as calls
from operations.people.views import account, codes, enrolment, language, sign_in, staff, stations

pages = [
    path("sign-in/", sign_in.SignIn.as_view(), name="sign-in"),
    path("sign-in/code/", sign_in.ask_code, name="sign-in-code"),
    path("sign-in/first/", sign_in.first_password, name="first-password"),
    path("sign-out/", LogoutView.as_view(), name="sign-out"),
    path("language/", language.choose_language, name="language"),
    path("profile/", account.profile, name="profile"),
    path("profile/second-factor/", enrolment.enrolment, name="second-factor"),
    path("stations/", stations.stations, name="stations"),
    path("stations/<slug:code>/settings/", stations.station_settings, name="station-settings"),
    path("staff/", staff.staff, name="staff"),
    path("staff/<str:login>/", account.person, name="person"),
    # Apart from the lists, so that "new" stays free as a code and as a login.
    path("new/station/", stations.new_station, name="new-station"),
    path("new/staff/", staff.new_staff, name="new-staff"),
    path("new/codes/", codes.codes, name="password-codes"),
]

api = [
    path("me/", calls.MeApi.as_view()),
    path("stations/", calls.StationsApi.as_view()),
    path("stations/<slug:code>/", calls.OneStationApi.as_view()),
    path("stations/<slug:code>/staff/", calls.ColleaguesApi.as_view()),
    path("staff/", calls.AllStaffApi.as_view()),
    path("staff/<str:login>/", calls.OneStaffApi.as_view()),
    path("staff/<str:login>/unlock/", calls.UnlockApi.as_view()),
    path("staff/<str:login>/password-code/", calls.PasswordCodeApi.as_view()),
    path("staff/<str:login>/second-factor/reset/", calls.ResetSecondFactorApi.as_view()),
    path("staff/<str:login>/tokens/", calls.TokensApi.as_view()),
    path("staff/<str:login>/tokens/<int:token_id>/revoke/", calls.RevokeTokenApi.as_view()),
]
