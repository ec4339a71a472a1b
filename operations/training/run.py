"""An exercise brought up to the present. The model is deterministic, so looking at it needs no write."""

from datetime import datetime, timedelta
from functools import lru_cache
from typing import get_args

from operations.acts.layouts import layout_of_version
from operations.acts.route_books import stored_routes
from operations.routes.standing import approved_among, tables_for
from operations.rules.act.layout import Layout
from operations.rules.routes.generate import route_table
from operations.rules.routes.table import RouteTable
from operations.rules.text import Text
from operations.training.interlocking.plant import Plant
from operations.training.interlocking.simulator import BEAT_MS, Simulator
from operations.training.interlocking.state import FaultKind, InterlockingState, Settings
from operations.training.models import Exercise

LOG_LINES = 200
LONGEST_TIME_S = 600
# Longer than any timer. It bounds the work of catching up with a train left running round a ring.
LONGEST_CATCH_UP_S = 1800
CHECKPOINT_AFTER = timedelta(seconds=60)
_FAULT_EVENTS = {f"{fault}-{switch}" for fault in get_args(FaultKind) for switch in ("on", "off")}


@lru_cache(maxsize=32)
def _table(layout: Layout, book: str | None) -> RouteTable:
    """The approved routes exactly as they were approved, or else those that the layout gives."""
    table = route_table(layout)
    return RouteTable(table.sections, {route.id: route for route in stored_routes(book)}) if book else table


@lru_cache(maxsize=32)
def _plant(layout: Layout, book: str | None, settings: Settings) -> Plant:
    return Plant(layout, _table(layout, book), settings)


class Run:
    def __init__(self, exercise: Exercise, now: datetime) -> None:
        self.exercise, self.now = exercise, now
        self.layout = layout_of_version(exercise.act)
        approved = approved_among(tables_for(exercise.act)).prefetch_related(None)
        self.book: str | None = approved.values_list("book", flat=True).first()
        self.table = _table(self.layout, self.book)
        state = InterlockingState.from_json(exercise.state) if exercise.state else None
        self.log = list(exercise.log)
        if exercise.fingerprint != exercise.act.fingerprint:
            self.reset(Text("The draft has been edited, so the exercise starts again."))
        elif state and not state.routes.keys() <= self.table.routes.keys():
            self.reset(Text("A route that was set has been struck out of the table, so the exercise starts again."))
        else:
            self.begin(state)
        self.was_moving = self.is_moving
        elapsed = (now - exercise.saved_at).total_seconds() * exercise.speed
        if exercise.state and not exercise.paused and elapsed >= 0.001:
            self.simulator.advance(min(elapsed, LONGEST_CATCH_UP_S))
        self.note()

    def begin(self, state: InterlockingState | None) -> None:
        self.settings = Settings(**self.exercise.times)
        self.plant = _plant(self.layout, self.book, self.settings)
        self.simulator = Simulator(self.plant, state)

    def reset(self, why: Text) -> None:
        self.exercise.state, self.exercise.fingerprint = None, self.exercise.act.fingerprint
        self.log, self.exercise.paused = [], False
        self.begin(None)
        self.note(why)

    @property
    def state(self) -> InterlockingState:
        return self.simulator.state

    @property
    def is_moving(self) -> bool:
        """Whether time alone will change anything."""
        if self.exercise.paused:
            return False
        if self.simulator.next_timer_ms():
            return True
        # A train that waits at a signal may just have been given it.
        trial = Simulator(self.plant, self.state.copy())
        trial.advance(BEAT_MS / 1000)
        return trial.state.stock != self.state.stock

    def note(self, *messages: Text) -> None:
        """Log what the model has reported, and then these messages."""
        lines = [(event.at_ms, event.message, event.kind in _FAULT_EVENTS) for event in self.simulator.events]
        lines += [(self.state.now_ms, message, False) for message in messages]
        self.simulator.events.clear()
        self.log += [
            {"at_ms": at_ms, "words": message.in_every_language(), "secret": secret}
            for at_ms, message, secret in lines[-LOG_LINES:]
        ]
        del self.log[:-LOG_LINES]

    def save(self) -> None:
        """The row must be locked."""
        self.note()
        exercise = self.exercise
        exercise.state, exercise.log, exercise.saved_at = self.state.as_json(), self.log, self.now
        exercise.revision += 1
        exercise.save()

    def checkpoint(self) -> None:
        """Spare later looks a long replay, unless a command has been saved meanwhile."""
        exercise = self.exercise
        if self.was_moving and self.now - exercise.saved_at > CHECKPOINT_AFTER:
            unchanged = Exercise.objects.filter(pk=exercise.pk, revision=exercise.revision, saved_at=exercise.saved_at)
            unchanged.update(state=self.state.as_json(), log=self.log, saved_at=self.now)
