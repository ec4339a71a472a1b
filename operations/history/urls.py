from django.urls import path

from operations.history import views
from operations.history.api import BookApi, CorrectionsApi, HistoryApi, LateOrdersApi, OutcomeApi
from operations.history.downloads import BOOKS, FORMS

STATION = "stations/<slug:code>/"

pages = [
    path(STATION + "history/", views.history, name="history"),
    path(STATION + "journal/<int:seq>/corrections/", views.correct, name="correct-entry"),
    path(STATION + "late-orders/", views.late_order, name="late-order"),
    path(STATION + "late-orders/<int:seq>/observation/", views.record_outcome, name="late-order-outcome"),
    path(STATION + "reports/", views.books, name="reports"),
]
api = [
    path(STATION + "history/", HistoryApi.as_view()),
    path(STATION + "journal/<int:seq>/corrections/", CorrectionsApi.as_view()),
    path(STATION + "late-orders/", LateOrdersApi.as_view()),
    path(STATION + "late-orders/<int:seq>/observation/", OutcomeApi.as_view()),
    *(
        path(f"{STATION}{book}.{form}", BookApi.as_view(), {"book": book, "form": form})
        for book in BOOKS
        for form in FORMS
    ),
]
