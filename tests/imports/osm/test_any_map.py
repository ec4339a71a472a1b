import json
import random
import re
from contextlib import suppress
from itertools import count
from pathlib import Path

import pytest

from operations.imports.osm import parse_bbox
from operations.imports.osm.files import read_extract
from operations.imports.osm.geometry import Box, turn
from operations.imports.osm.junctions import pieces_of
from operations.imports.osm.network import Network
from operations.rules.act import Act, Port
from operations.rules.act.findings import findings_of
from operations.rules.act.layout import Layout
from operations.rules.errors import Malformed
from tests.imports.osm.maps import BUFFER, SWITCH, degrees, document, elements, sound

SHARED = Path(__file__).parents[4] / "shared"
needs_shared = pytest.mark.skipif(not (SHARED / "data").is_dir(), reason="The shared maps are not here")
NUMBERS = ["", "1", "01", "1;2", "1-2", "L1", "X1", "a:b", "№", "я" * 50, "1.2", "\u2028"]
SIGNAL = {"railway": "signal", "railway:signal:main": "yes", "railway:signal:direction": "forward"}
NODES = [{}, {}, SWITCH, BUFFER, SIGNAL, SWITCH | {"railway:switch": "single_slip", "railway:local_operated": "yes"}]
NODES += [{"railway": "derail"}, {"railway": "turntable"}]
WAYS = [{}, {"service": ""}, {"service": "crossover"}, {"usage": "test", "maxspeed": "60"}, {"usage": "test"}]


def random_parts(chance):
    letters = "abcdefghijklmn"[: chance.randint(2, 14)]
    across = chance.choice([0.02, 4, 60])
    at = {
        letter: (chance.randint(0, 6) * 60 + chance.choice([0, 0, 0.04]), chance.randint(0, 3) * across)
        for letter in letters
    }
    nodes = {letter: chance.choice(NODES) | {"ref": chance.choice(NUMBERS)} for letter in letters}
    ways = [
        (chance.choices(letters + "X", k=chance.randint(0, 5)), chance.choice(WAYS) | {"ref": chance.choice(NUMBERS)})
        for _ in range(chance.randint(1, 12))
    ]
    return list(elements("", ways, nodes, at))


@pytest.mark.parametrize("seed", range(4))
def test_any_map_gives_a_sound_act_or_a_clear_refusal(seed):
    chance = random.Random(seed)
    acts = 0
    for _ in range(60):
        parts = random_parts(chance)
        bbox = chance.choice([None, degrees(50, -1, 130, 5)])
        try:
            layout = sound(document(parts), bbox)
        except Malformed:
            continue
        acts += 1
        assert sound(document(chance.sample(parts, len(parts))), bbox).act == layout.act
        for guess in layout.act.guesses:
            assert guess.about == "act" or guess.element in getattr(layout, f"{guess.about}s")
        assert not any("made a guess" in finding.message.say("en") for finding in findings_of(layout))
    assert acts > 35


@pytest.mark.parametrize("seed", range(4))
def test_every_signal_derailer_and_turntable_on_the_tracks_is_in_the_act_or_named(seed):
    chance, seen = random.Random(seed), 0
    for _ in range(50):
        numbers = count(1000)
        data = document(
            re.sub(r'k="ref" v="[^"]*"', f'k="ref" v="R{next(numbers)}"', one) for one in random_parts(chance)
        )
        with suppress(Malformed):
            layout, extract = sound(data), read_extract(data)
            site = Box.around((extract.places[node] for node in Network(extract, None).edges), 20)
            told = " ".join([*layout.signals, *(guess.detail or "" for guess in layout.act.guesses)])
            for node, said in extract.node_tags.items():
                if said["railway"] in ("signal", "derail", "turntable") and site.surrounds(extract.places[node]):
                    assert said["ref"] in told
                    seen += 1
    assert seen > 50


@needs_shared
@pytest.mark.parametrize("name", ["Helsinki.osm.pbf", "da_hbf.osm", "london-northern-line.osm.pbf"])
@pytest.mark.slow
def test_a_real_map_is_sound_and_no_move_over_it_turns_sharply(name):
    data = (SHARED / "data" / name).read_bytes()
    assert sound(data).points
    legs = {}
    for piece in pieces_of(Network(read_extract(data), None)):
        for end, (fitting, leg) in piece.ends.items():
            if piece.stretch:
                legs[fitting, leg] = piece.stretch.heading(end)
    turns = [
        turn(heading, legs[fitting, beyond])
        for (fitting, leg), heading in legs.items()
        for beyond in {"toe": ("plus", "minus"), "a1": ("a2",), "b1": ("b2",)}.get(leg, ())
        if (fitting, beyond) in legs
    ]
    assert max(turns) < 40


def beyond(layout, port):
    """The tracks beyond a port, plus leg first: the length of each, whether it is a link, and what it ends at."""
    end = layout.track_at(port)
    far = layout.ports[end.opposite]
    yield from (layout.tracks[end.track].length_m, str(layout.tracks[end.track].link), far.kind)
    for leg in ("plus", "minus") if far.kind == "point" else ():
        yield from beyond(layout, far._replace(leg=leg))


@needs_shared
def test_london_road_comes_out_as_it_is_on_the_ground():
    data = (SHARED / "data" / "london-northern-line.osm.pbf").read_bytes()
    layout = sound(data, parse_bbox("-0.1090,51.4970,-0.1040,51.4992"))
    real = Layout(Act(**json.loads((SHARED / "stations" / "london-road.json").read_text())))
    assert len(layout.points) == 12
    assert sum("buffer" in (track.a, track.b) for track in layout.act.tracks) == 12
    for leg in ("toe", "plus", "minus"):
        throat = Port("point", "1", leg)
        assert list(beyond(layout, throat)) == pytest.approx(list(beyond(real, throat)), abs=1)
