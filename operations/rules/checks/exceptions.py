"""What a move may do only as an exception with a reason: leave its limits (17.14), or go without a flank point."""

from collections.abc import Iterator

from operations.rules.act.layout import Layout
from operations.rules.checks.path import points_to_set
from operations.rules.checks.points import dangers_to, held_points
from operations.rules.errors import Rule, Violation
from operations.rules.station.paths import needed_positions
from operations.rules.station.state import Move, Path, PointsJob, State
from operations.rules.text import Joined, Text


def limits_left(layout: Layout, path: Path) -> list[str]:
    """The areas that the path starts in, unless one of them holds all of it. Links need not be listed."""
    roads = {track for track in path.tracks if not layout.tracks[track].link}
    areas = {area.id: set(map(layout.tracks.spelling, area.tracks)) for area in layout.act.shunting_limits}
    starts_in = [name for name, tracks in areas.items() if path.tracks[0] in tracks]
    return [] if any(roads <= areas[name] for name in starts_in) else starts_in


def beyond_limits(layout: Layout, move: Move) -> Iterator[Violation]:
    if not (move.for_service or move.exception) and (areas := limits_left(layout, move.path)):
        message = Text(
            "The move leaves its shunting limits ({areas}): it must be for service, or an exception with a reason.",
            areas=Joined(areas),
        )
        yield Violation(Rule.BEYOND_LIMITS, areas[0], message, "shunting_limit")


def lost_flank(layout: Layout, state: State, path: Path) -> tuple[str, ...]:
    """Flank points that cannot be had: out of use, or wrong and not free to be moved."""
    if not path.flank:
        return ()
    broken = state.out_of_use("point")
    held = {point for order in state.orders.values() for point in held_points(layout, order)}

    def is_lost(gang: PointsJob) -> bool:
        wrong = points_to_set(layout, state, Path((), (), gang.points))
        stuck = not held.isdisjoint(gang.points) or any(dangers_to(layout, state, gang))
        return not broken.isdisjoint(gang.points) or (bool(wrong) and stuck)

    return tuple(
        point
        for point, lie in path.flank.items()
        if is_lost(PointsJob(needed_positions(layout, {point: lie}), {}, "shunting"))
    )
