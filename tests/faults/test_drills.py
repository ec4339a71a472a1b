"""The short form of every drill in deploy/drills.py."""

import os
import re
from urllib.parse import urlencode

import pytest

from deploy.drill.ground import DRILLS, SHORT, drill_ground


@pytest.fixture(scope="module")
def ground():
    with drill_ground(SHORT) as ground:
        yield ground


@pytest.mark.parametrize("name", DRILLS)
def test_nothing_is_lost_or_doubled(ground, name):
    if name == "clock" and not ground.clock and not os.environ.get("CI"):
        pytest.skip("The clock drill needs a C compiler")
    outcome = ground.drill(name)
    assert outcome.harm == {}
    assert outcome.steps > outcome.chased > 0


def test_without_the_database_calls_and_pages_say_so(ground):
    served, english = ground.served, {"Accept-Language": "en"}
    form = served.request("GET", "/sign-in/")
    proof = re.search(r'name="csrfmiddlewaretoken" value="(\w+)"', form.body.decode())[1]
    cookies = "; ".join(cookie.partition(";")[0] for cookie in form.headers.get_all("Set-Cookie"))
    typed = urlencode({"csrfmiddlewaretoken": proof, "username": "admin", "password": "any"})
    served.take_down("postgres")
    try:
        call = ground.admin.call("POST", "/stations/", {"code": "late", "name": "Late"}, english)
        page = served.request("GET", "/", headers={"Cookie": f"sessionid={'a' * 32}"})
        headers = english | {"Cookie": cookies, "Content-Type": "application/x-www-form-urlencoded"}
        sent = served.request("POST", "/sign-in/", typed, headers)
    finally:
        served.bring_back("postgres")
        served.await_health()
    assert [(answer.status, answer.headers["Retry-After"]) for answer in (call, page, sent)] == [(503, "3")] * 3
    assert call.headers["Content-Type"] == "application/problem+json"
    assert call.json["detail"].startswith("The database is not answering")
    assert "База данных не отвечает" in page.body.decode()
    assert "may not have been saved" in sent.body.decode()
    assert (page.headers["Refresh"], sent.headers["Refresh"]) == ("3", None)
