"""A click is one command. It holds the station's lock throughout, so what it checks is still so when it acts."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import TypeVar

from django.http import QueryDict

from operations.console.outcome import Changed, Outcome
from operations.console.scene import Scene, number_in
from operations.journal.models import Entry
from operations.orders.commands import under_lock
from operations.people.models import Staff, Station
from operations.rules.errors import Forbidden, Malformed, Refused
from operations.rules.station.changes import snapshot
from operations.rules.station.desk import Desk
from operations.rules.text import Joined, Text


@dataclass(slots=True)
class Click(Scene):
    """The scene as the click found it, and the `live` desk for its commands.

    The scene's own desk is a copy, so nothing that a preview does there is kept.
    """

    live: Desk


Action = Callable[[Click, QueryDict], Outcome | None]
A = TypeVar("A", bound=Action)

_HARMLESS_TWICE: set[Action] = set()

_FIELD_NAMES = {
    "stock": Text("Train number"),
    "length_m": Text("Length, m"),
    "secured": Text("How it is secured"),
    "tail_on": Text("Its tail is on"),
    "attended_by": Text("Attended by"),
    "reason": Text("Reason"),
    "note": Text("Note"),
    "worker": Text("Worked by"),
    "appointed_by_order": Text("Appointing order"),
    "to": Text("To whom"),
    "manager": Text("Work manager"),
    "kmh": Text("Speed, km/h"),
    "element": Text("Its number or name"),
    "element_kind": Text("What is at fault"),
    "service": Text("What is at fault"),
    "text": Text("What is wrong"),
    "how": Text("How it was cleared"),
    "seal": Text("Seal number"),
    "made_on": Text("Made on"),
    "expires_on": Text("Next inspection"),
}


def harmless_twice(action: A) -> A:
    """Mark a button that is obeyed even if its sender has written something since the form was drawn."""
    _HARMLESS_TWICE.add(action)
    return action


def perform(action: Action, station: Station, user: Staff, query: QueryDict, form: QueryDict) -> Outcome:
    """Where a click has several steps, those before the one that fails are kept."""

    def press(desk: Desk) -> Outcome:
        desk.require_act()
        found = replace(desk, state=snapshot(desk.state), last_seq=desk.next_seq - 1, records=[], changed_orders={})
        click = Click(station, user, found, query, desk)
        # These are caught under the lock, since they would otherwise undo the earlier steps.
        try:
            if action not in _HARMLESS_TWICE:
                _refuse_resend(click, form)
            return action(click, form) or Outcome()
        except Malformed as error:
            return Outcome([complaint(path, text) for path, text in error.fields.items()])
        except (Changed, Forbidden) as error:
            return Outcome([error.message])

    try:
        return under_lock(station, user, press)
    except Refused as refusal:
        return Outcome(violations=refusal.violations)


def complaint(path: str, text: Text) -> Text:
    label = _FIELD_NAMES.get(path.rpartition(".")[2])
    return Joined((label, text), ": ") if label else text


def _refuse_resend(scene: Scene, form: QueryDict) -> None:
    """A form says how far the journal had got when it was drawn. If its sender has written since, it is an echo."""
    seen = number_in(form.get("seq", ""))
    if not isinstance(seen, int):
        return
    since = Entry.objects.filter(station=scene.station, seq__gt=seen, actor=scene.user.login)
    if order := scene.state.orders.get(form.get("order", "")):
        since = since.filter(order=order.id)
    if since.exists():
        raise Changed(Text("Nothing was recorded: a step of yours came in just before. Check before you go on."))
