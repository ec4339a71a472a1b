"""The panel's buttons, each passed on to the model. No condition of the interlocking is judged here."""

from collections.abc import Callable, Mapping
from itertools import count
from typing import Annotated

from pydantic import Field, StringConstraints

from operations.people.models import Staff
from operations.rules.act import End, Position
from operations.rules.errors import Forbidden, Malformed
from operations.rules.routes.table import RouteKind
from operations.rules.shapes import Shape, parse
from operations.rules.text import Text
from operations.training.exercises import instructs
from operations.training.interlocking.commands import known
from operations.training.interlocking.state import Direction, FaultKind
from operations.training.run import LONGEST_TIME_S, Run

SPEEDS = (1, 5, 20)
MOST_TRAINS = 12
MOMENT_S = 2
SPEED_KMH = {"train": 35, "shunting": 15}
TIMES = {
    "cancel_clear_s": Text("Cancelling, approach clear"),
    "cancel_shunting_s": Text("Cancelling a shunting route, approach occupied"),
    "cancel_train_s": Text("Cancelling a train route, approach occupied"),
    "artificial_release_s": Text("Artificial release"),
}

Element = Annotated[str, StringConstraints(max_length=300, pattern=r"^[^\x00-\x1f]*$")]
Seconds = Annotated[int, Field(ge=1, le=LONGEST_TIME_S)]


class Press(Shape):
    """One button, with the fields of its form."""

    element: Element = ""
    end: Element = ""
    kind: RouteKind = "shunting"
    position: Position = "plus"
    facing: End = "b"
    direction: Direction = "in"
    fault: FaultKind = "no_detection"
    auxiliary: bool = False
    length_m: Annotated[int, Field(ge=1, le=2000)] = 20
    speed: Annotated[int, Field(ge=1, le=max(SPEEDS))] = 1
    cancel_clear_s: Seconds | None = None
    cancel_shunting_s: Seconds | None = None
    cancel_train_s: Seconds | None = None
    artificial_release_s: Seconds | None = None


def _route(run: Run, press: Press) -> None:
    kind, _, name = press.end.partition(":")
    run.simulator.select_start(press.element, press.kind)
    try:
        signal, track = (name, None) if kind == "signal" else (None, name)
        run.simulator.select_end(signal=signal, track=track, auxiliary=press.auxiliary)
    finally:
        # Both ends come in one request, so no half-made selection may outlive it.
        if run.state.selection:
            run.simulator.drop_selection()


def _place(run: Run, press: Press) -> None:
    if len(run.state.stock) >= MOST_TRAINS:
        raise Malformed({"": Text("An exercise holds at most {most} trains. Remove one first.", most=MOST_TRAINS)})
    known(press.element, run.plant.section_of_track)
    name = next(name for number in count(1) if (name := f"№{number}") not in run.state.stock)
    run.simulator.place(name, press.element, press.facing, press.length_m, SPEED_KMH[press.kind])


def _times(run: Run, press: Press) -> None:
    run.exercise.times |= press.model_dump(include=set(TIMES), exclude_none=True)
    run.begin(run.state)
    run.note(Text("The times are changed. A timer that is already running keeps its time."))


_OPERATING: dict[str, Callable[[Run, Press], object]] = {
    "route": _route,
    "cancel": lambda run, press: run.simulator.cancel(press.element),
    "reopen": lambda run, press: run.simulator.reopen(press.element),
    "call-on": lambda run, press: run.simulator.call_on(press.element),
    "end-call-on": lambda run, press: run.simulator.end_calling_on(press.element),
    "throw": lambda run, press: run.simulator.throw(press.element, press.position, auxiliary=press.auxiliary),
    "throw-locally": lambda run, press: run.simulator.throw(press.element, press.position, local=True),
    "give-local": lambda run, press: run.simulator.set_local(press.element, True),
    "take-local": lambda run, press: run.simulator.set_local(press.element, False),
    "release": lambda run, press: run.simulator.release_artificially([press.element]),
    "line": lambda run, press: run.simulator.set_line(press.element, press.direction),
    "place": _place,
    "drive": lambda run, press: run.simulator.drive(press.element),
    "reverse": lambda run, press: run.simulator.drive(press.element, reverse=True),
    "halt": lambda run, press: run.simulator.halt(press.element),
    "remove": lambda run, press: run.simulator.remove(press.element),
    "pause": lambda run, _: setattr(run.exercise, "paused", True),
    "resume": lambda run, _: setattr(run.exercise, "paused", False),
    "speed": lambda run, press: setattr(run.exercise, "speed", press.speed),
    "times": _times,
    "reset": lambda run, _: run.reset(Text("The exercise starts again.")),
}
_INSTRUCTING: dict[str, Callable[[Run, Press], object]] = {
    "fault": lambda run, press: run.simulator.set_fault(press.fault, press.element),
    "brief-fault": lambda run, press: run.simulator.set_fault(press.fault, press.element, seconds=MOMENT_S),
    "mend": lambda run, press: run.simulator.set_fault(press.fault, press.element, on=False),
    "changeover": lambda run, _: run.simulator.power_changeover(),
}
_SHARING: dict[str, Callable[[Run, Press], object]] = {
    "invite": lambda run, _: setattr(run.exercise, "shared", True),
    "work-alone": lambda run, _: setattr(run.exercise, "shared", False),
}
ACTIONS = _OPERATING | _INSTRUCTING | _SHARING


def perform(run: Run, user: Staff, form: Mapping[str, str]) -> None:
    """Raises Interlocked, Malformed or Forbidden, having changed nothing."""
    action = form.get("do", "")
    if action not in ACTIONS:
        raise Malformed({"": Text("The panel has no such button.")})
    if action in _INSTRUCTING and not instructs(run.exercise, user):
        raise Forbidden(Text("Faults are set by the instructor."))
    if action in _SHARING and run.exercise.trainee_id != user.pk:
        raise Forbidden(Text("Only the trainee decides who watches."))
    fields = {name: value for name, value in form.items() if name not in ("do", "csrfmiddlewaretoken")}
    ACTIONS[action](run, parse(Press, fields))
