import json
from collections import Counter
from contextlib import suppress
from pathlib import Path
from random import Random

import pytest

from operations.training.interlocking.refusals import Interlocked
from operations.training.interlocking.simulator import Simulator
from operations.training.interlocking.state import InterlockingState
from tests.layouts import big_yard, double_ended, random_act
from tests.training.interlocking.panels import panel
from tests.training.interlocking.safety import check

WATERLOO = Path(__file__).parents[4] / "shared" / "stations" / "waterloo-city.json"


def send_a_train(model, chance, route):
    model.set_route(route.id)
    name = f"T{model.state.now_ms}"
    model.place(name, route.path.tracks[0], route.path.exits[0], chance.choice([15, 40]), chance.choice([25, 60]))
    model.drive(name)


def meddle(model, chance):
    plant, state = model.plant, model.state
    route = plant.table.routes[chance.choice(sorted(state.routes or plant.table.routes))]
    point = chance.choice(sorted(route.path.points | route.flank) or sorted(state.points))
    section = chance.choice(route.sections or [route.approach])
    other = chance.choice(list(plant.table.routes.values()))
    resting = sorted(name for name, stock in state.stock.items() if stock.halted_by) or ["none"]
    actions = [
        *[lambda: send_a_train(model, chance, other)] * 8,
        *[lambda: model.remove(chance.choice(resting))] * 2,
        lambda: model.drive(chance.choice(resting), reverse=True),
        lambda: model.set_route(other.id, auxiliary=True),
        lambda: model.throw(point, chance.choice(["plus", "minus"]), auxiliary=chance.random() < 0.3),
        lambda: model.cancel(route.from_signal),
        lambda: model.reopen(route.from_signal),
        lambda: model.call_on(other.from_signal),
        lambda: model.release_artificially(model.held_sections(route) if state.routes else []),
        lambda: model.set_fault(chance.choice(["jam", "no_detection"]), point, seconds=8),
        lambda: model.set_fault("false_occupancy", section, seconds=3),
        lambda: model.set_fault("shunt_loss", chance.choice(sorted(state.occupied) or ["none"]), seconds=1),
        lambda: model.power_changeover() if chance.random() < 0.1 else None,
    ]
    with suppress(Interlocked):
        chance.choice(actions)()


def run(content, seed, rounds=250):
    model, chance = panel(content), Random(seed)
    for _ in range(rounds):
        before = model.state.copy()
        meddle(model, chance)
        check(model.plant, before, model.state, commanded=True)
        for seconds in (0.25, 1, chance.choice([2, 2, 30])):
            before = model.state.copy()
            model.advance(seconds)
            check(model.plant, before, model.state)
    return model


STATIONS = pytest.mark.parametrize(
    "station",
    [
        lambda: big_yard(60),
        lambda: double_ended(10),
        lambda: random_act(Random(1), 40),
        lambda: random_act(Random(2), 40),
        lambda: json.loads(WATERLOO.read_text()) if WATERLOO.exists() else pytest.skip("no shared stations"),
    ],
)


@STATIONS
def test_a_busy_shift_with_faults_is_never_unsafe(station):
    happened = Counter(event.kind for event in run(station(), seed=5).events)
    assert (
        min(happened[kind] for kind in ("signal-cleared", "stock-started", "section-released", "route-released")) >= 5
    )


@pytest.mark.parametrize("seed", range(3))
def test_neither_slicing_the_time_nor_storing_the_state_changes_the_outcome(seed):
    chance = Random(seed)
    whole = run(double_ended(5), seed, rounds=10)
    for _ in range(25):
        meddle(whole, chance)
        stored = json.dumps(whole.state.as_json(), sort_keys=True)
        sliced = Simulator(whole.plant, InterlockingState.from_json(json.loads(stored)))
        whole.events.clear()
        slices = [chance.randrange(3000) for _ in range(8)]
        whole.advance(sum(slices) / 1000)
        for part in slices:
            sliced.advance(part / 1000)
        assert sliced.state == whole.state
        assert [event[:3] for event in sliced.events] == [event[:3] for event in whole.events]


@STATIONS
def test_every_main_route_can_be_set_and_is_released_by_its_train(station):
    plant = panel(station()).plant
    for route in (route for route in plant.table.routes.values() if not route.variant):
        model = Simulator(plant)
        model.place("T", route.path.tracks[0], route.path.exits[0], 5, 160)
        model.set_route(route.id)
        model.drive("T")
        model.advance(300)
        assert not model.state.routes, route.id
        assert "signal-closed" in {event.kind for event in model.events}, route.id
