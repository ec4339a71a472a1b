import json
import subprocess
import sys

import pytest

from depot import cli
from tests.night.judge import judge
from tests.night.nights import dead_ends, first_in_first_out, plain_night
from tests.servers import ROOT, clean_environment

ACT = dead_ends(4)
NIGHT = plain_night(ACT, [("101", "22:00"), ("102", "22:05:30")], [("01", "29:00", "101")])


@pytest.fixture
def files(tmp_path):
    def files(night, act=ACT):
        for name, content in (("act.json", act), ("night.json", night)):
            (tmp_path / name).write_text(content if isinstance(content, str) else json.dumps(content))
        return [str(tmp_path / "act.json"), str(tmp_path / "night.json")]

    return files


@pytest.fixture
def run(files, monkeypatch, capsys):
    """The exit status, the plan if there is one, and what was said."""

    def run(night, *options, act=ACT):
        monkeypatch.setattr(sys, "argv", ["depot", "plan-night", *files(night, act), "--seconds", "60", *options])
        try:
            status = cli.main() or 0
        except SystemExit as stopped:
            status = stopped.code
        out, err = capsys.readouterr()
        return status, out and json.loads(out), err

    return run


def test_it_prints_a_plan_with_no_database_and_without_loading_django(files, tmp_path):
    script = "import sys; from depot.cli import main; main(); sys.exit('django' in sys.modules)"
    command = [sys.executable, "-c", script, "plan-night", *files(NIGHT), "--seconds", "60"]
    printed = subprocess.check_output(command, cwd=ROOT, env=clean_environment(DEPOT_DATA=str(tmp_path / "data")))
    assert judge(ACT, NIGHT, json.loads(printed)) == (3, 0, 0, 0)
    assert not (tmp_path / "data").exists()


@pytest.mark.parametrize(("language", "cause"), [("en", "6 trains, room for 4.\n"), ("ru", "6 составов")])
def test_the_cause_goes_to_standard_error(run, language, cause):
    status, plan, said = run(first_in_first_out(ACT, 6), "--language", language)
    assert (status, plan, cause in said) == (1, "", True)


@pytest.mark.parametrize(
    "names",
    [(101, 102), (1, "1"), ("01", "1"), ("4A", "4А"), ("a:b", "a_b"), (" x ", "x"), ("x" * 50, "x" * 51), ("№", "#")],
)
def test_names_come_back_as_they_were_written(run, names):
    one, other = names
    night = plain_night(ACT, [(one, "22:00")], [(one, "29:00", one), (other, "29:10", None)], {"2": [other]})
    night["trains"] = [{"id": name, "type": name, "length_m": 155} for name in names]
    night["departures"][1]["type"] = other
    night |= {"jobs": [{"train": one, "job": other, "minutes": 5}], "facilities": [{"job": other, "tracks": ["1"]}]}
    status, plan, said = run(night)
    assert (status, said, judge(ACT, night, plan)) == (0, "", (3, 0, 0, 0))


def test_unknown_fields_are_named_and_ignored(run):
    night = NIGHT | {"note": "x", "trains": [train | {"cars": 8} for train in NIGHT["trains"]]}
    status, plan, said = run(night)
    assert (status, plan) == run(NIGHT)[:2]
    assert [line.split(": ")[1] for line in said.splitlines()] == ["note", "trains.*.cars"]


def test_nulls_fractions_and_a_missing_format_are_taken_as_meant(run):
    night = NIGHT | {
        "order_s": 22.5,
        "reverse_s": 180.0,
        "jobs": [{"train": "101", "job": "look", "minutes": 0}, {"train": "102", "job": "look", "minutes": 0.51}],
        "facilities": [{"job": "look", "tracks": ["1", "2"], "at_once": 1000}],
        "departures": [NIGHT["departures"][0] | {"type": None}],
    }
    del night["format"]
    assert judge(ACT, night, run(night | {"closed": None})[1]) == (3, 0, 0, 0)


def changed(part, **fields):
    return NIGHT | {part: [NIGHT[part][0] | fields, *NIGHT[part][1:]]}


@pytest.mark.parametrize(
    ("night", "complaint"),
    [
        ("{", "night.json: This is not valid JSON: see line 1"),
        ("[]", "night.json: Expected an object."),
        ("", "trains: This field is required."),
        (" " * 6_000_000, "The size limit is 5 MB."),
        (NIGHT | {"format": 2}, "format: Expected one of: 1."),
        (
            NIGHT | {"trains": [{"id": str(n), "length_m": 1} for n in range(201)]},
            "trains: Expected at most 200 items.",
        ),
        (NIGHT | {"arrivals": [{}] * 100_000}, "arrivals: Expected at most 200 items."),
        (NIGHT | {"trains": NIGHT["trains"] * 2}, "trains.2.id: “101” is named twice."),
        (NIGHT | {"standing": {"1": ["101"], "2": ["101"]}}, "standing.2.0: “101” is named twice."),
        (NIGHT | {"standing": {"1": [["101"]]}}, "standing.1.0: Expected text."),
        (NIGHT | {"no_stabling": ["99"]}, "no_stabling.0: "),
        (NIGHT | {"closed": [{"track": "1", "from": "23:00", "until": "01:00"}]}, "closed.0.until: A closure must end"),
        (NIGHT | {"jobs": [{"train": "101", "job": "x", "minutes": 1}] * 5}, "jobs.4: A train can have at most 4"),
        (changed("trains", length_m="155"), "trains.0.length_m: Expected a number."),
        (changed("trains", id=True), "trains.0.id: Expected text."),
        (changed("arrivals", at="22:61"), "arrivals.0.at: Expected a time such as"),
        (changed("arrivals", train=7), "arrivals.0.train: Train 7 is not among"),
        (changed("arrivals", track=1), "arrivals.0.track: Track 1 does not lead out"),
    ],
    ids=lambda value: value[:30].strip() if isinstance(value, str) else "",
)
def test_a_bad_night_is_refused_with_its_field(run, night, complaint):
    status, plan, said = run(night)
    assert (status, plan) == (2, "")
    assert complaint in said


def test_an_act_whose_tracks_do_not_join_up_is_refused(run):
    status, _, said = run(NIGHT, act=ACT | {"tracks": ACT["tracks"][:-1]})
    assert (status, "act.json: point" in said, "no track joins here" in said) == (2, True, True)


@pytest.mark.parametrize("seconds", ["0", "601", "nan", "soon"])
def test_the_time_has_limits(run, seconds):
    status, _, said = run(NIGHT, "--seconds", seconds)
    assert (status, "from 1 to 600" in said) == (2, True)
