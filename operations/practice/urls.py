from django.urls import URLPattern, path

from operations.practice import views

pages = [
    path("practice/", views.practice, name="practice"),
    path("practice/<uuid:key>/", views.drill, name="drill"),
    path("practice/<uuid:key>/<int:number>/", views.question, name="drill-question"),
    path("stations/<slug:code>/practice/", views.station_practice, name="station-practice"),
    path("stations/<slug:code>/practice/results/", views.station_results, name="practice-results"),
]
api: list[URLPattern] = []
