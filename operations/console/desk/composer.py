"""The move being composed: the dispatcher's choices, their defaults, and the order that they add up to."""

from dataclasses import dataclass, field
from typing import Any, get_args

from django.http import QueryDict

from operations.console.desk import itinerary
from operations.console.desk.aims import UP_TO, aim_along, aim_of, tracks_under
from operations.console.desk.track_ends import ends_named
from operations.console.scene import Scene, digest, one_of
from operations.journal.encoding import subject
from operations.journal.search import Search
from operations.night import picks
from operations.orders.crews import moves_elsewhere, preview
from operations.planner.rehearsal import has_exit_procedure
from operations.rules.act import End, Signal
from operations.rules.act.layout import Layout, TrackEnd
from operations.rules.checks.closures import sites_entered
from operations.rules.checks.crew import PARTS, why_unfit
from operations.rules.checks.driving import (
    STATEMENTS,
    WITHOUT_SIGNAL,
    authorities_past,
    statements_missing,
    statements_required,
)
from operations.rules.checks.exceptions import limits_left
from operations.rules.checks.moves import Proposal
from operations.rules.checks.power import runs_on_cable
from operations.rules.checks.statements import move_channels
from operations.rules.errors import Rule
from operations.rules.orders.shunt import move_order
from operations.rules.roles import Person, Role
from operations.rules.shapes import parse
from operations.rules.station import sentences
from operations.rules.station.desk import MoveElsewhere
from operations.rules.station.paths import exit_signals, far_end, signals_passed
from operations.rules.station.requests import MoveRequest
from operations.rules.station.state import Als, Authority, Cab, Channel, Condition, Move, Order
from operations.rules.text import Text

LONGEST_EXCEPTION = 2000

Drivers = list[tuple[Person, Order | MoveElsewhere | None]]


@dataclass(slots=True)
class Composition:
    """`key` names the move; `unanswered` is what the console asks beyond the rules."""

    key: str
    request: MoveRequest
    proposal: Proposal
    channel: str
    answers: QueryDict
    drivers: Drivers
    authorities: tuple[Authority, ...]
    asks: set[str]
    leaders: list[Person]
    ends: list[tuple[End, Text]]
    # By part: those who may be named for it.
    fit: dict[str, list[Person]]
    channels: list[Channel]
    unanswered: list[Text] = field(default_factory=list)
    sentence: str = ""

    @property
    def ready(self) -> bool:
        return not (self.proposal.violations or self.unanswered)

    @property
    def enters_site(self) -> bool:
        return any(violation.rule == Rule.SITE_PROTECTED for violation in self.proposal.violations)

    @property
    def preview(self) -> str:
        return digest(self.proposal.move, self.proposal.driver and self.proposal.driver.login, self.channel)

    @property
    def order(self) -> dict[str, Any]:
        driver = self.proposal.driver
        fields = self.request.model_dump(exclude_none=True)
        return {**fields, "kind": "shunt", "to": driver and driver.login, "channel": self.channel}


def compose(scene: Scene) -> Composition | None:
    """None until the director has picked stock that is at the station, and a track or a train for it to go to."""
    found = scene.state.locate(scene.query.get("stock", ""))
    if not (scene.directs and found) or scene.leader_is_gone:
        return None
    planned = itinerary.taken(scene)
    leg = planned.next_path if planned else picks.path_picked(scene.layout, scene.query, found[0])
    aim = aim_along(found, leg) if leg else None if planned else aim_of(scene, found, scene.query.get("to", ""))
    if aim is None:
        return None
    stock, origin, destination = found[1].stock, aim.origin, aim.destination
    key = digest(stock, origin, destination, aim.approach)
    elsewhere = moves_elsewhere(scene.station, [person.login for person in scene.having(Role.DRIVER)])
    drivers = _drivers(scene, elsewhere)
    answers = _answers(scene, stock, key, {person.login for person, busy in drivers if not busy})
    driver = _driver(answers, drivers)
    # The brake test is stated by the words of the button that issues the order.
    bare = {"stock": stock, "from_track": origin, "to_track": destination, "brakes_tested": True}
    bare["approach"] = aim.approach
    ends = _ends_to_draw_up_to(scene.layout, origin) if origin == destination and not aim.approach else []
    if ends:
        bare["draw_up"] = one_of(answers, "draw_up", tuple(end for end, _ in ends))
    trial = itinerary.propose_over(scene, leg, parse(MoveRequest, {**bare, "cab": "leading", "authority": "order"}))
    way = trial.move
    first = next(iter(signals_passed(scene.layout, way.path)), None) if way else None
    authorities = authorities_past(first)
    if destination in tracks_under(found):
        # The driver is past any signal on the way already, and cannot wait for it to clear.
        authorities = tuple(sorted(authorities, key=lambda one: one not in WITHOUT_SIGNAL))
    cab, authority = one_of(answers, "cab", get_args(Cab)), one_of(answers, "authority", authorities)
    asks = _asks(scene, way, first, cab, authority, trial.lost_flank) if way else set()
    leaders = _leaders(scene, way)
    fit = {part: _fit_for(scene, way, part, driver) for part in PARTS if way and part in asks}
    details = _details(answers, asks, {**fit, "leader": leaders})
    if way and answers.get("move") != key and runs_on_cable(scene.layout, scene.state, found[1], way.path):
        details["conditions"] = ["trailing_cable"]
    if leg and answers.get("move") != key and picks.is_for_duty(scene.query):
        details["for_service"] = True
    request = parse(MoveRequest, {**bare, "cab": cab, "authority": authority, **details})
    proposal = preview(scene.station, scene.desk, itinerary.propose_over(scene, leg, request, driver), elsewhere)
    channels = move_channels(scene.layout, way.path, authority) if way else list(get_args(Channel))
    channel = one_of(answers, "channel", ("radio", *channels))
    composition = Composition(
        key, request, proposal, channel, answers, drivers, authorities, asks, leaders, ends, fit, channels
    )
    if proposal.move:
        composition.unanswered = _unanswered(scene, composition, proposal.move)
        composition.sentence = _sentence(scene, proposal.move)
    return composition


def answers_of(order: Order, move: Move) -> QueryDict:
    """The composer filled in as an order was. What it stated about safety has to be stated afresh."""
    answers = QueryDict(mutable=True)
    to = UP_TO + move.approach if move.approach else move.to_track
    key = digest(move.stock, move.from_track, move.to_track, move.approach)
    people = {name: getattr(move, name) for name in ("assistant", "leader", "signalled_by", "supervisor")}
    answers.update({name: party.login for name, party in people.items() if party})
    answers.update({"stock": move.stock, "to": to, "crew_of": move.stock, "driver": order.recipient.login})
    answers.update({"channel": order.channel, "cab": move.cab, "authority": move.authority, "als": move.als or ""})
    answers.update({"move": key, "exception": move.exception or ""})
    if move.draws_up:
        answers["draw_up"] = move.path.exits[0]
    answers.setlist("conditions", list(move.conditions))
    return answers


def _answers(scene: Scene, stock: str, key: str, free: set[str]) -> QueryDict:
    """Answers count only for the move that they were given for; the crew stays with its train."""
    if scene.query.get("move") == key:
        return scene.query
    answers = QueryDict(mutable=True)
    if scene.query.get("crew_of") == stock:
        answers.update({name: scene.query.get(name, "") for name in ("driver", "channel")})
        return answers
    issued = Search(
        scene.station, kinds=["order.issued"], subjects=[[subject("stock", stock)]], last_seq=scene.desk.last_seq
    )
    for last in issued.first(1, newest=True):
        answers.update(
            {"driver": last.details["to"] if last.details["to"] in free else "", "channel": last.details["channel"]}
        )
    return answers


def _drivers(scene: Scene, elsewhere: dict[str, MoveElsewhere]) -> Drivers:
    """Free drivers first, each of the rest with the move that they are on."""
    busy = {party.login: order for order in scene.state.open_orders() for party in order.holds.crew}
    drivers = [(person, busy.get(person.login) or elsewhere.get(person.login)) for person in scene.having(Role.DRIVER)]
    return sorted(drivers, key=lambda driver: driver[1] is not None)


def _driver(answers: QueryDict, drivers: Drivers) -> str | None:
    return one_of(answers, "driver", tuple(person.login for person, _ in drivers)) if drivers else None


def _ends_to_draw_up_to(layout: Layout, track: str) -> list[tuple[End, Text]]:
    """The way out comes before a buffer stop."""
    return sorted(ends_named(layout, track), key=lambda end: layout.ports[TrackEnd(track, end[0])].kind == "buffer")


def _leaders(scene: Scene, way: Move | None) -> list[Person]:
    """The managers of the sites on the path, then those whom the act lets lead."""
    managers = [site.manager.login for site in sites_entered(scene.layout, scene.state, way)] if way else []
    on_site = [scene.staff[login] for login in managers if login in scene.staff]
    return list(dict.fromkeys((*on_site, *scene.having(*scene.layout.act.leaders))))


def _fit_for(scene: Scene, way: Move, part: str, driver: str | None) -> list[Person]:
    return [person for person in scene.staff.values() if not why_unfit(scene.desk, way.path, part, person, driver)]


def _asks(
    scene: Scene, way: Move, first: Signal | None, cab: str, authority: Authority, lost_flank: tuple[str, ...]
) -> set[str]:
    """The fields that bear on this move. Any other is neither shown nor sent."""
    layout = scene.layout
    guarded, off_limits = bool(exit_signals(layout, way.path)), bool(limits_left(layout, way.path))
    asked = {
        "leader": True,
        "assistant": cab == "trailing",
        "als": layout.act.als and authority == "signal",
        "occupied_warning": way.occupied,
        "calling_on_failed": first and first.calling_on and authority in WITHOUT_SIGNAL,
        **dict.fromkeys(statements_required(layout, way.path, authority, scene.desk.person), True),
        "for_service": True,
        "exit": guarded or off_limits or runs_out(layout, way),
        "exception": (guarded and has_exit_procedure(layout)) or off_limits or (lost_flank and authority != "signal"),
    }
    return {name for name, applies in asked.items() if applies}


def runs_out(layout: Layout, move: Move) -> bool:
    """Too long for a track at the boundary, which only a train that goes into service may be."""
    at_boundary = layout.ports[far_end(move.path)].kind == "boundary"
    return at_boundary and not move.occupied and move.length_m > layout.tracks[move.to_track].length_m


def _details(answers: QueryDict, asks: set[str], offered: dict[str, list[Person]]) -> dict[str, object]:
    details: dict[str, object] = {
        "als": one_of(answers, "als", ("off", *get_args(Als))),
        "exception": answers.get("exception", "")[:LONGEST_EXCEPTION].strip(),
    }
    for statement in ("occupied_warning", "calling_on_failed", "driver_warned", "for_service"):
        details[statement] = answers.get(statement) == "yes"
    for name, people in offered.items():
        details[name] = next((person.login for person in people if person.login == answers.get(name)), None)
    conditions = [condition for condition in get_args(Condition) if condition in answers.getlist("conditions")]
    return {"conditions": conditions, **{name: value for name, value in details.items() if name in asks and value}}


def _unanswered(scene: Scene, composition: Composition, move: Move) -> list[Text]:
    open_ = [STATEMENTS[name] for name in statements_missing(scene.layout, move, scene.desk.person)]
    for part in (PARTS[name] for name, people in composition.fit.items() if not people):
        open_.append(Text("Nobody on the station's staff can {part}. Choose another cab or authority.", part=part))
    return open_ if composition.drivers else [Text("This station has no driver on its staff."), *open_]


def _sentence(scene: Scene, move: Move) -> str:
    desk = scene.desk
    listener = desk.party(desk.person, sentences.driver_title(move.stock))
    return desk.say(sentences.spoken(desk.party(desk.person), listener, move_order(scene.layout, move)))
