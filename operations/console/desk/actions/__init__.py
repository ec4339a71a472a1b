"""The console's buttons. Each runs under the station's lock, so what it checks is still so when it acts."""

from collections.abc import Callable

from django.db import transaction
from django.http import QueryDict

from operations.acts.commands import run_command
from operations.console.books.actions import BOOK_ACTIONS, BOOK_FIELD_NAMES
from operations.console.desk.actions import appointments, issuing, records, steps, stock
from operations.console.outcome import Changed, Outcome
from operations.console.scene import Scene, number_in
from operations.journal.models import Entry
from operations.people.models import Staff, Station
from operations.rules.errors import Forbidden, Malformed, Refused
from operations.rules.text import Joined, Text

Action = Callable[[Scene, QueryDict], Outcome | None]

ACTIONS: dict[str, Action] = {
    "issue-move": issuing.issue_move,
    "set-points": issuing.set_points,
    "throw-point": issuing.throw_point,
    "order-point": issuing.order_point,
    "repeated": steps.repeated_correctly,
    "repeat-heard": steps.repeat_heard,
    "confirm": steps.confirm,
    "report": steps.report,
    "cleared": steps.cleared,
    "leader-word": steps.leader_word,
    "cancel": steps.cancel,
    "decline": steps.decline,
    "reissue": steps.reissue,
    "take-post": records.take_post,
    "leave-post": records.leave_post,
    "issue-key": records.issue_key,
    "return-key": records.return_key,
    "acknowledge": records.acknowledge,
    "observe-point": records.observe_point,
    "place-stock": records.place_stock,
    "correct-stock": records.correct_stock,
    "remove-stock": records.remove_stock,
    "order-shoes": stock.order_shoes,
    "couple-stock": stock.couple,
    "divide-stock": stock.divide,
    "start-hand-working": appointments.start_hand_working,
    "restore-point": appointments.restore_point,
    "appoint-leader": appointments.appoint_leader,
    "release-leader": appointments.release_leader,
    **BOOK_ACTIONS,
}

_HARMLESS_TWICE = (steps.cancel, records.take_post, records.leave_post, records.acknowledge)

_FIELD_NAMES = {
    "stock": Text("Train number"),
    "length_m": Text("Length, m"),
    "secured": Text("How it is secured"),
    "reason": Text("Reason"),
    "note": Text("Note"),
    "worker": Text("Worked by"),
    "appointed_by_order": Text("Appointing order"),
    "to": Text("To whom"),
    **BOOK_FIELD_NAMES,
}


def perform(action: Action, station: Station, user: Staff, query: QueryDict, form: QueryDict) -> Outcome:
    # A refusal is caught inside the transaction, so that its journal entry is kept.
    with transaction.atomic():
        scene = Scene(station, user, run_command(station, user, lambda desk, _: desk), query)
        try:
            scene.desk.require_act()
            if action not in _HARMLESS_TWICE:
                _refuse_resend(scene, form)
            return action(scene, form) or Outcome()
        except Refused as refusal:
            return Outcome(violations=refusal.violations)
        except Malformed as error:
            return Outcome([complaint(path, text) for path, text in error.fields.items()])
        except (Changed, Forbidden) as error:
            return Outcome([error.message])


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
