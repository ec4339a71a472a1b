"""The shunting leader (17.17, 17.18)."""

from dataclasses import replace

from operations.rules.checks.driving import unfit_leader
from operations.rules.duty.requests import Appointment
from operations.rules.errors import Forbidden, Rule, Violation
from operations.rules.orders.speakers import ended
from operations.rules.station import sentences
from operations.rules.station.desk import Desk
from operations.rules.station.state import Order
from operations.rules.text import Text


def appoint_leader(desk: Desk, request: Appointment) -> None:
    """From now on every move is led by this person, unless its order names another."""
    person = desk.staff(leader=request.leader).get("leader")
    unfit = unfit_leader(desk.layout, person) if person else ()
    desk.check(Text("appointing a shunting leader"), (*desk.not_director(), *unfit))
    outgoing, desk.state.leader = desk.state.leader, desk.party(person) if person else None
    if person:
        text = Text("The shunting leader is {name}.", name=person.name)
        desk.log("leader.appointed", text, subjects=[("person", person.login)], data={"leader": person.login})
    elif outgoing:
        text = Text("{name} no longer leads shunting.", name=outgoing.name)
        desk.log("leader.released", text, subjects=[("person", outgoing.login)], data={"leader": outgoing.login})


def give_word(desk: Desk, order: Order) -> Order:
    """The leader tells the driver to start. The director may enter what was heard."""
    leader = order.holds.leader
    if leader is None or not (desk.person.login == leader.login or desk.directs(desk.actor)):
        raise Forbidden(Text("Only this move's shunting leader gives the word to start."))
    attempt = Text("the leader's word for order {number}", number=order.number)
    desk.check(attempt, ended(order), order)
    if order.state != "confirmed" or order.must_stop:
        message = Text("Order {number} does not allow the train to start now.", number=order.number)
        desk.refuse(attempt, [Violation(Rule.NOT_CONFIRMED, None, message)], order)
    if order.awaits_leader:
        order = desk.keep(replace(order, leader_word=True))
        desk.log(
            "order.started",
            sentences.spoken(leader, order.recipient, Text("You may start.")),
            order=order,
            speaker=leader,
        )
    return order
