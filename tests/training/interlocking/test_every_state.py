"""Every reachable state of a crossover with one train. Time is abstract: any running timer may be the next to end."""

import os
from collections import deque
from functools import partial

import pytest

from operations.training.interlocking import conditions
from operations.training.interlocking.field import is_leaving, turned
from operations.training.interlocking.refusals import Interlocked
from operations.training.interlocking.simulator import Simulator
from operations.training.interlocking.state import Settings
from tests.training.interlocking.panels import crossover, panel
from tests.training.interlocking.safety import Unsafe, check

RUNNING = 2
UPSETS = int(os.environ.get("INTERLOCKING_UPSETS", "1"))


def timers(state):
    yield from (("points", name) for name, blades in state.points.items() if blades.moving_ms)
    yield from (("routes", name) for name, held in state.routes.items() if held.cancel_ms)
    yield from (("releasing", name) for name in state.releasing)
    # A loss of shunt is taken to be shorter than the clear delay.
    yield from (("clearing", name) for name in state.clearing if f"shunt_loss:{name}" not in state.faults)
    yield from [("changeover", "")] * bool(state.changeover_ms)


def wind(state, kind, name, left):
    if kind == "points":
        state.points[name] = state.points[name]._replace(moving_ms=left)
    elif kind == "routes":
        state.routes[name] = state.routes[name]._replace(cancel_ms=left)
    elif kind == "changeover":
        state.changeover_ms = left
    else:
        getattr(state, kind)[name] = left


def end_timer(model, kind, name):
    wind(model.state, kind, name, 1)
    model.elapse(1)


def turn_back(model):
    model.state.stock["T"] = turned(model.plant, model.state.stock["T"])._replace(head_mm=100_000)


def steps(plant, state, upsets):
    """Each as (action, whether it is the operator's, whether it is a fault or an emergency operation)."""

    def do(method, *values, commanded=True, upset=False):
        return (lambda model: getattr(model, method)(*values)), commanded, upset

    yield from (do("set_route", name) for name in plant.table.routes if name not in state.routes)
    yield from (do("throw", p, "minus" if blades.target == "plus" else "plus") for p, blades in state.points.items())
    for name in state.routes:
        yield from (do(method, plant.table.routes[name].from_signal) for method in ("cancel", "reopen"))
    yield from ((partial(end_timer, kind=kind, name=name), False, False) for kind, name in timers(state))
    if train := state.stock.get("T"):
        yield do("move", "T", 50_000, commanded=False)
        if [end.track for end in train.tracks] == ["A"] and train.tracks[0].end == "b" and not is_leaving(plant, train):
            yield turn_back, False, False
    yield from (do("set_fault", *fault.split(":"), False, commanded=False) for fault in state.faults)
    if upsets:
        faults = [("no_detection", "1"), ("jam", "2"), ("false_occupancy", plant.section_of_point["1"]), ("lamp", "N")]
        faults += [("shunt_loss", section) for section in sorted(state.occupied)]
        yield from (do("set_fault", *fault, commanded=False, upset=True) for fault in faults)
        yield do("power_changeover", commanded=False, upset=True)
        yield do("call_on", "N", upset=True)
        yield from (do("release_artificially", plant.table.routes[n].sections, upset=True) for n in state.routes)


def key(state):
    for kind, name in list(timers(state)):
        wind(state, kind, name, RUNNING)
    state.clearing = dict.fromkeys(state.clearing, RUNNING)
    parts = (state.points, state.routes, state.clearing, state.releasing, state.faults, state.lines)
    trains = tuple(stock[:2] for stock in state.stock.values())
    return (*(frozenset(part.items()) for part in parts), state.changeover_ms, trains)


def search(upsets):
    model = panel(crossover(), Settings())
    model.place("T", "W", "b", 60, 20)
    plant, seen, waiting, happened = model.plant, {key(model.state): upsets}, deque([(model.state, upsets)]), set()
    while waiting:
        before, left = waiting.popleft()
        for action, commanded, upset in steps(plant, before, left):
            model = Simulator(plant, before.copy())
            try:
                action(model)
            except Interlocked:
                continue
            check(plant, before, model.state, commanded)
            happened.update(event.kind for event in model.events)
            if seen.get(reached := key(model.state), -1) < left - upset:
                seen[reached] = left - upset
                # States with more upsets in hand go first, so that none is explored twice.
                (waiting.append if upset else waiting.appendleft)((model.state, left - upset))
    return len(seen), happened


@pytest.mark.slow
def test_no_reachable_state_is_unsafe():
    states, happened = search(UPSETS)
    print(f"{states} states")
    assert states > 1000
    assert happened >= {
        "signal-cleared",
        "section-released",
        "route-failed",
        "cancel-stopped",
        "stock-left",
        "calling-on",
    }


@pytest.mark.parametrize(
    ("group", "taken_out", "found"),
    [
        ("against_throw", {"point-locked"}, "unlocked"),
        ("against_throw", {"point-occupied"}, "point moving under a train"),
        ("against_points", {"point-position"}, "undetected|wrongly set"),
        ("against_points", {"flank-position"}, "open flank"),
        ("against_sections", {"section-occupied", "destination-occupied"}, "occupied"),
        ("against_taking", {"conflict"}, "conflicting"),
    ],
)
@pytest.mark.slow
def test_the_search_finds_the_fault_when_a_condition_is_taken_out(monkeypatch, group, taken_out, found):
    whole = getattr(conditions, group)

    def weakened(*values, **named):
        return (failed for failed in whole(*values, **named) if failed.condition not in taken_out)

    monkeypatch.setattr(conditions, group, weakened)
    with pytest.raises(Unsafe, match=found):
        search(1)
