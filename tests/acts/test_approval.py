import re
from datetime import UTC, datetime, timedelta

import pytest
from django.utils import timezone

from operations.acts import services
from operations.acts.layouts import fingerprint_of
from operations.acts.models import ActVersion
from operations.journal import clock
from operations.rules.errors import Refused
from tests.rules.act.test_comparison import full
from tests.stations import depot, edited

ACTS = "/stations/north/acts/"
CALLS = "/api/v1" + ACTS
LOCKED = edited(depot(name="Second"), "points", "3", lock="padlock", key="К5")


@pytest.fixture
def submit(station, crew):
    def submit(content):
        return services.submit_act(station, crew.chief, services.draft_act(station, crew.chief, content).version)

    return submit


def test_the_page_shows_every_part_of_the_act(station, crew, client_of):
    content = full()
    prose = ("exit_procedure", "shunting_duties", "leader_notice", "safety_measures", "credit")
    content |= {name: f"<{name}>" for name in prose}
    services.draft_act(station, crew.chief, content)
    page = client_of(crew.driver).get(ACTS + "1/").text
    facts = (
        "Up to М2",
        "hand lamp",
        "Officer",
        "a.pdf",
        "Slowly",
        "Both ends",
        ">1.5 (falling towards ",
        ">Sign<",
        ">Track<",
        ">lit<",
    )
    assert [fact for fact in (*facts, *(f"&lt;{name}&gt;" for name in prose)) if fact not in page] == []


def test_the_admin_sees_safety_first_with_both_plans_and_the_words_that_changed(enact, submit, crew, client_of):
    enact(depot(exit_procedure="Move at 10 km/h"))
    submit(LOCKED | {"signals": LOCKED["signals"][:2], "exit_procedure": "Move at <15> km/h"})
    page = client_of(crew.admin).get(ACTS + "2/")
    assert page.text.index("Point 3: latch → padlock") < page.text.index("Title of the act")
    assert "<del> 10</del><ins> &lt;15&gt;</ins>" in page.text
    assert "mark-removed" in page.context["difference"].old_plan
    assert "mark-changed" in page.context["difference"].new_plan


def test_comments_on_changes_reach_the_chief_and_survive_a_bad_form(enact, submit, crew, client_of):
    enact(depot())
    submit(LOCKED)
    admin = client_of(crew.admin)
    box = re.search(r'name="(comment-\w+)"', admin.get(ACTS + "2/").text)[1]
    for reason, complaint in ("", "required"), ("x" * 1990, "too long"):
        page = admin.post(ACTS + "2/", {"step": "return", "reason": reason, box: "Whose key?"})
        assert (page.status_code, complaint in page.text, "Whose key?</textarea>" in page.text) == (400, True, True)
    admin.post(ACTS + "2/", {"step": "return", "reason": "See below", box: "Whose key?"})
    assert re.fullmatch(
        r"See below\n• Стрелка.*3: .* → .* — Whose key\?", ActVersion.objects.get(version=2).return_reason
    )
    assert all("Whose key?" in client_of(crew.chief).get(url).text for url in (ACTS, ACTS + "2/"))


def test_nobody_approves_a_text_that_changed_while_they_read(submit, station, crew, client_of):
    read = submit(depot())
    services.return_act(station, crew.admin, 1, {"reason": "Again"})
    services.save_draft(station, crew.chief, 1, LOCKED, read.revision)
    services.submit_act(station, crew.chief, 1)
    page = client_of(crew.admin).post(ACTS + "1/", {"step": "approve", "fingerprint": read.fingerprint})
    assert (page.status_code, ActVersion.objects.get().status) == (409, "submitted")
    with pytest.raises(Refused) as refusal:
        services.approve_act(station, crew.admin, 1, {"fingerprint": read.fingerprint})
    assert list(refusal.value.rules) == ["edit-stale"]
    assert services.approve_act(station, crew.admin, 1, {"fingerprint": fingerprint_of(LOCKED)}).status == "in_force"


def test_a_waiting_version_that_would_be_undone_is_named(enact, submit, crew, client_of):
    enact(depot())
    enact(LOCKED, effective_from=(timezone.now() + timedelta(1)).isoformat())
    submit(edited(depot(), "tracks", "4", length_m=150))
    warning = client_of(crew.admin).get(ACTS + "3/").text.partition('id="rivals"')[2].partition("<h2>")[0]
    loses, _, undoes = warning.partition("version 2 would undo")
    assert "Point 3: latch → padlock" in loses
    assert "200 → 150" in undoes


def test_any_two_versions_are_compared(enact, crew, client_of):
    for content in depot(), LOCKED, LOCKED | {"name": "Third"}:
        enact(content)
    client = client_of(crew.driver)
    assert [client.get(f"{CALLS}{n}/changes/").json()["from_version"] for n in (1, 2, 3)] == [None, 1, 2]
    assert client.get(CALLS + "1/changes/?from=3").json()["changes"][0]["text"] == "Point 3: padlock → latch"
    assert "Point 3: latch → padlock" in client.get(ACTS + "3/changes/?from=1").text
    assert "No version was in force" in client.get(ACTS + "1/changes/").text
    for bad in "9", "x", "9" * 5000:
        assert {client.get(f"{root}3/changes/?from={bad}").status_code for root in (ACTS, CALLS)} == {400}
    assert {client_of(crew.outsider).get(f"{root}3/changes/").status_code for root in (ACTS, CALLS)} == {404}


def test_the_act_in_force_at_a_past_moment_is_found(enact, crew, client_of):
    for day, content in (1, depot()), (10, LOCKED):
        with clock.stopped_at(datetime(2020, 3, day, 9, tzinfo=UTC)):
            enact(content)
    client = client_of(crew.inspector)
    for time, version in ("2020-03-10T11:59", 1), ("2020-03-10T12:00", 2):
        assert client.get(ACTS + "at/", {"time": time}).url == f"{ACTS}{version}/"
        assert client.get(f"{CALLS}at/?time={time}:00+03:00").json()["version"] == version
    assert client.get(CALLS + "at/?time=2020-01-01T00:00:00Z").status_code == 404
    for time in "", "soon", "2020-03-10T12:00", "2999-01-01T00:00:00Z":
        assert client.get(CALLS + "at/", {"time": time}).json()["errors"][0]["field"] == "time"
    for time in "", "soon", "2020-01-01T00:00", "2999-01-01T00:00", "0001-01-01T00:00":
        assert client.get(ACTS + "at/", {"time": time}).status_code == 400


@pytest.mark.parametrize(
    ("status", "step"),
    [
        (None, "Draw up the station"),
        ("draft", "Finish version 1"),
        ("submitted", "Version 1 awaits approval"),
        ("approved", "Version 1 is approved"),
        ("in_force", "Has something changed"),
    ],
)
def test_the_chief_is_told_the_next_step(version_in, crew, client_of, status, step):
    if status:
        version_in(status)
    assert step in client_of(crew.chief).get(ACTS).text
    assert step not in client_of(crew.driver).get(ACTS).text
