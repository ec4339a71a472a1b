"""A station chief's lists, unedited, through `depot convert` and through the pages."""

import json

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import call_command

from operations.acts.services import draft_act
from operations.people.models import Staff
from operations.rules.act.parts import empty_act
from tests import stations
from tests.imports.pages import answer, questions, said, take
from tests.servers import ROOT

pytest_plugins = ["tests.conftest"]

BINDER = ROOT.parent / "shared" / "binder"
START, INTO = "/stations/north/acts/import/", "/stations/north/acts/1/import/"
RIGHT = {
    "points.xlsx": (
        "points",
        {
            "paired_with": ["3", "1", *[None] * 8],
            "turnout": ["1/9"] * 3 + ["1/5"] * 7,
            "operators": [None] * 7 + [["pointsman", "driver"]] * 3,
            "normal": ["plus", "plus", None, *["plus"] * 7],
        },
    ),
    "tracks.xls": (
        "tracks",
        {
            "length_m": [171.5, 172.5, 173.5, 174.5, 165, 165, 165, 165, 47],
            "extent": [f"от стр. {point} до упора" for point in (7, 9, 11, 13, 15, 17, 19, 19, 5)],
            "capacity_cars": [8] * 8 + [None],
            "contact_rail": ["fitted"] * 4 + ["none"] * 5,
        },
    ),
    "signals.docx": (
        "signals",
        {"track": ["СВ1", "СВ2", "1", "2", "3", "4"], "facing": ["в депо", "на линию", *["на выход"] * 4]},
    ),
    "staff.ods": (
        "staff",
        {
            "login": [f"0123{digit}" for digit in range(4, 9)],
            "roles": [[role] for role in ("post_officer", "driver", "pointsman", "station_officer", "signal_engineer")],
        },
    ),
    "signal-tracks.csv": ("signals", {"track": ["5", "6", "7"]}),
    "signature.csv": ("signals", {"id": ["М5"]}),
    "two-lengths.csv": ("tracks", {"length_m": [180]}),
    "bare-length.csv": ("tracks", {"length_m": [211]}),
    "purposes.csv": ("tracks", {"kind": ["park", "other", "depot", "other"]}),
    "pair.csv": ("points", {"normal": ["minus", "minus"]}),
    "key-place.csv": ("points", {"lock": ["padlock"] * 3}),
}
WARNED = {"bare-length.csv": "may be the full length", "pair.csv": "one point or several"}


def columns(elements, wanted):
    return {field: [element.get(field) for element in elements] for field in wanted}


def preview(client, address, *names):
    return client.post(address, {"file": [SimpleUploadedFile(name, (BINDER / name).read_bytes()) for name in names]})


@pytest.fixture
def chief(crew, client_of):
    return client_of(crew.chief, "en")


@pytest.fixture
def drafted(station, crew):
    return lambda content=None: draft_act(station, crew.chief, content) if content else station.acts.get().content


def test_every_file_has_a_right_result():
    assert {file.name for file in BINDER.iterdir()} - {"README.md"} == set(RIGHT)


@pytest.mark.parametrize("name", RIGHT)
def test_the_command_gives_the_right_result(name, capsys):
    part, wanted = RIGHT[name]
    call_command("convert", BINDER / name, "--list", part)
    printed = capsys.readouterr()
    assert columns(json.loads(printed.out), wanted) == wanted
    assert WARNED.get(name, "") in printed.err
    assert "у ДСЦП" not in [element.get("key") for element in json.loads(printed.out)]


@pytest.mark.parametrize("name", ["signal-tracks.csv", "signature.csv", "purposes.csv"])
def test_a_small_file_starts_a_draft(name, chief, drafted):
    part, wanted = RIGHT[name]
    take(chief, START, preview(chief, START, name))
    assert columns(drafted()[part], wanted) == wanted


def test_the_whole_binder_starts_a_draft_with_no_answer_needed(chief, drafted):
    names = ("points.xlsx", "tracks.xls", "signals.docx")
    page = preview(chief, START, *names, "staff.ods")
    assert "This is a list of staff" in said(page)
    take(chief, START, page)
    for part, wanted in map(RIGHT.get, names):
        assert columns(drafted()[part], wanted) == wanted
    assert [point.get("post") for point in drafted()["points"]] == ["1"] * 7 + [None] * 3
    assert drafted()["points"][2]["normal_leads_to"] == "в предохранительный тупик"
    assert [guess["what"] for guess in drafted()["guesses"]] == ["direction"] * 6


def test_the_staff_are_added(station, crew, client_of):
    admin, address = client_of(crew.admin, "en"), "/import/staff/"
    page = answer(admin, address, preview(admin, address, "staff.ods"), {"Which station": "north"})
    take(admin, address, page)
    people = Staff.objects.filter(name__startswith="Работник", stations=station).order_by("login")
    wanted = RIGHT["staff.ods"][1]
    assert columns(people.values(), wanted) == wanted


def test_only_a_bare_length_is_doubted(chief, drafted):
    drafted(stations.act([stations.track("1", "boundary", "buffer", 170)], []))
    assert "may be the full length, and it replaces the useful length of 170 m" in said(
        preview(chief, INTO, "bare-length.csv")
    )
    page = preview(chief, INTO, "two-lengths.csv")
    assert "may be" not in said(page)
    take(chief, INTO, page)
    assert drafted()["tracks"][0]["length_m"] == 180


def test_a_pair_is_the_drafts_two_points_or_a_question(chief, drafted):
    page = preview(chief, START, "pair.csv")
    assert (page.status_code, any("“1/3”" in prompt for prompt in questions(page))) == (400, True)
    drafted(stations.depot())
    take(chief, INTO, preview(chief, INTO, "pair.csv"))
    normal = {point["id"]: point.get("normal") for point in drafted()["points"]}
    assert (len(normal), [normal[name] for name in "135"]) == (len(stations.depot()["points"]), ["minus"] * 3)


def test_a_place_is_where_a_key_is_kept(chief, drafted):
    drafted(empty_act("Act", "ru"))
    take(chief, INTO, preview(chief, INTO, "key-place.csv"))
    assert [point.get("key") for point in drafted()["points"]] == ["15", None, "21"]
    assert drafted()["keys"] == [{"id": "15", "kept_at": "у ДСЦП"}, {"id": "21"}]
