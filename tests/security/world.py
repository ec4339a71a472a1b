"""The demo with one of everything that an address can name, and every route of the URL configuration."""

import re
from contextlib import contextmanager
from dataclasses import dataclass

import pytest
from django.db import transaction
from django.test import Client
from django.urls import get_resolver
from django.utils.timezone import now

from operations.acts.attachments import store_attachment
from operations.acts.commands import look
from operations.acts.services import draft_act
from operations.demo.services import load_demo
from operations.history.services import enter_late_order
from operations.journal.models import Entry
from operations.night.models import FleetTrain, NightPlan
from operations.orders.models import OrderRecord
from operations.people import services
from operations.people.models import Staff, Station
from operations.printing.register import certify_copy, copies_of
from operations.routes.approval import draw_up_table
from operations.rules.roles import NETWORK_WIDE, Role

S = "/stations/<code>/"


def routes(patterns=None, prefix="/"):
    """{address with bare <names>: view}"""
    found = {}
    for entry in get_resolver().url_patterns if patterns is None else patterns:
        route = prefix + re.sub(r"<\w+:", "<", str(entry.pattern))
        found |= routes(entry.url_patterns, route) if hasattr(entry, "url_patterns") else {route: entry.callback}
    return found


@contextmanager
def undone():
    with transaction.atomic():
        yield
        transaction.set_rollback(True)


@dataclass
class World:
    station: Station
    people: dict
    names: dict
    records: dict

    def address(self, route):
        names = self.names | {"key": self.names["drill" if "practice" in route else "exercise"]}
        names |= next((own for part, own in self.records.items() if f"/{part}/<" in route), {})
        query = "?kind=equipment&item=Б1" if route.endswith("/item/") else ""
        return re.sub(r"<(\w+)>", lambda match: str(names[match[1]]), route).replace("^", "") + query

    def browser(self, who):
        client = Client()
        if who in self.people:
            client.force_login(self.people[who])
        return client

    def program(self, who):
        if who not in self.people:
            return Client()
        return Client(headers={"Authorization": f"Bearer {services.issue_token(self.people[who])[1]}"})


@pytest.fixture
def world(db, tmp_path):
    load_demo(tmp_path / "accounts.json")
    station = Station.objects.get(code="depot")
    people = {role.value: Staff.objects.get(login=role) for role in Role}
    local = [role for role in Role if role not in NETWORK_WIDE]
    people["outsider"] = services.create_staff("outsider", "Outsider", local, ["terminus"])
    chief, version = people["station_chief"], station.acts.get(status="in_force").version
    if not copies_of(station).exists():
        certify_copy(station, chief, {"kind": "act", "kept_at": "Пост"})
    draw_up_table(station, people["signal_engineer"], {"version": version})
    driver = Client()
    driver.force_login(people["driver"])
    names = {
        "code": station.code,
        "version": version,
        "login": "driver2",
        "token_id": Staff.objects.get(login="driver2").tokens.get().pk,
        "sha256": store_attachment(station, chief, b"%PDF-1.7\n"),
        "order": OrderRecord.objects.filter(station=station, recipient="driver").latest("seq").pk,
        "seq": Entry.objects.filter(station=station, kind="order.issued").latest("seq").seq,
        "exercise": driver.get("/stations/depot/training/").url.split("/")[-2],
        "drill": driver.post("/stations/depot/practice/", {"book": "ru"}).url.split("/")[2],
        "number": 1,
        "alarm": 1,
        "date": "2030-01-31",
        "train": FleetTrain.objects.create(number="Ф1", key="Ф1", length_m=100).pk,
        "name": "points",
        "action": "take-post",
    }
    state = look(station).state
    late = {"given_at": now(), "given_by": "dispatcher", "to": "driver", "channel": "radio", "text": "Стоять"}
    appendices = [{"id": "1", "title": "Схема", "sha256": names["sha256"]}]
    draft = draft_act(station, chief, station.acts.get(version=version).content | {"appendices": appendices})
    plan = NightPlan.objects.filter(sheet__station=station).earliest("pk")
    records = {
        "plans": {"date": plan.sheet.date, "number": plan.pk, "paper": "stabling", "form": "xlsx"},
        "appendices": {"version": draft.version},
        "sites": {"number": min(state.sites)},
        "restrictions": {"number": min(state.restrictions)},
        "late-orders": {"seq": enter_late_order(station, people["dispatcher"], late | {"outcome": "done"}).seq},
    }
    return World(station, people, names, records)
