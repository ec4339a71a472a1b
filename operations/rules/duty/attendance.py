"""A train is attended only while someone is with it (17.20)."""

from operations.rules.checks.securing import attended_by, securing_shortfall, shoes_holding
from operations.rules.roles import Role
from operations.rules.station.desk import Desk, person_now
from operations.rules.station.state import Order, Party, State
from operations.rules.text import Joined, Text


def end_attendance(desk: Desk, login: str, why: Text, but: str = "", order: Order | None = None) -> None:
    """This person is no longer with any train here, `but` one. `why` is a whole sentence."""
    state = desk.state
    for track, standing in attended_by(state, login, but):
        secured = "shoes" if shoes_holding(state, standing.stock, track) else "none"
        others = tuple(way for way in standing.held_by if not (way.attendant and way.attendant.login == login))
        state.amend(standing.stock, secured=secured, attendant=None, or_held_by=others)
        found = state.find_on(track, standing.stock)
        if shortfall := found and securing_shortfall(desk.layout, state, *found):
            desk.alarm("stock-unsecured", Joined((why, shortfall), " "), ("stock", standing.stock), order)
        else:
            text = Text("Train {stock} is left on its brake shoes.", stock=standing.stock)
            desk.log("stock.unattended", Joined((why, text), " "), subjects=[("stock", standing.stock)], by_system=True)


def end_attendance_of_leavers(desk: Desk) -> None:
    """Those who are dismissed, taken off the station or no longer drivers."""
    parties = attendants(desk.state)
    staff = desk.find_staff(parties) if parties else {}
    for party in parties.values():
        if not person_now(party, staff).has(Role.DRIVER):
            end_attendance(desk, party.login, Text("{name} is not among this station's drivers.", name=party.name))


def attendants(state: State) -> dict[str, Party]:
    return {party.login: party for _, one in state.attended() for party in one.attendants}


def at_work(order: Order) -> tuple[Party, ...]:
    """Those whom the order sends to a train."""
    holds = order.holds
    return (holds.crew or (order.recipient,)) if holds.stock else ()


def go_to_work(desk: Desk, order: Order) -> None:
    """Whoever starts work on one train has left any other."""
    stock = order.holds.stock or ""
    for party in at_work(order):
        why = Text("{name} has gone to train {stock}.", name=party.name, stock=stock)
        end_attendance(desk, party.login, why, stock, order)
