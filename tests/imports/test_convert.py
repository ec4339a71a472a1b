import json
import re
from pathlib import Path

import pytest
from django.core.management import execute_from_command_line

from operations.imports.workbook import act_workbook
from tests import stations
from tests.imports.files import SIDING

SAMPLES = Path(__file__).resolve().parents[3] / "shared" / "tables"


@pytest.fixture
def convert(tmp_path, capsys):
    def convert(data, *options):
        (file := tmp_path / "file").write_bytes(data)
        execute_from_command_line(["depot", "convert", str(file), *options])
        printed = capsys.readouterr()
        return json.loads(printed.out), printed.err

    return convert


@pytest.mark.skipif(not SAMPLES.is_dir(), reason="The sample tables are absent.")
def test_every_sample_table_gives_the_expected_list(convert):
    expected = SAMPLES / "expected.json"
    for file in set(SAMPLES.iterdir()) - {expected}:
        assert convert(file.read_bytes(), "--list", "points") == (json.loads(expected.read_text()), ""), file.name


def test_a_workbook_gives_its_act_and_findings(convert):
    content = stations.depot(shunting_post="nowhere")
    printed, findings = convert(act_workbook(content, "ru"))
    assert printed == content
    assert "nowhere" in findings


@pytest.mark.parametrize("box", [["--bbox", "-0.1,51,0.1,52"], ["--bbox=-0.1,51,0.1,52"]])
def test_a_box_may_start_west_of_greenwich(convert, box):
    assert len(convert(SIDING, *box)[0]["tracks"]) == 1


def test_a_missing_length_and_an_odd_kind_are_pointed_out(convert):
    assert "Row 2, column B" in convert(b"id,length_m\n1,NaN\n", "--list", "tracks")[1]
    assert "kept as written" in convert(b"id,end,kind\nM1,a,dwarf\n", "--list", "signals")[1]


def test_a_bad_cell_gives_a_message_and_no_list(convert, capsys):
    with pytest.raises(SystemExit, match="1"):
        convert(b"id,control\n1,hand\n2,steam\n", "--list", "points")
    printed = capsys.readouterr()
    assert not printed.out
    assert "Row 3, column B (control), value “steam”" in printed.err


def test_tram_tracks_are_taken_on_request(convert):
    assert len(convert(re.sub(rb'v="(subway|rail)"', b'v="tram"', SIDING), "--tram")[0]["tracks"]) == 1
