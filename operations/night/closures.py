"""What the station's record closes to the night's plan."""

from operations.night.planning.situation import Situation
from operations.rules.act import Port
from operations.rules.act.layout import other_position
from operations.rules.checks.power import shut_sections
from operations.rules.station.desk import Desk
from operations.rules.station.fouling import overhangs
from operations.rules.station.red_signals import red_zone


def ground_of(desk: Desk) -> Situation:
    """What sites, defects, stock that is foul and dead sections close, for as long as anyone knows."""
    layout, state = desk.layout, desk.state
    shut: set[tuple[str, str]] = {(one.element_kind, one.element) for one in state.defects.values() if one.out_of_use}
    shut |= {("track", laid.track) for laid in state.shoes.values() if not state.find_on(laid.track, laid.stock)}
    moving = {order.holds.stock for order in state.orders.values() if order.holds.path.tracks}
    for overhang in overhangs(layout, state):
        if moving.isdisjoint(overhang.stock):
            shut |= {("track", overhang.track), *(("track", end.track) for end in overhang.astride)}
            shut |= overhang.fouls | overhang.beside
    lost: dict[str, float] = {}
    for site in state.sites.values():
        zone = red_zone(layout, site)
        legs = (layout.track_at(Port("point", point, other_position(away))) for point, away in site.points.items())
        shut |= {(site.element_kind, site.element), *(("track", track) for track in zone.closed)}
        shut |= {("track", end.track) for end in legs if end}
        lost.update({track: lost.get(track, 0) + metres for track, metres in zone.shortened.items()})
    limits: dict[str, int] = {}
    for one in state.restrictions.values():
        limits[one.track] = min(one.kmh, limits.get(one.track, one.kmh))
    dead = shut_sections(layout, state)
    return Situation(
        shut=frozenset(shut),
        dead=frozenset(track for track, section in layout.fed_by.items() if section in dead),
        limits_kmh=limits,
        lost_m=lost,
    )
