"""Every route, as every role, as someone from another station and as a stranger."""

import re

import pytest
from django.db import connection
from django.template.backends.django import Template

from tests.security.who_may import ANYONE, WHO_MAY
from tests.security.world import routes, undone

POLICY = (
    "default-src 'self'; img-src 'self' data:; object-src 'none'; "
    "base-uri 'none'; form-action 'self'; frame-ancestors 'none'"
)
INLINE = re.compile(
    r"""<style|<script(?![^>]*(\ssrc=|type="application/json"))|<[^<>]*\s(on[a-z]+|style|hx-on[\w:-]*)=["']"""
    r"""|="javascript:|<(script|link|img)[^>]*="(https?:)?//"""
)
# Pages with several buttons must be told which was pressed.
BUTTONS = "do=seal-item&step=return"
RARE = ("PUT", "PATCH", "DELETE")


def gets_in(response):
    return response.status_code not in (401, 403, 404, 405) and not re.match(
        r"/sign-in/\?next=", response.get("Location", "")
    )


def ask(client, method, address):
    """The answer, and whether anything was written. All is undone afterwards."""
    kind, body = (
        ("application/json", "") if address.startswith("/api/") else ("application/x-www-form-urlencoded", BUTTONS)
    )
    cookies, verbs = {name: cookie.value for name, cookie in client.cookies.items()}, set()

    def note(execute, sql, *rest):
        verbs.add(sql.split()[0])
        return execute(sql, *rest)

    with undone(), connection.execute_wrapper(note):
        response = client.generic(method, address, body, kind)
    client.cookies.load(cookies)
    return response, bool(verbs & {"INSERT", "UPDATE", "DELETE"})


def test_every_route_is_in_the_table():
    assert set(routes()) == set(WHO_MAY)


def door_faults(clients, route, view, address):
    (readers, writers), call = WHO_MAY[route], getattr(view, "cls", None)
    for method in ("GET", "POST", *RARE):
        allowed = readers if method == "GET" else writers
        is_used = allowed is not None and (hasattr(call, method.lower()) if call else method not in RARE)
        # No role has a use for the other methods, so two of the mightiest stand for all.
        asked = clients if is_used else ("stranger", "outsider", "admin") if method == "POST" else ("outsider", "admin")
        admitted = set()
        for who in asked:
            response, wrote = ask(clients[who][bool(call)], method, address)
            if gets_in(response):
                admitted.add(who)
            if wrote and not is_used:
                yield f"{method} {route} writes for {who}"
        if not is_used:
            # A page may answer such a method as it would a read.
            allowed = set() if call else admitted & (readers or set())
        if admitted != allowed:
            yield f"{method} {route} admits {sorted(admitted - allowed)}, bars {sorted(allowed - admitted)}"


@pytest.mark.slow
def test_each_route_admits_those_it_should_and_nobody_else(world, monkeypatch):
    # Only the status matters here, and drawing would take most of the time.
    monkeypatch.setattr(Template, "render", lambda *_, **__: "")
    monkeypatch.setattr("operations.printing.press.typeset", lambda _: b"%PDF")
    clients = {who: (world.browser(who), world.program(who)) for who in sorted(ANYONE)}
    faults = [
        fault for route, view in routes().items() for fault in door_faults(clients, route, view, world.address(route))
    ]
    assert not faults, "\n".join(faults)


@pytest.mark.slow
def test_every_page_has_the_strict_policy_and_stays_out_of_caches(world):
    clients = {
        who: world.browser(who)
        for who in ("stranger", "dispatcher", "driver", "station_chief", "admin", "signal_engineer")
    }
    faults = []
    for route, view in routes().items():
        reader = next((who for who in clients if who in (WHO_MAY[route][0] or ())), "stranger")
        if not hasattr(view, "cls") and not route.endswith(("pdf/", "amendments/", "schema/")):
            faults += [f"{route}: {fault}" for fault in unsafe(clients[reader].get(world.address(route)))]
    assert not faults, "\n".join(faults)


def unsafe(response):
    if response.get("Content-Security-Policy") != POLICY:
        yield f"the policy is {response.get('Content-Security-Policy')}"
    if "no-store" not in response.get("Cache-Control", ""):
        yield "may be cached"
    if response.get("Content-Type", "").startswith("text/html") and (found := INLINE.search(response.text)):
        yield f"the policy would block {found[0]}"
