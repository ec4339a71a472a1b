from django.urls import path

from operations.night.fleet import api as calls
from operations.night.fleet import views

pages = [path("fleet/", views.fleet, name="fleet"), path("import/fleet/", views.import_fleet, name="fleet-import")]
api = [path("fleet/", calls.FleetApi.as_view()), path("fleet/<int:train>/", calls.FleetTrainApi.as_view())]
