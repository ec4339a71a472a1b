"""The other tests lean on the judge, so it has to catch each kind of breach."""

import pytest

from tests.night.judge import Breach, Ground, at, clock, judge
from tests.night.nights import dead_ends, plain_night

ACT = dead_ends(2, 2)
GROUND = Ground(ACT)
NIGHT = plain_night(ACT, [("A", "22:00"), ("B", "22:10")], [("1", "29:00", "B")])
WASH = {"jobs": [{"train": "A", "job": "wash", "minutes": 5}], "facilities": [{"job": "wash", "tracks": ["2"]}]}


def move(train, origin, target, start, seconds=300, **more):
    tracks = next(tracks for tracks in GROUND.runs_from(origin) if tracks[-1] == target)
    return {"train": train, "tracks": list(tracks), "start": start, "end": clock(at(start) + seconds), **more}


A_IN, B_IN, B_OUT = (
    move("A", "IN", "1.2", "22:00"),
    move("B", "IN", "1", "22:10"),
    move("B", "1", "OUT", "28:55", duty="1"),
)


def test_it_counts_moves_and_delay():
    plan = {"moves": [A_IN, move("B", "IN", "1", "22:11"), move("B", "1", "OUT", "28:57", duty="1")]}
    assert judge(ACT, NIGHT, plan) == (3, 120, 60, 120)


@pytest.mark.parametrize(
    ("breach", "moves", "changes"),
    [
        ("is no move", [A_IN | {"tracks": ["IN", "1"]}], {}),
        ("too fast", [move("A", "IN", "1.2", "22:00", 60)], {}),
        ("meets another", [move("A", "IN", "1.2", "22:00", 601), B_IN], {}),
        ("out of turn", [B_IN], {}),
        ("runs through stock", [move("A", "IN", "1", "22:00"), move("B", "IN", "1.2", "22:10")], {}),
        ("no room", [move("A", "IN", "1", "22:00"), B_IN], {}),
        ("too soon", [A_IN, move("A", "1.2", "NECK", "22:06")], {}),
        ("exit signal", [A_IN, move("A", "1.2", "OUT", "23:00")], {}),
        ("wrong train", [A_IN, move("A", "1.2", "OUT", "28:55", duty="1")], {}),
        ("left out", [A_IN, B_IN], {}),
        ("early", [A_IN, B_IN, move("B", "1", "OUT", "28:54", duty="1")], {}),
        ("left standing", [move("A", "IN", "WASH", "22:00"), B_IN, B_OUT], {}),
        ("uses a closed", [A_IN], {"closed": [{"track": "1", "from": "22:04", "until": "22:06"}]}),
        ("is on a closed", [A_IN, B_IN, B_OUT], {"closed": [{"track": "1", "from": "24:00", "until": "25:00"}]}),
        ("not done", [A_IN, B_IN, B_OUT], WASH),
        (
            "shut in",
            [move("A", "IN", "1", "22:00"), B_IN, move("A", "1", "NECK", "23:00")],
            {"trains": [{"id": name, "length_m": 78} for name in "AB"]},
        ),
    ],
)
def test_it_catches(breach, moves, changes):
    with pytest.raises(Breach, match=breach):
        judge(ACT, NIGHT | changes, {"moves": moves})


@pytest.mark.parametrize(("road", "end", "breach"), [("1.2", "23:05", "elsewhere"), ("2", "23:04", "too short")])
def test_it_catches_a_job_that_is_not_done_properly(road, end, breach):
    plan = {
        "moves": [move("A", "IN", road, "22:00"), B_IN, B_OUT],
        "jobs": [{"train": "A", "job": "wash", "start": "23:00", "end": end}],
    }
    with pytest.raises(Breach, match=breach):
        judge(ACT, NIGHT | WASH, plan)
