"""A station with its staff in the database, and a shift on paper for testing the rules alone."""

import secrets
from types import SimpleNamespace

import pytest
from django.conf import settings as project
from django.db.backends.postgresql.operations import DatabaseOperations
from django.test import Client, override_settings

from operations.acts import services as acts
from operations.orders import services as orders
from operations.people.models import Staff, Station
from tests import stations
from tests.shift import Shift


@pytest.fixture(scope="session", autouse=True)
def flush_past_the_triggers():
    """The journal refuses TRUNCATE, which is how Django cleans up after a test that commits."""
    plain = DatabaseOperations.sql_flush

    def sql_flush(self, style, tables, **options):
        off, on = (
            [f'ALTER TABLE "{table}" {switch} TRIGGER USER;' for table in tables] for switch in ("DISABLE", "ENABLE")
        )
        return [*off, *plain(self, style, tables, **options), *on]

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(DatabaseOperations, "sql_flush", sql_flush)
        yield


@pytest.fixture(autouse=True)
def own_checkpoints():
    """Files outlive a test's rollback, and a later test's `verify` would find them without their station."""
    with override_settings(CHECKPOINT_DIR=project.CHECKPOINT_DIR.with_name(f"checkpoints-{secrets.token_hex(8)}")):
        yield


@pytest.fixture
def station(db):
    """A Russian-speaking station with no act yet."""
    return Station.objects.create(code="north", name="Северное", time_zone="Europe/Moscow")


@pytest.fixture
def crew(station):
    """The station's staff by login (see `stations.ROLES`), and `outsider`, a dispatcher from nowhere."""
    people = Staff.objects.bulk_create(
        Staff(login=login, name=login.capitalize(), roles=roles, password="!")
        for login, roles in stations.ROLES.items()
    )
    station.staff.set(person for person in people if person.login not in ("admin", "inspector"))
    outsider = Staff.objects.create(login="outsider", name="Outsider", roles=["dispatcher"], password="!")
    return SimpleNamespace(outsider=outsider, **{person.login: person for person in people})


@pytest.fixture
def enact(station, crew):
    """Draft, submit and approve an act."""

    def enact(content, **approval):
        version = acts.draft_act(station, crew.chief, content).version
        acts.submit_act(station, crew.chief, version)
        return acts.approve_act(station, crew.admin, version, approval)

    return enact


@pytest.fixture
def open_station(station, crew, enact):
    """Put an act in force, staff its posts, and record every point as normal and locked."""

    def open_station(content):
        enact(content)
        for post in content["posts"]:
            orders.take_post(
                station, crew.pointsman if post["kind"] == "points" else crew.dispatcher, {"post": post["id"]}
            )
        orders.record_observation(station, crew.dispatcher, {"points": stations.normal_positions(content)})
        return station

    return open_station


@pytest.fixture
def working(open_station, crew):
    """The station at work under `stations.depot()`, with train 0101 on track П."""
    station = open_station(stations.depot())
    orders.record_observation(station, crew.dispatcher, {"tracks": {"П": [stations.train()]}})
    return station


@pytest.fixture
def south(station, crew):
    """A second station like `working`, with the same staff. The colleague directs there."""
    south = Station.objects.create(code="south", name="Южное")
    south.staff.set(station.staff.all())
    acts.submit_act(south, crew.chief, acts.draft_act(south, crew.chief, stations.depot()).version)
    acts.approve_act(south, crew.admin, 1, {})
    orders.take_post(south, crew.colleague, {"post": "ЭЦ"})
    seen = {"points": stations.normal_positions(stations.depot()), "tracks": {"П": [stations.train()]}}
    orders.record_observation(south, crew.colleague, seen)
    return south


@pytest.fixture
def client_of():
    """A signed-in test client that asks for English."""

    def client_of(person, language="en"):
        client = Client(headers={"Accept-Language": language})
        client.force_login(person)
        return client

    return client_of


@pytest.fixture
def shift():
    """`stations.equipped()` on paper, in English, with train 0101 on track П."""
    shift = Shift(stations.equipped())
    shift.place({"П": [stations.train()]})
    return shift
