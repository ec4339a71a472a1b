"""Nothing that can be typed or sent is a server error."""

import re
from datetime import timedelta, timezone
from html import unescape

import pytest
from django.utils.timezone import now

from operations.console.desk.actions import ACTIONS
from tests.security.who_may import PAGES
from tests.security.world import S, undone

JUNK = ("", "-1", "9" * 5000, "²", "nan", "0001-01-01T00:00+23:00", "<я>'\"{0}%s\r\n:")
FIELD = re.compile(r"<(?:input|select|textarea|button)\b[^>]*>")
WRITERS = ("dispatcher", "driver", "station_chief", "admin", "signal_engineer")
# Buttons of the console come and go with the state, so their fields are named here.
CONSOLE_FIELDS = "order stock to track point position lock post key alarm number length_m secured reason kind item"


def forms_of(page):
    """Each form's method and fields. Buttons and hidden fields keep their values, so junk gets to the right step."""
    found = {}
    for head, body in re.findall(r"<form\b([^>]*)>(.*?)</form>", page.partition("<main")[2], re.DOTALL):
        kept, typed = {}, set()
        for tag in FIELD.findall(body):
            name, value = (re.search(rf'\s{part}="([^"]*)"', tag) for part in ("name", "value"))
            if name and value and ('type="hidden"' in tag or tag.startswith("<button")):
                kept.setdefault(name[1], unescape(value[1]))
            elif name:
                typed.add(name[1])
        kept.pop("csrfmiddlewaretoken", None)
        method = "post" if "post" in head else "get"
        found.setdefault((method, *sorted(kept), *sorted(typed)[:5]), (method, kept, sorted(typed)[:40]))
    return found.values()


def crashes(send, address, fields):
    with undone():
        try:
            status = send(address, fields).status_code
        except Exception as error:
            return [f"{address} {str(fields)[:150]}: {error!r}"[:400]]
    return [f"{address} {str(fields)[:150]}: {status}"] if status >= 500 else []


@pytest.mark.slow
def test_junk_in_any_pages_forms_is_no_server_error(world):
    clients, faults, tried = {who: world.browser(who) for who in WRITERS}, [], 0
    for route, (readers, _) in PAGES.items():
        who = next((who for who in WRITERS if who in (readers or ())), None)
        if who is None or route.endswith(("pdf/", "amendments/", "workbook/", ".zip", "console/", "<code>/")):
            continue
        address = world.address(route)
        for method, kept, typed in forms_of(clients[who].get(address).content.decode(errors="replace")):
            send, tried = getattr(clients[who], method), tried + 1
            for junk in JUNK:
                faults += crashes(send, address, kept | dict.fromkeys(typed or kept, junk))
    assert tried > 30
    assert not faults, "\n".join(faults)


@pytest.mark.slow
def test_junk_sent_to_the_consoles_buttons_is_no_server_error(world, monkeypatch):
    monkeypatch.setattr("operations.console.desk.views.board_of", lambda *_: {})
    monkeypatch.setattr("django.template.backends.django.Template.render", lambda *_, **__: "")
    send, faults = world.browser("dispatcher").post, []
    for action in ACTIONS:
        for junk in JUNK[:4]:
            faults += crashes(send, world.address(f"{S}console/{action}/"), dict.fromkeys(CONSOLE_FIELDS.split(), junk))
    assert not faults, "\n".join(faults)


def test_a_time_with_an_offset_that_postgresql_lacks_is_no_server_error(world):
    admin, station, faults = world.program("admin"), world.address(f"/api/v1{S}"), []
    soon = (now() + timedelta(hours=1)).astimezone(timezone(timedelta(hours=17))).isoformat()
    for moment in (soon, "0448-05-17T10:22:40+17:00", "0001-01-01T00:00:00+23:00", "9999-12-31T23:59:59-23:00"):
        for call in ("history/", "journal/", "acts/at/", "order-book.xlsx"):
            faults += crashes(admin.get, station + call, dict.fromkeys(("at", "since", "until", "time"), moment))
    assert not faults, "\n".join(faults)
    assert admin.post("/api/v1/staff/driver/tokens/", {"expires_at": soon}, "application/json").status_code == 201
