"""Whether a section may be switched, and whether a train may run where the contact rail is not live."""

from collections.abc import Iterator

from operations.rules.act.layout import Layout
from operations.rules.checks.swept import names_of, swept
from operations.rules.errors import Rule, Violation
from operations.rules.roles import Person
from operations.rules.station.contact_rail import (
    bridges,
    demand_in_words,
    feeding,
    joined_to,
    rail_in_words,
    rail_states,
    sections_of,
    sections_of_move,
)
from operations.rules.station.state import Move, Order, Path, PowerJob, Standing, State
from operations.rules.text import Joined, Text
from operations.rules.words import element_name


def switching_violations(
    layout: Layout, state: State, job: PowerJob, worker: Person, own_order: str | None = None
) -> Iterator[Violation]:
    operators = layout.power_sections[job.section].operators
    if not worker.has(*operators):
        roles = Joined(role.title_text for role in operators)
        message = Text("Power section {section} may be switched only by: {roles}.", section=job.section, roles=roles)
        yield Violation(Rule.NOT_OPERATOR, worker.login, message, "person")
    # An emergency has stopped the trains, and does not wait for their reports.
    urgent = job.action == "off" and is_demanded(state, job.section)
    on_cable = moves_on_cable(layout, state, job.section) if job.earth else []
    for order in state.open_orders():
        moving = not urgent and job.section in sections_of_move(layout, state, order, collectors_only=True)
        if order.id != own_order and (moving or order in on_cable or order.holds.switching == job.section):
            yield _held_by_order(job.section, order.number)
    yield from switching_dangers(layout, state, job)


def switching_dangers(layout: Layout, state: State, job: PowerJob) -> Iterator[Violation]:
    """Asked again after each new fact."""
    spans = list(bridges(layout, state))
    if job.action == "on":
        yield from held_off(state, job.section)
        for other, stock in joined_to(spans, job.section).items():
            if held := list(held_off(state, other)):
                message = Text(
                    "Train {stock} stands across the gap, and would make power section {section} live too.",
                    stock=stock,
                    section=other,
                )
                yield from (Violation(Rule.GAP_BRIDGED, stock, message, "stock"), *held)
        return
    if job.unearths:
        yield from _needed_by_sites(state, job.section)
    if job.earth or not is_demanded(state, job.section):
        for other, stock in feeding(state, spans, job.section).items():
            if job.earth or other not in job.fed_from:
                message = Text(
                    "Train {stock} stands across the gap, and would feed this section from power section {section}.",
                    stock=stock,
                    section=other,
                )
                yield Violation(Rule.GAP_BRIDGED, stock, message, "stock")


def moves_on_cable(layout: Layout, state: State, section: str) -> list[Order]:
    """Until it is reported, each may be feeding this section from its trailing cable, perhaps through other trains."""
    moves = [order for order in state.open_orders() if order.holds.on_cable]
    reached = {section, *joined_to(list(bridges(layout, state)), section)} if moves else set()
    return [move for move in moves if reached.intersection(sections_of_move(layout, state, move, collectors_only=True))]


def coupling_dangers(layout: Layout, coupled: State, stock: str, part: str) -> Iterator[Violation]:
    """Coupling joins the collectors of both trains. `coupled` is the record as it would be, with `part` in `stock`."""
    spans = list(bridges(layout, coupled)) if layout.power_sections else []
    for under in [bridge.sections[0] for bridge in spans if bridge.stock == stock][:1]:
        for section in (under, *joined_to(spans, under)):
            live = coupled.power.get(section) == "on" and section not in coupled.links
            if not live and feeding(coupled, spans, section) and (held := list(held_off(coupled, section))):
                message = Text(
                    "Coupled, the train would stand across the gap and make power section {section} live.",
                    section=section,
                )
                yield from (Violation(Rule.GAP_BRIDGED, part, message, "stock"), *held)


def is_demanded(state: State, section: str) -> bool:
    return any(demand.section == section for demand in state.demands.values())


def held_off(state: State, section: str) -> Iterator[Violation]:
    """Everything that keeps a section from being made live."""
    if (links := state.links.get(section)) is not None:
        values = {"section": section, "links": Joined(links)}
        message = (
            Text("Power section {section} has shorting links on it ({links}). Have them taken off first.", **values)
            if links
            else Text(
                "Power section {section} may have shorting links on it. Have them taken off first.", section=section
            )
        )
        yield Violation(Rule.POWER_HELD, section, message, "power_section")
    yield from _needed_by_sites(state, section)
    for demand in state.demands.values():
        if demand.section == section:
            yield Violation(Rule.POWER_HELD, section, demand_in_words(demand), "power_section")


def unpowered(layout: Layout, state: State, move: Move) -> Iterator[Violation]:
    """A train's collectors would make a dead section live, and a shorting link would short the live one."""
    if not layout.power_sections:
        return
    parts = swept(layout, state, move.stock, move.path)
    if "trailing_cable" in move.conditions and not any(layout.tracks[t].cable for t in names_of(parts, "track")):
        message = Text("No track of this move is fed by trailing cable.")
        yield Violation(Rule.POWER_OFF, move.to_track, message, "track")
    found = state.locate(move.stock)
    if found and not found[1].collectors:
        return
    shut = shut_sections(layout, state)
    for section in sections_of(layout, parts):
        yield from (_held_by_order(section, o.number) for o in state.open_orders() if o.holds.switching == section)
        if section in shut:
            message = Text(
                "{why} Train {stock} has collectors, and cannot run there.", why=shut[section], stock=move.stock
            )
            yield Violation(Rule.POWER_OFF, section, message, "power_section")


def runs_on_cable(layout: Layout, state: State, train: Standing, path: Path) -> bool:
    if not (layout.power_sections and train.collectors):
        return False
    return any(layout.tracks[track].cable for track in names_of(swept(layout, state, train.stock, path), "track"))


def shut_sections(layout: Layout, state: State) -> dict[str, Text]:
    """Those that stock with collectors must keep out of, and why."""
    shut = {
        section: rail_in_words(section, power, state.links.get(section))
        for section, power in rail_states(layout, state).items()
        if power != "on" or section in state.links
    }
    return shut | {demand.section: demand_in_words(demand) for demand in state.demands.values()}


def power_warnings(layout: Layout, state: State, move: Move) -> Iterator[Text]:
    if not layout.power_sections:
        return
    found, track = state.locate(move.stock), layout.tracks[move.to_track]
    if found and not found[1].collectors:
        shut = shut_sections(layout, state)
        yield from (
            shut[one] for one in sections_of(layout, swept(layout, state, move.stock, move.path)) if one in shut
        )
    elif track.id not in layout.fed_by and not track.cable:
        yield Text(
            "Track {track} has neither contact rail nor cable: the train cannot leave it by itself.", track=track.id
        )


def _needed_by_sites(state: State, section: str) -> Iterator[Violation]:
    for site in state.sites.values():
        if section in site.power_sections:
            message = Text(
                "{site}: the work needs power section {section} dead until the site is given back.",
                site=element_name(site.element_kind, site.element),
                section=section,
            )
            yield Violation(Rule.POWER_HELD, section, message, "power_section")


def _held_by_order(section: str, number: int) -> Violation:
    message = Text("Power section {section} is held by order {number}.", section=section, number=number)
    return Violation(Rule.PATH_CONFLICT, section, message, "power_section")
