"""Open orders as the console lists them."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from functools import cached_property

from operations.console.kinds import screens_of
from operations.console.scene import Scene, digest
from operations.journal.latest import latest_of
from operations.orders.attendants import attending_elsewhere
from operations.rules.checks.crew import attended_elsewhere
from operations.rules.checks.securing import left_unattended
from operations.rules.errors import Violation
from operations.rules.station import sentences
from operations.rules.station.state import Order
from operations.rules.text import Capitalised, Text
from operations.rules.words import STEP_NAMES

_STEPS = (Text("Given"), *map(Capitalised, STEP_NAMES.values()))
_WRONG = ("order.repeat_mismatch",)
_STEPS_TAKEN = {"issued": 1, "repeated": 2, "confirmed": 3, "cancelling": 3}


@dataclass(frozen=True)
class Card:
    """`violations` are what has come to stand against the order since it was given."""

    order: Order
    deadline: datetime
    overdue: bool
    wrong_repeat: str
    violations: list[Violation]
    fields: Mapping[str, object]
    warnings: list[Text]

    @cached_property
    def stage(self) -> str:
        return stage_of(self.order)

    @property
    def steps(self) -> list[tuple[Text, str]]:
        taken = _STEPS_TAKEN[self.order.state]
        return [(step, "taken" if i < taken else "awaited" if i == taken else "ahead") for i, step in enumerate(_STEPS)]

    @property
    def expected_repeat(self) -> Text:
        return sentences.repeat(self.order)


def stage_of(order: Order) -> str:
    """Changes whenever a button drawn for the order would no longer mean the same."""
    return digest(order.state, order.waiting_since.timestamp(), order.must_stop)


def cards_of(scene: Scene) -> list[Card]:
    cards = scene.once(_plain_cards)
    warnings = _warnings(scene, [card.order for card in cards if not card.order.under_way and card.order.holds.stock])
    return [replace(card, warnings=told) if (told := warnings.get(card.order.id)) else card for card in cards]


def _plain_cards(scene: Scene) -> list[Card]:
    orders = scene.state.open_orders()
    unrepeated = [order.id for order in orders if order.state == "issued"]
    wrong_repeats = {order: entry.text for order, entry in latest_of(unrepeated, _WRONG, scene.desk.last_seq).items()}
    return [_card(scene, order, wrong_repeats.get(order.id, "")) for order in orders]


def _warnings(scene: Scene, unconfirmed: list[Order]) -> dict[str, list[Text]]:
    """By order: the trains, here or at another station, that its confirmation would leave with nobody."""
    if not (scene.directs and unconfirmed):
        return {}
    crews = {order.id: {one.login: one.name for one in order.holds.crew or (order.recipient,)} for order in unconfirmed}
    elsewhere = list(attending_elsewhere(scene.station, {login for crew in crews.values() for login in crew}))
    return {
        order.id: [
            *left_unattended(scene.state, order.holds.stock or "", map(scene.staff.get, crews[order.id])),
            *attended_elsewhere(crews[order.id], elsewhere),
        ]
        for order in unconfirmed
    }


def _card(scene: Scene, order: Order, wrong_repeat: str) -> Card:
    # Worked out here, so that lateness shows even while the worker is down.
    allowed = getattr(scene.layout.act.deadlines_s, order.awaited_step or "report")
    deadline = order.waiting_since + timedelta(seconds=allowed)
    violations = list(screens_of(order).obstacles(scene.layout, scene.state, order, order.task))
    fields = screens_of(order).card_fields(scene, order, order.task)
    return Card(order, deadline, deadline <= scene.desk.now, wrong_repeat, violations, fields, [])
