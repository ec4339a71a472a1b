"""The job that answers a refusal, offered under it."""

from collections.abc import Callable, Iterable, Iterator
from urllib.parse import urlencode

from django.urls import reverse

from operations.console.desk.aims import UP_TO, aim_at_train, tracks_under
from operations.console.desk.composer import Composition, runs_out
from operations.console.desk.power import rails_of
from operations.console.desk.tails import in_doubt
from operations.console.obstacles import Obstacle, Remedy, obstacles_of
from operations.console.scene import Scene
from operations.rules.checks.moves import propose_move
from operations.rules.checks.power import is_demanded
from operations.rules.errors import Rule, Violation
from operations.rules.station.contact_rail import bridges
from operations.rules.station.fouling import occupancy, overhangs, reach_of
from operations.rules.station.joining import Place
from operations.rules.station.requests import MoveRequest
from operations.rules.station.shift_state import Site
from operations.rules.text import Joined, Text
from operations.rules.words import element_name

Offer = Callable[[Scene, Composition | None, Violation], Iterator[Remedy]]

_WAY_IN = Text("To take a train in: everyone signs off, the manager admits it, and then leads the move.")
_NO_WAY_UP = (Rule.NO_PATH, Rule.PATH_OBSTRUCTED, Rule.STOCK_NOT_THERE)


def remedied(scene: Scene, violations: Iterable[Violation], composition: Composition | None = None) -> list[Obstacle]:
    obstacles = obstacles_of(violations)
    for obstacle in obstacles if scene.directs else ():
        offers = _OFFERS.get(obstacle.rule, ())
        found = (one for offer in offers for cause in obstacle.causes for one in offer(scene, composition, cause))
        obstacle.remedies = list({remedy.words.say("en"): remedy for remedy in found}.values())
        if any(remedy.words == _WAY_IN for remedy in obstacle.remedies):
            obstacle.way_out = None  # the steps say it, and their link must stay in view
    return obstacles


def _showing(words: Text, kind: str, name: str) -> Remedy:
    return Remedy(words, picks=urlencode({"show": f"{kind}:{name}"}))


def _go_up(scene: Scene, composition: Composition | None, cause: Violation) -> Iterator[Remedy]:
    state, part = scene.state, (cause.element_kind, cause.element)
    if not (train := state.locate(scene.query.get("stock", ""))):
        return
    # On another track, an ordinary move does it, and needs only its warning.
    if cause.rule == Rule.OCCUPIED_NO_WARNING and cause.element not in tracks_under(train):
        return
    there = [one.stock for one in occupancy(state).get(cause.element or "", ())] if part[0] == "track" else []
    there += [stock for one in overhangs(scene.layout, state) if part in one.fouls | one.beside for stock in one.stock]
    for other in filter(None, map(state.locate, dict.fromkeys(there))):
        to = UP_TO + other[1].stock
        if other != train and to != scene.query.get("to") and can_go_up(scene, train, other):
            yield Remedy(Text("Go up to train {stock}", stock=other[1].stock), urlencode({"to": to, "show": ""}))


def can_go_up(scene: Scene, train: Place, other: Place) -> bool:
    """With no reversal, and with no third train between."""
    aim = aim_at_train(scene.layout, scene.state, train, other)
    request = MoveRequest(
        stock=train[1].stock,
        from_track=aim.origin,
        to_track=aim.destination,
        approach=aim.approach,
        cab="leading",
        authority="order",
    )
    return not any(violation.rule in _NO_WAY_UP for violation in propose_move(scene.desk, request).violations)


def _say_tail(scene: Scene, composition: Composition | None, cause: Violation) -> Iterator[Remedy]:
    layout, state = scene.layout, scene.state
    for overhang in overhangs(layout, state):
        if not overhang.astride and (cause.element_kind, cause.element) in overhang.fouls:
            row = state.standing(overhang.track)
            for stock in (one.stock for one in row if reach_of(layout, overhang.track, row, one)):
                yield _showing(Text("Say where the tail of train {stock} is", stock=stock), "stock", stock)


def _say_place(scene: Scene, composition: Composition | None, cause: Violation) -> Iterator[Remedy]:
    name = cause.element or ""
    there = [name] if cause.element_kind == "stock" else [one.stock for one in occupancy(scene.state).get(name, ())]
    for stock in there:
        if in_doubt(scene.state, stock):
            yield _showing(Text("Say where train {stock} is", stock=stock), "stock", stock)


def _for_service(scene: Scene, composition: Composition | None, cause: Violation) -> Iterator[Remedy]:
    move = composition.proposal.move if composition else None
    if move and not move.for_service and runs_out(scene.layout, move):
        yield Remedy(Text("A train that goes into service need not fit: tick that it does."))


def _record_point(scene: Scene, composition: Composition | None, cause: Violation) -> Iterator[Remedy]:
    point = cause.element or ""
    under_a_train = any(("point", point) in one.fouls for one in overhangs(scene.layout, scene.state))
    if under_a_train or scene.state.point(point).position == "unknown":
        yield _showing(Text("Record how point {point} lies", point=point), "point", point)


def _padlock_off(scene: Scene, composition: Composition | None, cause: Violation) -> Iterator[Remedy]:
    words = Text("Record that the padlock is off point {point}", point=cause.element)
    yield Remedy(words, action=("padlock-off", "point", cause.element or ""))


def _way_in(scene: Scene, composition: Composition | None, cause: Violation) -> Iterator[Remedy]:
    for site in scene.state.sites.values():
        protects = cause.element_kind == "point" and cause.element in site.points
        if protects or (
            scene.query.get("to") and (site.element_kind, site.element) == (cause.element_kind, cause.element)
        ):
            yield from _steps_into(scene, composition, site)


def _steps_into(scene: Scene, composition: Composition | None, site: Site) -> Iterator[Remedy]:
    """The next of three steps, after what it takes in all."""
    manager = site.manager
    if not site.admission:
        yield Remedy(_WAY_IN)
    if site.signed_on:
        yield Remedy(Text("Still on the track: {names}.", names=Joined(one.name for one in site.signed_on)))
    if site.signed_on or not site.admission:
        yield _site_page(scene, site)
    elif composition:
        yield Remedy(Text("The manager leads the move: {name}", name=manager.name), answer=("leader", manager.login))


def _site_page(scene: Scene, site: Site) -> Remedy:
    words = Text("Open the work site ({site})", site=element_name(site.element_kind, site.element))
    return Remedy(words, page=f"{reverse('sites', kwargs={'code': scene.station.code})}#site-{site.id}")


def _who_is_on(scene: Scene, composition: Composition | None, cause: Violation) -> Iterator[Remedy]:
    for site in scene.state.sites.values():
        if any(one.login == cause.element for one in site.signed_on):
            yield _site_page(scene, site)


def _lift_shoes(scene: Scene, composition: Composition | None, cause: Violation) -> Iterator[Remedy]:
    if cause.element_kind and cause.element:
        words = Joined((Text("Have shoes lifted"), element_name(cause.element_kind, cause.element)), ": ")
        yield _showing(words, cause.element_kind, cause.element)


def _free_the_rail(scene: Scene, composition: Composition | None, cause: Violation) -> Iterator[Remedy]:
    """The next thing that has to happen before the section can be live."""
    if cause.element_kind != "power_section" or not (rail := rails_of(scene).get(cause.element or "")):
        return
    section = rail.section
    yield from (_site_page(scene, site) for site in rail.sites)
    for demand in rail.demands:
        yield Remedy(Text("Its author ({name}) or the station chief withdraws the demand.", name=demand.by.name))
    if rail.sites or rail.demands or rail.orders:
        return
    if rail.linked:
        yield _showing(Text("Have the links taken off section {section}", section=section), "power_section", section)
    elif cause.rule == Rule.POWER_OFF:
        if rail.unexplained:
            yield _showing(Text("Record whether section {section} is live", section=section), "power_section", section)
        yield _showing(Text("Have section {section} switched on", section=section), "power_section", section)


def _needs_no_power(scene: Scene, composition: Composition | None, cause: Violation) -> Iterator[Remedy]:
    found = scene.state.locate(scene.query.get("stock", ""))
    if cause.element_kind == "track":
        yield Remedy(Text("Untick the trailing cable under “Conditions and leader”."))
    elif found and not is_demanded(scene.state, cause.element or ""):
        stock = found[1].stock
        yield _showing(Text("If train {stock} has no collectors, correct its record", stock=stock), "stock", stock)


def _clear_the_gap(scene: Scene, composition: Composition | None, cause: Violation) -> Iterator[Remedy]:
    stock, rails = cause.element or "", rails_of(scene)
    yield Remedy(Text("Move train {stock}", stock=stock), urlencode({"stock": stock, "to": "", "show": ""}))
    for bridge in bridges(scene.layout, scene.state):
        for section in bridge.sections if bridge.stock == stock else ():
            if rails[section].may_be_switched_off:
                words = Text("Have section {section} switched off", section=section)
                yield _showing(words, "power_section", section)


_OFFERS: dict[Rule, tuple[Offer, ...]] = {
    Rule.NO_PATH: (_go_up,),
    Rule.TRACK_TOO_SHORT: (_go_up, _say_place, _for_service),
    Rule.PATH_OBSTRUCTED: (_go_up, _say_tail, _say_place),
    Rule.OCCUPIED_NO_WARNING: (_go_up,),
    Rule.STOCK_NOT_THERE: (_say_place,),
    Rule.POINT_OCCUPIED: (_say_tail,),
    Rule.POINTS_NOT_SET: (_record_point, _say_tail),
    Rule.POINTS_NOT_LOCKED: (_record_point, _say_tail),
    Rule.POINTS_PADLOCKED: (_padlock_off,),
    Rule.OUT_OF_USE: (_say_tail,),
    Rule.SITE_PROTECTED: (_way_in, _say_tail),
    Rule.STAFF_ON_TRACK: (_who_is_on,),
    Rule.SHOE_ON_RAIL: (_lift_shoes, _say_tail),
    Rule.POWER_HELD: (_free_the_rail,),
    Rule.POWER_OFF: (_free_the_rail, _needs_no_power),
    Rule.GAP_BRIDGED: (_clear_the_gap,),
}
