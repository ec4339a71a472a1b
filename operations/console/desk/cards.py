"""Open orders as the console lists them."""

from dataclasses import dataclass
from datetime import datetime, timedelta

from operations.console.scene import Scene, digest
from operations.journal.latest import latest_of
from operations.rules.checks.moves import standing_violations
from operations.rules.errors import Violation
from operations.rules.orders.shoes import shoes_standing
from operations.rules.station import sentences
from operations.rules.station.state import Order
from operations.rules.text import Capitalised, Text
from operations.rules.words import STEP_NAMES

_STEPS = (Text("Given"), *map(Capitalised, STEP_NAMES.values()))
_WRONG = ("order.repeat_mismatch",)
_STEPS_TAKEN = {"issued": 1, "repeated": 2, "confirmed": 3, "cancelling": 3}


@dataclass(frozen=True, slots=True)
class Card:
    """`violations` are what has come to stand against a move since it was ordered."""

    order: Order
    deadline: datetime
    overdue: bool
    wrong_repeat: str
    violations: list[Violation]

    @property
    def stage(self) -> str:
        return stage_of(self.order)

    @property
    def steps(self) -> list[tuple[Text, str]]:
        taken = _STEPS_TAKEN[self.order.state]
        return [(step, "taken" if i < taken else "awaited" if i == taken else "ahead") for i, step in enumerate(_STEPS)]

    @property
    def points(self) -> list[tuple[str, str, str]]:
        job = self.order.job
        return [(point, position, job.locks[point]) for point, position in job.points.items()] if job else []

    @property
    def expected_repeat(self) -> Text:
        return sentences.repeat(self.order)

    @property
    def expected_shoes(self) -> Text | None:
        job = self.order.shoes
        return shoes_standing(job, job.remaining) if job else None


def stage_of(order: Order) -> str:
    """Changes whenever a button drawn for the order would no longer mean the same."""
    return digest(order.state, order.waiting_since.timestamp(), order.must_stop)


def cards_of(scene: Scene) -> list[Card]:
    orders = scene.state.open_orders()
    unrepeated = [order.id for order in orders if order.state == "issued"]
    wrong_repeats = {order: entry.text for order, entry in latest_of(unrepeated, _WRONG, scene.desk.last_seq).items()}
    return [_card(scene, order, wrong_repeats.get(order.id, "")) for order in orders]


def _card(scene: Scene, order: Order, wrong_repeat: str) -> Card:
    # Worked out here, so that lateness shows even while the worker is down.
    allowed = getattr(scene.layout.act.deadlines_s, order.awaited_step or "report")
    deadline = order.waiting_since + timedelta(seconds=allowed)
    violations = list(standing_violations(scene.layout, scene.state, order, order.move)) if order.move else []
    return Card(order, deadline, deadline <= scene.desk.now, wrong_repeat, violations)
