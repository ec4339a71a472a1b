"""The going: what each track and point would cost one train, so that the search can steer round trouble.

This only guides the search. The way that it finds is then put through the real checks.
"""

from operations.planner.crew import Hands
from operations.rules.act import Position
from operations.rules.act.layout import Layout, Passage, TrackEnd
from operations.rules.checks.closures import closed_to_points
from operations.rules.checks.moves import routed
from operations.rules.checks.path import points_to_set
from operations.rules.checks.points import as_worked, held_points, padlocked
from operations.rules.checks.power import shut_sections
from operations.rules.duty.record import lift_stock
from operations.rules.names import same_name
from operations.rules.station.changes import snapshot
from operations.rules.station.fouling import TOLERANCE_M, length_of, occupancy, overhangs
from operations.rules.station.paths import needed_positions, path_of, signals_passed
from operations.rules.station.red_signals import red_zone
from operations.rules.station.shift_state import Site
from operations.rules.station.state import Authority, Path, PointsJob, Standing, State

# Each outweighs any number of the one before.
MOVE = 1
LAST_RESORT = 10**4
OBSTACLE = 10**8
# Waiting will not lengthen a track or take an exit signal away, so a few passing obstacles are named sooner.
LASTING_OBSTACLE = 5 * OBSTACLE

Part = tuple[str, str]


def authority_for(layout: Layout, state: State, path: Path) -> Authority:
    signals = signals_passed(layout, path)
    failed = state.out_of_use("signal")
    if signals and not any(signal.id in failed for signal in signals):
        return "signal"
    return "calling_on" if signals and signals[0].calling_on else "order"


class Going:
    """`first` is whether the train is on its first move, and so still stands where it is now."""

    def __init__(self, hands: Hands, origin: str, train: Standing, *, may_end_at_exit: bool, may_turn_at_exit: bool):
        self.layout, self.state = layout, state = hands.desk.layout, hands.desk.state
        self.origin, self._train, self._hands = origin, train, hands
        self._routes = hands.desk.routes
        self.ending_at_exit = 0 if may_end_at_exit else LASTING_OBSTACLE
        self.turning_at_exit = LAST_RESORT if may_turn_at_exit else LASTING_OBSTACLE
        self.exits = {end for end in layout.ports if any(signal.guards_exit for signal in layout.signals_at(end))}
        gone = snapshot(state)
        lift_stock(gone, [train.stock])
        self._rows = occupancy(gone)
        now, later = list(overhangs(layout, state)), list(overhangs(layout, gone))
        self._under = {True: {part for one in now for part in one.fouls}}
        self._under[False] = {part for one in later for part in one.fouls}
        others = (one for one in now if (train.stock not in one.stock if one.astride else one.track != origin))
        self._fouled = {True: {part for one in others for part in one.fouls | one.beside}}
        self._fouled[False] = {part for one in later for part in one.fouls | one.beside}
        self._red = [red_zone(layout, site) for site in state.sites.values() if not self._leads(site)]
        self._held = {point for order in state.orders.values() for point in held_points(layout, order)}
        self._closed = self._closed_parts()
        self._unusable = state.out_of_use("point")
        self._unusable.update(point for order in state.orders.values() for point in order.holds.setting)
        self._ready: dict[tuple[str, Position], bool] = {}
        self._flanks: dict[tuple[TrackEnd, tuple[Passage, ...]], dict[str, Position] | None] = {}
        self._stuck: dict[tuple[str, Position], bool] = {}

    def setting_out(self, end: TrackEnd) -> int:
        row = occupancy(self.state)[self.origin]
        return MOVE + OBSTACLE * (not same_name(row[0 if end.end == "a" else -1].stock, self._train.stock))

    def running_through(self, track: str) -> int:
        return OBSTACLE * (track in self._rows)

    def stopping(self, track: str) -> int:
        length, needed = self.layout.tracks[track].length_m, self._train.length_m - TOLERANCE_M
        if needed > length:
            return LASTING_OBSTACLE
        red_signals = sum(zone.shortened.get(track, 0) for zone in self._red)
        too_long = needed > length - red_signals - length_of(self._rows.get(track, ()))
        return OBSTACLE * too_long + LAST_RESORT * self._strands(track)

    def _strands(self, track: str) -> bool:
        """A train with collectors cannot set out again from a track with neither contact rail nor cable."""
        layout = self.layout
        fed = not layout.power_sections or track in layout.fed_by or layout.tracks[track].cable
        return self._train.collectors and not fed

    def passing(self, passage: Passage, first: bool) -> int:
        parts = (("track", passage.enters.track), ("point", passage.point or ""), ("crossing", passage.crossing or ""))
        return sum(self._closed.get(part, 0) + OBSTACLE * (part in self._fouled[first]) for part in parts)

    def flank(self, start: TrackEnd, passages: tuple[Passage, ...]) -> dict[str, Position] | None:
        """What the approved table holds beside a move. None if it has no route for it."""
        if not self._routes:
            return {}
        if (start, passages) not in self._flanks:
            path = path_of(start, passages)
            carried = routed(self._hands.desk, path, authority_for(self.layout, self.state, path))
            self._flanks[start, passages] = carried.flank if carried else None
        return self._flanks[start, passages]

    def holding(self, point: str) -> int:
        return OBSTACLE * (point in self._unusable)

    def ready(self, point: str, position: Position) -> bool:
        """Whether the point and its partners now lie so, locked."""
        if (point, position) not in self._ready:
            self._ready[point, position] = not points_to_set(self.layout, self.state, Path((), (), {point: position}))
        return self._ready[point, position]

    def setting(self, point: str, position: Position, first: bool) -> int:
        if (point, position) not in self._stuck:
            job = PointsJob(needed_positions(self.layout, {point: position}), {}, "shunting")
            self._stuck[point, position] = (
                not self._held.isdisjoint(job.points)
                or any(closed_to_points(self.state, job))
                or any(self._hands.beyond_help(point))
                or any(padlocked(self.state, (as_worked(self.layout, self.state, name) for name in job.points)))
            )
        under = any(("point", name) in self._under[first] for name in self.layout.gang(point))
        return OBSTACLE * (self._stuck[point, position] or under)

    def _closed_parts(self) -> dict[Part, int]:
        state = self.state
        shut: list[Part] = [(d.element_kind, d.element) for d in state.defects.values() if d.out_of_use]
        for order in state.orders.values():
            holds = order.holds
            shut += [("track", track) for track in (*holds.path.tracks, *holds.working_on)]
            shut += [("crossing", crossing) for crossing in holds.path.crossings]
            shut += [("point", point) for point in holds.setting]
        for laid in state.shoes.values():
            if not state.find_on(laid.track, laid.stock):
                shut.append(("track", laid.track))
        if self._train.collectors:
            dead = {*shut_sections(self.layout, state), *(order.holds.switching for order in state.orders.values())}
            shut += [("track", track) for track, section in self.layout.fed_by.items() if section in dead]
        shut += [("point", partner) for kind, name in shut if kind == "point" for partner in self.layout.gang(name)]
        closed = dict.fromkeys(shut, OBSTACLE)
        for site in state.sites.values():
            # Its manager may lead a move into a site, but it is never a short cut.
            cost = LAST_RESORT if self._leads(site) and not site.signed_on else OBSTACLE
            inside: list[Part] = [("track", track) for track in red_zone(self.layout, site).closed]
            for part in ((site.element_kind, site.element), *inside):
                closed[part] = max(closed.get(part, 0), cost)
        return closed

    def _leads(self, site: Site) -> bool:
        return self.state.leader is not None and self.state.leader.login == site.manager.login
