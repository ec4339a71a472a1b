"""All that the panel's page shows to one person."""

from collections.abc import Iterable, Iterator, Mapping
from datetime import timedelta
from math import ceil
from typing import Any
from urllib.parse import urlencode

from operations.people.models import Staff
from operations.rules.act.rulebooks import RULEBOOK_NAMES
from operations.rules.text import Text
from operations.training.actions import SPEEDS, TIMES
from operations.training.exercises import instructs
from operations.training.interlocking.refusals import Refusal
from operations.training.interlocking.state import Counter, Stock
from operations.training.lights import elements_of, lights_of
from operations.training.mimic import render_mimic, signs
from operations.training.picked import FAULTS, picked
from operations.training.run import LONGEST_TIME_S, Run

MOVING_WAIT_MS, SHARED_WAIT_MS = 700, 2000
# A shared exercise in which nobody has pressed anything for so long is no longer watched.
WATCHED_FOR = timedelta(minutes=20)
MOST_MARKS = 20
LOG_SHOWN = 60
COUNTERS: dict[Counter, Text] = {
    "artificial_release": Text("Artificial release"),
    "calling_on": Text("Calling-on signal"),
    "auxiliary": Text("Auxiliary control"),
}
_HALTS = {
    "signal": Text("waits at a signal"),
    "buffer": Text("stands at the buffer stop"),
    "stock": Text("stands short of other stock"),
    "point": Text("stands at a point that is not set for it"),
}


def elements_refused(run: Run, refusals: Iterable[Refusal]) -> Iterator[tuple[str, str]]:
    for refusal in refusals:
        if refusal.element_kind == "section":
            yield from elements_of(run.table.sections[refusal.element])
        elif refusal.element_kind == "route":
            yield "signal", run.table.routes[refusal.element].from_signal
        elif refusal.element_kind != "input":
            yield refusal.element_kind, refusal.element


def wait_ms(run: Run) -> int:
    """How soon the page should look again; 0 for not until something is pressed."""
    if run.is_moving:
        return MOVING_WAIT_MS
    return SHARED_WAIT_MS if run.exercise.shared and run.now - run.exercise.saved_at < WATCHED_FOR else 0


def version_of(run: Run) -> str:
    """The same for as long as the page would be."""
    exercise = run.exercise
    return f"{exercise.revision}.{exercise.fingerprint[:8]}.{run.state.now_ms if run.is_moving else ''}.{wait_ms(run)}"


def panel_of(run: Run, user: Staff, query: Mapping[str, str], refused: list[tuple[str, str]] | None) -> dict[str, Any]:
    """`refused` are the elements that a command has just been refused for; None keeps those in the query."""
    state, lights, sees_faults = run.state, lights_of(run), instructs(run.exercise, user)
    if refused is None:
        refused = [
            (kind, name) for kind, _, name in (one.partition(":") for one in query.get("marked", "").splitlines())
        ]
    refused = refused[:MOST_MARKS]
    pick, kind = query.get("pick", ""), query.get("kind", "")
    chosen = picked(run, lights, pick, kind)
    marks = {}
    if chosen:
        marks = dict.fromkeys(chosen.get("ends", ()), "preview") | {(chosen["kind"], chosen["name"]): "selected"}
    faults = (key.partition(":") for key in state.faults) if sees_faults else ()
    log = [line for line in run.log if sees_faults or not line["secret"]][-LOG_SHOWN:]
    return {
        "exercise": run.exercise,
        "act": run.exercise.act,
        "is_trainee": run.exercise.trainee_id == user.pk,
        "instructs": sees_faults,
        "query": urlencode({"pick": pick, "kind": kind, "marked": "\n".join(map(":".join, refused))}),
        "seen": version_of(run),
        "wait": wait_ms(run),
        "plan": render_mimic(run.layout, lights, marks | dict.fromkeys(refused, "blocked")),
        "signs": signs(mainline=bool(lights.mainline)),
        "rulebook": RULEBOOK_NAMES[book] if (book := run.layout.act.rulebook) and lights.mainline else None,
        "picked": chosen,
        "routes": [_route(run, name) for name in sorted(state.routes)],
        "releasing": [(name, _seconds(left)) for name, left in sorted(state.releasing.items())],
        "trains": [_train(name, stock) for name, stock in sorted(state.stock.items()) if stock.tracks],
        "counters": [(words, state.counters.get(name, 0)) for name, words in COUNTERS.items()],
        "faults": [(fault, element, FAULTS[fault]) for fault, _, element in faults],
        "log": [(_clock(line["at_ms"]), line["words"]) for line in reversed(log)],
        "speeds": SPEEDS,
        "times": [(name, words, int(getattr(run.settings, name))) for name, words in TIMES.items()],
        "longest_time": LONGEST_TIME_S,
    }


def _route(run: Run, name: str) -> dict[str, Any]:
    route, standing = run.table.routes[name], run.state.routes[name]
    return {"route": route, "standing": standing, "left": _seconds(standing.cancel_ms)}


def _train(name: str, stock: Stock) -> dict[str, Any]:
    doing = Text("is running") if stock.running else Text("is standing")
    doing = _HALTS.get(stock.halted_by or "", doing)
    return {"name": name, "track": stock.tracks[-1].track, "doing": doing, "running": stock.running}


def _seconds(left_ms: int) -> int:
    return ceil(left_ms / 1000)


def _clock(at_ms: int) -> str:
    minutes, seconds = divmod(at_ms // 1000, 60)
    return f"{minutes:02}:{seconds:02}"
