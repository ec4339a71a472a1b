"""An emergency demand to switch a section off. Anyone may make one, and nobody has to agree."""

from dataclasses import replace

from operations.rules.duty.alarms import after_new_fact, stop_order
from operations.rules.duty.requests import DemandWithdrawal, PowerDemand
from operations.rules.errors import Forbidden, Gone, Rule, Violation
from operations.rules.roles import Role
from operations.rules.station.contact_rail import demand_in_words, sections_of_move
from operations.rules.station.desk import Desk, named
from operations.rules.station.shift_state import Demand
from operations.rules.text import Joined, Text


def demand_power_off(desk: Desk, request: PowerDemand) -> Demand:
    """A second tap by the same person is the same demand, but rings and stops the trains again."""
    layout, state = desk.layout, desk.state
    section, login = named(layout.power_sections, request.section, "section").id, desk.person.login
    earlier = (one for one in state.demands.values() if (one.section, one.by.login) == (section, login))
    demand = next(earlier, None) or Demand(desk.next_seq, section, desk.party(desk.person), request.reason, desk.now)
    state.demands[str(demand.id)] = demand
    words = demand_in_words(replace(demand, reason=request.reason))
    _log(desk, "power.demanded", words, demand)
    if not any(
        (alarm.kind, alarm.element) == ("power-emergency", section) and alarm.text == words.in_every_language()
        for alarm in state.alarms.values()
    ):
        desk.alarm("power-emergency", words, ("power_section", section))
    # Someone may be on the track, so a train with no collectors stops too.
    for order in state.open_orders():
        going = order.state == "confirmed" and not order.endangered
        if going and section in sections_of_move(layout, state, order, collectors_only=False):
            stop_order(desk, order, [Violation(Rule.POWER_OFF, section, words, "power_section")])
    after_new_fact(desk)
    return demand


def withdraw_demand(desk: Desk, demand_id: int, request: DemandWithdrawal) -> Demand:
    if (demand := desk.state.demands.get(str(demand_id))) is None:
        raise Gone
    said = [
        Text(
            "The emergency demand of {name} on power section {section} is withdrawn.",
            name=demand.by.name,
            section=demand.section,
        )
    ]
    if demand.by.login != desk.person.login:
        if not (desk.person.has(Role.STATION_CHIEF) and request.reason):
            raise Forbidden(Text("A demand is withdrawn by whoever made it, or by the station chief with a reason."))
        said.append(Text("Entered by the station chief: {reason}", reason=request.reason))
    del desk.state.demands[str(demand_id)]
    _log(desk, "power.demand_withdrawn", Joined(said, " "), demand)
    return demand


def _log(desk: Desk, kind: str, text: Text, demand: Demand) -> None:
    subjects = [("power_section", demand.section), ("person", demand.by.login)]
    desk.log(kind, text, subjects=subjects, data={"demand": demand.id, "section": demand.section})
