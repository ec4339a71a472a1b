import io
import json
import zipfile
from datetime import date

import pytest
from django.core.management import CommandError, call_command

from operations.imports import gtfs
from operations.rules.errors import Malformed
from tests.imports.feeds import FEED, feed

MONDAY = date(2030, 1, 7)
WEEKDAY = [{"duty": "1", "out": "05:30:00", "in": "24:40:00"}, {"duty": "2", "in": "23:20:00"}]


def blocks(data, day=MONDAY, stop="D"):
    return [block.as_json() for block in gtfs.Feed(data).blocks(stop, day)]


@pytest.mark.parametrize("packing", [{}, {"folder": "gtfs/"}, {"encoding": "utf-8-sig"}])
def test_blocks_begin_and_end_at_the_stations_platforms(packing):
    assert blocks(feed(**packing)) == WEEKDAY


def test_a_platform_counts_alone():
    assert blocks(feed(), stop="D1") == [{"duty": "1", "out": "05:30:00"}]


def test_the_calendar_and_its_exceptions_choose_the_day():
    holiday = "service_id,date,exception_type\nWK,20300107,2\nSU,20300107,1\n"
    sunday = [{"duty": "1", "out": "07:00:00"}]
    assert blocks(feed(), date(2030, 1, 6)) == blocks(feed(calendar_dates=holiday)) == sunday
    assert blocks(feed(calendar=None, calendar_dates=holiday)) == sunday
    assert blocks(feed(calendar_dates=holiday), date(2030, 1, 8)) == WEEKDAY
    assert blocks(feed(), date(2031, 1, 6)) == []


def test_a_trip_with_no_block_is_left_out_aloud():
    loose = gtfs.Feed(feed(trips=FEED["trips"].replace("c,WK,2", "c,WK,")))
    assert [block.duty for block in loose.blocks("D", MONDAY)] == ["1"]
    assert "no block_id" in loose.notes[0].say("en")


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"stop_id\n", "ZIP"),
        (feed(stop_times=None), "no stop_times.txt"),
        (feed(calendar=None), "no calendar.txt"),
        (feed(frequencies="trip_id,headway_secs\nb,600\n"), "Trip b is given by its headway"),
        (feed(trips="trip_id,service_id\na,WK\n"), "no block_id"),
        (feed(trips="trip,service_id\na,WK\n"), "no column trip_id"),
        (feed(stop_times=FEED["stop_times"].replace("5:30:00", "half past")), "line 4: “half past”"),
        (feed(stops="stop_id,stop_name\nX,Depot Road\n"), r"X \(Depot Road\)"),
        (feed(encoding="cp1251"), "UTF-8"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_feed_is_refused_with_its_cause(data, cause):
    with pytest.raises(Malformed, match=cause):
        blocks(data)


def test_a_feed_that_unpacks_past_the_limit_is_refused_unread(monkeypatch):
    monkeypatch.setattr(gtfs, "MOST_UNPACKED_MEGABYTES", 1)
    data = feed(stop_times=FEED["stop_times"] + "\n" * 2**20)
    assert len(data) < zipfile.ZipFile(io.BytesIO(data)).getinfo("stop_times.txt").file_size / 100
    with pytest.raises(Malformed, match="more than 1 MB"):
        blocks(data)


def test_the_command_prints_the_duties(tmp_path):
    (path := tmp_path / "feed.zip").write_bytes(feed())
    out = io.StringIO()
    call_command("convert", path, "--list", "duties", "--stop", "D", "--date", "2030-01-07", stdout=out)
    assert json.loads(out.getvalue()) == WEEKDAY
    with pytest.raises(CommandError, match="go together"):
        call_command("convert", path, "--list", "duties", "--stop", "D")
    with pytest.raises(CommandError, match="expected a date"):
        call_command("convert", path, "--list", "duties", "--stop", "D", "--date", "7.1.2030")
