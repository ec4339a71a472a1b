"""A station with an admin, a dispatcher, a colleague and an outsider, and ways to act as them."""

from types import SimpleNamespace

from django.test import Client
from rest_framework.test import APIClient

from operations.people import services

PASSWORD = "night-shift-route-14"


def make_cast():
    north = services.create_station("north", "Северное депо")
    south = services.create_station("south", "Южное депо")

    def person(login, role, *stations):
        return services.create_staff(login, login.title(), [role], stations, password=PASSWORD)

    return SimpleNamespace(
        north=north,
        south=south,
        admin=person("admin", "admin"),
        inspector=person("inspector", "inspector"),
        owner=person("dispatcher", "dispatcher", north),
        colleague=person("driver", "driver", north),
        outsider=person("outsider", "station_chief", south),
    )


def calling(staff):
    client = APIClient(enforce_csrf_checks=True)
    client.credentials(HTTP_AUTHORIZATION=f"Bearer {services.issue_token(staff)[1]}")
    return client


def browsing(staff, **options):
    client = Client(headers={"Accept-Language": "en"}, **options)
    staff.refresh_from_db()
    client.force_login(staff)
    return client


def bad_fields(response):
    assert response.status_code == 400, response.content
    return {error["field"] for error in response.json()["errors"]}
