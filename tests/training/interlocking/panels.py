"""Small stations with their interlockings."""

import pytest

from operations.rules.routes.generate import route_table
from operations.training.interlocking.plant import Plant
from operations.training.interlocking.refusals import Interlocked
from operations.training.interlocking.simulator import Simulator
from tests.layouts import layout_of
from tests.stations import act, central, link, track


def panel(content, settings=None):
    layout = layout_of(content)
    return Simulator(Plant(layout, route_table(layout), settings))


def signal(name, on, end, kind="shunting", **more):
    return {"id": name, "track": on, "end": end, "kind": kind, **more}


def crossover(**pairing):
    r"""--- W ---(1)------- A ---]
          N>       \    <M1
    [--- S --------(2)--- B ---]
          M2>
    """
    tracks = [
        track("W", "boundary", "point:1:toe", 100),
        track("A", "point:1:plus", "buffer", 100),
        link("1-2", "point:1:minus", "point:2:minus", 100),
        track("S", "buffer", "point:2:plus", 100),
        track("B", "point:2:toe", "buffer", 100),
    ]
    signals = [signal("N", "W", "b", "entry", calling_on=True), signal("M1", "A", "a"), signal("M2", "S", "b")]
    return act(tracks, [central("1", **pairing), central("2")], signals=signals)


def ladder(kind, without_circuit=None):
    """Route N-E runs from W over the sections a, b and c to D. Point 4 is the far throat."""
    tracks = [
        track("W", "boundary", "point:1:toe"),
        link("1-2", "point:1:plus", "point:2:toe"),
        link("2-3", "point:2:plus", "point:3:toe"),
        track("D", "point:3:plus", "point:4:plus"),
        track("L", "point:4:toe", "boundary"),
        *(track(f"T{n}", f"point:{n}:minus", "buffer") for n in "1234"),
    ]
    sections = [
        {"id": "a", "points": ["1"]},
        {"id": "b", "points": ["2"], "tracks": ["1-2"]},
        {"id": "c", "points": ["3"], "tracks": ["2-3"]},
        {"id": "e", "points": ["4"]},
        *({"id": name, "tracks": [name]} for name in ("W", "D", "L", "T1", "T2", "T3", "T4")),
    ]
    signals = [signal("N", "W", "b", kind, calling_on=True), signal("E", "D", "b", kind), signal("O", "L", "a", kind)]
    circuits = [section for section in sections if section["id"] != without_circuit]
    return act(tracks, [central(n) for n in "1234"], signals=signals, sections=circuits)


def refused(command, *values, **named):
    before = command.__self__.state.copy()
    with pytest.raises(Interlocked) as caught:
        command(*values, **named)
    assert command.__self__.state == before
    assert all(reason.element in reason.message.say("en") for reason in caught.value.refusals)
    return {(reason.condition, reason.element) for reason in caught.value.refusals}
