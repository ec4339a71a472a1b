"""A new act comes into force, and the recorded state carries over as far as it still means the same."""

from dataclasses import replace

from operations.rules.act import LEGS, Port
from operations.rules.act.layout import ENDS, Layout, TrackEnd
from operations.rules.checks.securing import securing_shortfall
from operations.rules.duty.alarms import after_new_fact, alarm_if_unsecured
from operations.rules.duty.carry_over import carry_over_shift
from operations.rules.names import name_key
from operations.rules.station.desk import Desk
from operations.rules.station.shift_state import Site
from operations.rules.text import Text
from operations.rules.words import element_name


def put_in_force(desk: Desk, version: int, new: Layout, fingerprint: str) -> None:
    """The caller makes sure that no order is open."""
    state, old = desk.state, desk.act_layout or new
    had_table = desk.act_layout is not None and desk.routes is not None
    points, tracks, posts, keys = state.points, state.tracks, state.posts, state.keys
    secured = [
        one.stock for track, row in tracks.items() for one in row if not securing_shortfall(old, state, track, one)
    ]
    state.act, desk.act_layout = version, new
    state.points = {
        spelling: seen
        for name, seen in points.items()
        if (spelling := new.points.spelling(name)) and _connections(old, name) == _connections(new, spelling)
    }
    state.tracks = {
        spelling: row[::-1] if _turned_round(old, name, new, spelling) else row
        for name, row in tracks.items()
        if (spelling := new.tracks.spelling(name))
    }
    state.posts = {
        post.id: replace(holder, title=post.name)
        for name, holder in posts.items()
        if (post := new.posts.find(name)) and post.kind == old.posts[name].kind
    }
    state.keys = {spelling: holder for name, holder in keys.items() if (spelling := new.keys.spelling(name))}
    sites = state.sites
    dropped = carry_over_shift(state, new)
    text = Text("Version {version} of the act is in force.", version=version)
    desk.log("act.in_force", text, data={"version": version, "fingerprint": fingerprint}, by_system=True)

    for track, row in tracks.items():
        for standing in () if new.tracks.find(track) else row:
            text = Text(
                "Train {stock} stood on track {track}, which the new act lacks.", stock=standing.stock, track=track
            )
            desk.alarm("stock-missing", text, ("stock", standing.stock))
    for stock in secured:
        alarm_if_unsecured(desk, stock)
    for key, holder in keys.items():
        if not new.keys.find(key):
            text = Text("Key {key}, which the new act lacks, is still with {name}.", key=key, name=holder.name)
            desk.alarm("key-unlisted", text, ("key", key))
    if had_table and desk.routes is None:
        text = Text(
            "The layout has changed: the table of routes is out of date, and moves are no longer checked against it."
        )
        desk.alarm("table-outdated", text, None)
    for what in dropped:
        desk.alarm("record-dropped", Text("The new act has no place for this record: {record}", record=what), None)
    after_new_fact(desk)
    for key, site in state.sites.items():
        already_alarmed = sites[key].protected and not site.protected
        if _protection(site) != _protection(sites[key]) and not already_alarmed:
            where = element_name(site.element_kind, site.element)
            text = Text(
                "{site}: the new act protects the work site differently. Check its points and red signals.", site=where
            )
            desk.alarm("site-unprotected", text, (site.element_kind, site.element))


def _protection(site: Site) -> set[object]:
    signals = {replace(one, track=name_key(one.track), point=name_key(one.point or "")) for one in site.red_signals}
    return {*signals, *((name_key(point), away) for point, away in site.points.items())}


def _meaning(port: Port) -> Port:
    return port._replace(id=name_key(port.id))


def _connections(layout: Layout, point: str) -> list[str | None]:
    ends = (layout.track_at(Port("point", point, leg)) for leg in LEGS["point"])
    return [end and name_key(end.track) for end in ends]


def _turned_round(old: Layout, was: str, new: Layout, now: str) -> bool:
    old_a, old_b = (_meaning(old.ports[TrackEnd(was, end)]) for end in ENDS)
    new_a, new_b = (_meaning(new.ports[TrackEnd(now, end)]) for end in ENDS)

    def likeness(one: Port, other: Port) -> int:
        # A named point or joint says more about which end is which than a buffer stop does.
        return (2 if one.id else 1) * (one == other)

    return likeness(old_a, new_b) + likeness(old_b, new_a) > likeness(old_a, new_a) + likeness(old_b, new_b)
