"""The steps of an order, as the director hears and logs them."""

from django.http import QueryDict

from operations.console.desk.cards import stage_of
from operations.console.kinds import screens_of
from operations.console.outcome import Changed, Outcome
from operations.console.scene import Scene
from operations.orders import services
from operations.orders.models import OrderRecord
from operations.rules.errors import Forbidden
from operations.rules.station.state import Order
from operations.rules.text import Text


def repeated_correctly(scene: Scene, form: QueryDict) -> None:
    order, record = _as_shown(scene, form)
    services.repeat_order(record, scene.user, order.facts)
    if form.get("then") == "confirm":
        services.confirm_order(record, scene.user)


def repeat_heard(scene: Scene, form: QueryDict) -> None:
    """What is left blank was not repeated."""
    order, record = _as_shown(scene, form)
    heard = screens_of(order).read_desk_repeat(order, order.task, form)
    services.repeat_order(record, scene.user, heard)


def confirm(scene: Scene, form: QueryDict) -> None:
    services.confirm_order(_as_shown(scene, form)[1], scene.user)


def report(scene: Scene, form: QueryDict) -> None:
    order, record = _as_shown(scene, form)
    said = screens_of(order).read_desk_report(order.task, form)
    services.report_order(record, scene.user, said)


def cleared(scene: Scene, form: QueryDict) -> None:
    services.report_cleared(_as_shown(scene, form)[1], scene.user, {"point": form.get("point")})


def leader_word(scene: Scene, form: QueryDict) -> None:
    services.give_word(_as_shown(scene, form)[1], scene.user)


def cancel(scene: Scene, form: QueryDict) -> None:
    # Stopping a move must never wait for a second look, so any stage will do.
    services.cancel_order(_open_order(scene, form)[1], scene.user, {"reason": form.get("reason", "")})


def decline(scene: Scene, form: QueryDict) -> None:
    services.decline_order(_as_shown(scene, form)[1], scene.user, {"reason": form.get("reason", "")})


def reissue(scene: Scene, form: QueryDict) -> Outcome:
    """Cancel a move and put it back in the composer, to be read and given afresh."""
    order, record = _as_shown(scene, form)
    services.cancel_order(record, scene.user, {"reason": scene.desk.say(Text("the situation has changed"))})
    return Outcome(query=screens_of(order).reissue(order, order.task))


def _open_order(scene: Scene, form: QueryDict) -> tuple[Order, OrderRecord]:
    # A recipient repeats on their own page, by entering the facts, and never by one button.
    if not scene.directs:
        raise Forbidden(Text("Only the director of shunting may do this."))
    order = scene.state.orders.get(form.get("order", ""))
    if order is None:
        raise Changed(Text("Nothing was recorded: that order has already ended."))
    return order, services.find_order(scene.user, order.id)


def _as_shown(scene: Scene, form: QueryDict) -> tuple[Order, OrderRecord]:
    order, record = _open_order(scene, form)
    if form.get("stage") != stage_of(order):
        raise Changed(Text("Nothing was recorded: order {number} has moved on. Look at it again.", number=order.number))
    return order, record
