"""The steps of an order, as the director hears and logs them."""

from django.http import QueryDict

from operations.console.clicks import Click, harmless_twice
from operations.console.desk.cards import stage_of
from operations.console.kinds import screens_of
from operations.console.outcome import Changed, Outcome
from operations.orders import services
from operations.rules.errors import Forbidden
from operations.rules.station.state import Order
from operations.rules.text import Text


def repeated_correctly(click: Click, form: QueryDict) -> None:
    order = _as_shown(click, form)
    services.repeat_order.at(click.live, order.id, order.facts)
    if form.get("then") == "confirm":
        services.confirm_order.at(click.live, order.id)


def repeat_heard(click: Click, form: QueryDict) -> None:
    """What is left blank was not repeated."""
    order = _as_shown(click, form)
    heard = screens_of(order).read_desk_repeat(order, order.task, form)
    services.repeat_order.at(click.live, order.id, heard)


def confirm(click: Click, form: QueryDict) -> None:
    services.confirm_order.at(click.live, _as_shown(click, form).id)


def report(click: Click, form: QueryDict) -> None:
    order = _as_shown(click, form)
    said = screens_of(order).read_desk_report(order.task, form)
    services.report_order.at(click.live, order.id, said)


def cleared(click: Click, form: QueryDict) -> None:
    services.report_cleared.at(click.live, _as_shown(click, form).id, {"point": form.get("point")})


def leader_word(click: Click, form: QueryDict) -> None:
    services.give_word.at(click.live, _as_shown(click, form).id)


@harmless_twice
def cancel(click: Click, form: QueryDict) -> None:
    # Stopping a move must never wait for a second look, so any stage will do.
    services.cancel_order.at(click.live, _open_order(click, form).id, {"reason": form.get("reason", "")})


def decline(click: Click, form: QueryDict) -> None:
    services.decline_order.at(click.live, _as_shown(click, form).id, {"reason": form.get("reason", "")})


def reissue(click: Click, form: QueryDict) -> Outcome:
    """Cancel a move and put it back in the composer, to be read and given afresh."""
    order = _as_shown(click, form)
    services.cancel_order.at(click.live, order.id, {"reason": click.desk.say(Text("the situation has changed"))})
    return Outcome(query=screens_of(order).reissue(order, order.task))


def _open_order(click: Click, form: QueryDict) -> Order:
    # A recipient repeats on their own page, by entering the facts, and never by one button.
    if not click.directs:
        raise Forbidden(Text("Only the director of shunting may do this."))
    order = click.state.orders.get(form.get("order", ""))
    if order is None:
        raise Changed(Text("Nothing was recorded: that order has already ended."))
    return order


def _as_shown(click: Click, form: QueryDict) -> Order:
    order = _open_order(click, form)
    if form.get("stage") != stage_of(order):
        raise Changed(Text("Nothing was recorded: order {number} has moved on. Look at it again.", number=order.number))
    return order
