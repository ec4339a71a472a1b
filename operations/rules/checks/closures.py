"""What work sites and defects close to moves and to the working of points."""

from collections.abc import Iterator

from operations.rules.act.layout import Layout
from operations.rules.checks.swept import swept
from operations.rules.errors import Rule, Violation
from operations.rules.station.fouling import TOLERANCE_M, Part, length_of, occupancy, others_on, parts_of
from operations.rules.station.paths import signals_passed
from operations.rules.station.red_signals import red_zone
from operations.rules.station.shift_state import Defect, Site
from operations.rules.station.state import Move, PointsJob, State
from operations.rules.text import Text
from operations.rules.words import element_name


def sites_touched(state: State, move: Move) -> list[Site]:
    """By the path alone. `sites_entered` also counts the train's own length and the red signals."""
    return [site for site in state.sites.values() if (site.element_kind, site.element) in parts_of(move.path)]


def sites_entered(layout: Layout, state: State, move: Move) -> list[Site]:
    if not state.sites:
        return []
    parts = swept(layout, state, move.stock, move.path)
    return [site for site in state.sites.values() if _comes_too_near(layout, state, move, parts, site)]


def red_signal_ahead(layout: Layout, state: State, move: Move) -> float | None:
    """The metres that red signals take from the destination. None if the move has none to stop at."""
    entered = sites_entered(layout, state, move)
    zones = (red_zone(layout, site).shortened for site in state.sites.values() if site not in entered)
    taken = [zone[move.to_track] for zone in zones if move.to_track in zone]
    return sum(taken) if taken else None


def _comes_too_near(layout: Layout, state: State, move: Move, parts: list[Part], site: Site) -> bool:
    zone = red_zone(layout, site)
    if (site.element_kind, site.element) in parts or any(("track", track) in parts for track in zone.closed):
        return True
    # The points of an admission are turned for the manager's moves alone.
    if site.admission and any(move.path.points.get(point, away) != away for point, away in site.points.items()):
        return True
    if not _is_led(move, site) or move.to_track not in zone.shortened:
        return False
    others = others_on(occupancy(state).get(move.to_track, ()), move.stock)
    room = layout.tracks[move.to_track].length_m - length_of(others) - zone.shortened[move.to_track]
    return move.length_m > room + TOLERANCE_M


def _is_led(move: Move, site: Site) -> bool:
    return move.leader is not None and move.leader.login == site.manager.login


def still_on(site: Site) -> Iterator[Violation]:
    for one in site.signed_on:
        yield Violation(Rule.STAFF_ON_TRACK, one.login, Text("{name} has not signed off.", name=one.name), "person")


def closed_to_move(layout: Layout, state: State, move: Move) -> Iterator[Violation]:
    for site in sites_entered(layout, state, move):
        if _is_led(move, site):
            yield from still_on(site)
        else:
            message = Text(
                "{element}: closed for work. Only its manager, {name}, may lead a move there.",
                element=element_name(site.element_kind, site.element),
                name=site.manager.name,
            )
            yield Violation(Rule.SITE_PROTECTED, site.element, message, site.element_kind)
    if not state.defects:
        return
    # A failed signal is passed on its calling-on signal or by order; only its proceed aspect is lost.
    signals = signals_passed(layout, move.path) if move.authority == "signal" else []
    used = {*swept(layout, state, move.stock, move.path), *(("point", point) for point in move.path.flank)}
    used |= {("point", partner) for kind, name in used if kind == "point" for partner in layout.gang(name)}
    used |= {("signal", signal.id) for signal in signals}
    for defect in state.defects.values():
        if defect.out_of_use and (defect.element_kind, defect.element) in used:
            yield _out_of_use(defect)


def closed_to_points(state: State, job: PointsJob) -> Iterator[Violation]:
    for site in state.sites.values():
        if site.admission and not site.signed_on:
            continue
        for point, away in site.points.items():
            if job.points.get(point, away) != away:
                message = Text(
                    "Point {point} protects a work site ({site}) and must stay set away from it.",
                    point=point,
                    site=element_name(site.element_kind, site.element),
                )
                yield Violation(Rule.SITE_PROTECTED, point, message, "point")
        if site.element_kind == "point" and site.element in job.points and job.purpose != "maintenance":
            message = Text("People are at work on point {point}: it is moved only for maintenance.", point=site.element)
            yield Violation(Rule.SITE_PROTECTED, site.element, message, "point")
    for defect in state.defects.values():
        on_the_point = defect.element_kind == "point" and defect.element in job.points
        if on_the_point and defect.out_of_use and job.purpose != "maintenance":
            yield _out_of_use(defect)


def _out_of_use(defect: Defect) -> Violation:
    element = element_name(defect.element_kind, defect.element)
    message = Text("{element}: out of use ({defect}).", element=element, defect=defect.text)
    return Violation(Rule.OUT_OF_USE, defect.element, message, defect.element_kind)
