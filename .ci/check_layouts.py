"""The shared layouts through the real commands, and running through on the shared stations and maps."""

import json
from functools import cache
from itertools import pairwise

import pytest

from operations.imports.osm import read_osm
from operations.rules.routes.generate import route_table
from tests.layouts import layout_of
from tests.route_layouts import consecutive
from tests.servers import ROOT, depot

SHARED = ROOT.parent / "shared"
MAPS = ["Helsinki.osm.pbf", "da_hbf.osm", "london-northern-line.osm.pbf"]
STATIONS = ["binckhorst.json", "depot.json", "london-road.json", "terminus.json", "waterloo-city.json", "yard.json"]


def routes(answer):
    return {route["id"]: route for route in answer["results"]}


def run_through(answer, *names):
    return all(other not in routes(answer)[one]["conflicts"] for one, other in pairwise(names))


def signals(act):
    return [signal["id"] for signal in act["signals"]]


def told(act, what):
    return " ".join(guess.get("detail", "") for guess in act["guesses"] if guess["what"] == what)


RIGHT = {
    "balloon-signal.act.json": lambda table: (
        run_through(table, "A-B", "B-D", "D-[IN]") and "2" not in routes(table)["D-[IN]"]["flank"]
    ),
    "through-run.act.json": lambda table: run_through(table, "A-B", "B-[E]") and not table["findings"],
    "flank-open.act.json": lambda table: any(
        (one["rule"], one["element"]) == ("flank-open", "V") and "A-[E]" in one["message"] for one in table["findings"]
    ),
    "tiny-signal-at-switch.osm": lambda act: signals(act) == ["M1"] and len(act["tracks"]) == 3,
    "signal-at-buffer.osm": lambda act: signals(act) == ["M9"] and act["tracks"][0]["b"] == "buffer",
    "signal-where-ways-meet-head-on.osm": lambda act: "N1" in told(act, "signal-unclear"),
    "light-rail-depot-beside-line.osm": lambda act: len(act["points"]) == 1 and len(act["tracks"]) == 4,
    "derailer.osm": lambda act: "SB1" in told(act, "derailer"),
    "turntable-node.osm": lambda act: told(act, "turntable") and not act["points"] and len(act["tracks"]) == 7,
    "gap-10cm.osm": lambda act: told(act, "joined") and len(act["tracks"]) == 1,
    "stub-behind-buffer.osm": lambda act: len(act["tracks"]) == 3,
}


@pytest.mark.parametrize("file", sorted((SHARED / "layouts").glob("*.[ao]*")), ids=lambda file: file.name)
def test_a_layout_gives_its_right_result(file):
    done = depot("convert" if file.suffix == ".osm" else "routes", file)
    assert done.returncode == 0, done.stderr
    assert "error:" not in done.stderr
    assert RIGHT[file.name](json.loads(done.stdout))


def test_no_layout_is_missing():
    assert all((SHARED / "layouts" / name).is_file() for name in RIGHT)


@cache
def act_of(name):
    if name in MAPS:
        return read_osm((SHARED / "data" / name).read_bytes(), name=name, bbox=None, language="en")
    return json.loads((SHARED / "stations" / name).read_bytes())


def signalled(act, ends):
    """Most of these have few signals or none, so one is put at these ends of every road."""
    taken = {(signal["track"], signal["end"]) for signal in act.get("signals", [])}
    more = [
        {"id": f"Z{number}{end}", "track": track["id"], "end": end, "kind": "shunting"}
        for number, track in enumerate(act["tracks"])
        for end in ends
        if not track.get("link") and ":" in track[end] and (track["id"], end) not in taken
    ]
    return act | {"signals": [*act.get("signals", []), *more]}


@pytest.mark.parametrize("ends", ["", "a", "b", "ab"])
@pytest.mark.parametrize("name", STATIONS + MAPS)
def test_consecutive_routes_conflict_only_where_signals_are_lacking_and_a_finding_says_so(name, ends):
    table = route_table(layout_of(signalled(act_of(name), ends)))
    blocked = {second.from_signal for first, second in consecutive(table) if second.id in first.conflicts}
    assert blocked <= {finding.element for finding in table.findings if finding.rule == "no-run-through"}
    assert not blocked or ends in ("a", "b")
