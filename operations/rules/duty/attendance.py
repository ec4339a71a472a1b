"""A train is attended only while someone is with it (17.20)."""

from operations.rules.checks.securing import attended_by, securing_shortfall
from operations.rules.station.desk import Desk
from operations.rules.station.state import Order
from operations.rules.text import Joined, Text


def end_attendance(desk: Desk, login: str, why: Text, but: str = "", order: Order | None = None) -> None:
    """This person is no longer with any train here, `but` one. `why` is a whole sentence."""
    state = desk.state
    for track, standing in attended_by(state, login, but):
        state.amend(
            standing.stock, attendant=None, secured="shoes" if state.shoes_under(standing.stock, track) else "none"
        )
        found = state.find_on(track, standing.stock)
        if shortfall := found and securing_shortfall(desk.layout, state, *found):
            desk.alarm("stock-unsecured", Joined((why, shortfall), " "), ("stock", standing.stock), order)
        else:
            text = Text("Train {stock} is left on its brake shoes.", stock=standing.stock)
            desk.log("stock.unattended", Joined((why, text), " "), subjects=[("stock", standing.stock)], by_system=True)


def go_to_work(desk: Desk, order: Order) -> None:
    """Whoever starts work on one train has left any other."""
    holds = order.holds
    for party in (holds.crew or (order.recipient,)) if holds.stock else ():
        why = Text("{name} has gone to train {stock}.", name=party.name, stock=holds.stock)
        end_attendance(desk, party.login, why, holds.stock or "", order)
