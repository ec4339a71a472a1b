"""The production set-up, tried from outside through nginx."""

import json
import re
import runpy
import shutil
import subprocess
import sys
from contextlib import closing
from http.client import HTTPConnection
from pathlib import Path
from urllib.parse import urlencode

import psycopg
import pytest
import redis

from operations.acts import attachments
from operations.imports import limits
from tests import stations
from tests.servers import ROOT, eventually

Production = runpy.run_path(str(Path(__file__).with_name("production.py")))["Production"]
PASSWORD = "a long passphrase for the night"


@pytest.fixture(scope="module")
def site(bundle, installation):
    with Production(bundle, installation) as production:
        try:
            production.start()
            made = production.depot("create-admin", "admin", "--token", "--password-stdin", stdin=PASSWORD)
            production.admin = production.api(made.strip())
            yield production
        finally:
            print(production.logs())


def hire(site, login, role, code):
    person = {"login": login, "name": login, "roles": [role], "stations": [code], "password": PASSWORD}
    site.admin.post("/staff/", person)
    return site.api(site.admin.post(f"/staff/{login}/tokens/")["token"])


def cookies_of(answer):
    cookies = answer.headers.get_all("Set-Cookie")
    assert all("Secure" in cookie for cookie in cookies if cookie.startswith(("sessionid", "csrftoken")))
    return "; ".join(cookie.partition(";")[0] for cookie in cookies)


def sign_in(site, login, **headers):
    page = site.request("GET", "/sign-in/")
    proof = re.search(r'name="csrfmiddlewaretoken" value="(\w+)"', page.body.decode())[1]
    headers |= {"Cookie": cookies_of(page), "Origin": site.url, "Content-Type": "application/x-www-form-urlencoded"}
    form = urlencode({"username": login, "password": PASSWORD, "csrfmiddlewaretoken": proof})
    answer = site.request("POST", "/sign-in/", form, headers)
    assert answer.status == 302
    return {"Cookie": cookies_of(answer)}


def next_entry(stream):
    """The journal number in the next `entry` event. It gives up after some 30 s of heartbeats."""
    for _ in range(50):
        if stream.readline() == b"event: entry\n":
            return json.loads(stream.readline().removeprefix(b"data:"))["seq"]
    raise AssertionError("no entry came")


def test_the_servers_are_the_oldest_we_support_and_the_product_cannot_lift_the_journals_triggers(site):
    with redis.Redis.from_url(site.settings["REDIS_URL"]) as broker:
        assert broker.info()["redis_version"].startswith("7.")
    with psycopg.connect(site.settings["DATABASE_URL"]) as database:
        assert database.info.server_version // 10000 == 15
        with pytest.raises(psycopg.errors.InsufficientPrivilege):
            database.execute("ALTER TABLE journal_entry DISABLE TRIGGER USER")


def test_an_order_reaches_a_page_signed_in_over_tls_while_its_stream_is_open(site):
    act, here = stations.depot(), "/stations/north"
    site.admin.post("/stations/", {"code": "north", "name": "Северное"})
    roles = {"chief": "station_chief", "dispatcher": "dispatcher", "pointsman": "pointsman"}
    chief, dispatcher, pointsman = (hire(site, login, role, "north") for login, role in roles.items())
    version = chief.post(f"{here}/acts/", act)["version"]
    chief.post(f"{here}/acts/{version}/submit/")
    site.admin.post(f"{here}/acts/{version}/approve/")
    for post in act["posts"]:
        (pointsman if post["kind"] == "points" else dispatcher).post(f"{here}/posts/take/", {"post": post["id"]})
    dispatcher.post(f"{here}/observations/", {"points": stations.normal_positions(act)})

    session = sign_in(site, "pointsman")
    with site.connect() as connection:
        connection.request("GET", f"{here}/events/", headers=session | {"Accept-Encoding": "gzip"})
        stream = connection.getresponse()
        assert stream.status == 200
        order = dispatcher.post(f"{here}/orders/", stations.points_order({"3": "minus"}))
        issued = min(one["seq"] for one in chief.get(f"{here}/journal/")["results"] if one["order"] == order["id"])
        # A buffering nginx would hold these few bytes back for minutes, and the read would time out.
        while next_entry(stream) < issued:
            continue
    assert order["id"] in site.request("GET", f"{here}/track/", headers=session).body.decode()


def test_a_client_cannot_name_its_own_address_or_scheme(site):
    sign_in(site, "admin", **{"X-Forwarded-For": "192.0.2.7", "X-Forwarded-Proto": "http"})
    log = (site.folder / "web.log").read_text()
    assert "127.0.0.1" in log
    assert "192.0.2.7" not in log


def test_browsers_get_http_2_and_plain_http_leads_to_https(site):
    curl = ["curl", "--silent", "--noproxy", "*", "--cacert", site.certificate, "--output", "/dev/null"]
    assert site.run([*curl, "--write-out", "%{http_version} %{http_code}", f"{site.url}/sign-in/"]) == "2 200"
    with closing(HTTPConnection("127.0.0.1", site.ports["http"], timeout=60)) as plain:
        plain.request("GET", "/sign-in/")
        assert plain.getresponse().headers["Location"] == "https://127.0.0.1/sign-in/"


def test_nginx_passes_our_largest_file_and_names_the_limit_to_a_larger_one(site):
    largest = max(attachments.MAX_BYTES, limits.MOST_BYTES)
    assert site.request("POST", "/healthz", bytes(largest + 2**16)).status in (403, 405)
    refusal = site.request("POST", "/healthz", headers={"Content-Length": str(largest + 2**21)})
    assert refusal.status == 413
    assert f"{largest // 2**20} MB" in refusal.body.decode()


def test_metrics_are_read_beside_nginx_and_not_through_it(site):
    bearer = {"Authorization": f"Bearer {site.settings['DEPOT_METRICS_TOKEN']}"}
    assert site.request("GET", "/metrics", headers=bearer).status == 403
    with closing(HTTPConnection("127.0.0.1", site.ports["web"], timeout=60)) as direct:
        direct.request("GET", "/metrics", headers=bearer)
        assert 'depot_part_up{part="database"} 1.0' in direct.getresponse().read().decode()


def test_the_conformance_cases_pass_and_the_journals_verify(site):
    suite = ROOT.parent / "shared" / "conformance" / "run"
    print(site.run([sys.executable, suite, site.url, site.admin.token], SSL_CERT_FILE=str(site.certificate)))
    site.depot("verify")


def test_the_backup_unit_leaves_a_backup(site):
    (backups := site.folder / "metro-depot-backups").mkdir()
    site.run_unit("backup")
    (backup,) = backups.iterdir()
    assert backup.stat().st_size > 0


def test_a_stopped_web_server_is_named_and_every_part_logs_json_with_no_secret(site):
    # The broker's loss gives the worker and the scheduler something to say.
    site.parts["redis"].ask_to_stop()
    logs = {part: site.folder / f"{part}.log" for part in ("web", "worker", "scheduler")}
    eventually(lambda: all(log.read_text() for log in logs.values()), "every part to log")
    for part in "web", "scheduler", "worker":
        site.parts[part].ask_to_stop()
        site.parts[part].finish()
    answer = site.request("GET", "/")
    assert (answer.status, answer.headers["Retry-After"]) == (503, "2")
    for part, log in logs.items():
        assert {json.loads(line)["part"] for line in log.read_text().splitlines()} == {part}
    assert all(json.loads(line)["status"] for line in (site.folder / "metro-depot.log").read_text().splitlines())
    everything = "".join(log.read_text() for log in site.folder.glob("*.log"))
    for secret in PASSWORD, site.admin.token, site.settings["DATABASE_URL"], site.settings["DEPOT_METRICS_TOKEN"]:
        assert secret not in everything


def test_systemd_finds_nothing_wrong_with_the_units(bundle, installation, tmp_path):
    units = shutil.copytree(bundle / "deploy/systemd", tmp_path / "units")
    for unit in units.glob("*.service"):
        unit.write_text(unit.read_text().replace("/opt/metro-depot", str(installation)))
    files = [unit for unit in units.iterdir() if unit.is_file()]
    done = subprocess.run(["systemd-analyze", "verify", "--man=no", *files], capture_output=True, text=True)
    # A misspelt key is only a warning, and the machine's own units may draw some too.
    assert (done.returncode, [line for line in done.stderr.splitlines() if "metro-depot" in line]) == (0, [])
