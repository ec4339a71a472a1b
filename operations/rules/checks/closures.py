"""What work sites and defects close to moves and to the working of points."""

from collections.abc import Iterator

from operations.rules.act.layout import Layout
from operations.rules.errors import Rule, Violation
from operations.rules.station.paths import needed_positions, signals_passed
from operations.rules.station.shift_state import Defect, Site
from operations.rules.station.state import Move, PointsJob, State
from operations.rules.text import Text
from operations.rules.words import element_name


def sites_touched(state: State, move: Move) -> list[Site]:
    path = move.path
    return [s for s in state.sites.values() if s.element in (path.tracks if s.element_kind == "track" else path.points)]


def closed_to_move(layout: Layout, state: State, move: Move) -> Iterator[Violation]:
    for site in sites_touched(state, move):
        if move.leader is None or move.leader.login != site.manager.login:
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
    used = {
        "track": move.path.tracks,
        "point": tuple(needed_positions(layout, move.path.held_points)),
        "crossing": move.path.crossings,
        "signal": tuple(signal.id for signal in signals),
    }
    for defect in state.defects.values():
        if defect.out_of_use and defect.element in used[defect.element_kind]:
            yield _out_of_use(defect)


def closed_to_points(state: State, job: PointsJob) -> Iterator[Violation]:
    for site in state.sites.values():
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
