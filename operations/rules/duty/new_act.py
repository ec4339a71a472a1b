"""A new act comes into force, and the recorded state carries over as far as it still means the same."""

from dataclasses import replace

from operations.rules.act import LEGS, Port
from operations.rules.act.layout import Layout
from operations.rules.checks.securing import securing_shortfall, shoes_needed
from operations.rules.checks.swept import names_of
from operations.rules.duty.alarms import after_new_fact, alarm_if_unsecured
from operations.rules.duty.carry_over import carry_over_shift
from operations.rules.duty.consequences import alarm_if_foul
from operations.rules.duty.power_carry_over import carry_over_power
from operations.rules.duty.record import forget_point
from operations.rules.duty.stock_carry_over import carry_over_stock
from operations.rules.names import name_key
from operations.rules.station import sentences
from operations.rules.station.changes import snapshot
from operations.rules.station.desk import Desk
from operations.rules.station.fouling import parts_under
from operations.rules.station.shift_state import Site
from operations.rules.station.state import State
from operations.rules.text import Text
from operations.rules.words import element_name


def put_in_force(desk: Desk, version: int, new: Layout, fingerprint: str) -> None:
    """The caller makes sure that the act `waits_for` nothing."""
    state, old = desk.state, desk.act_layout or new
    had_table = desk.act_layout is not None and desk.routes is not None
    points, posts = state.points, state.posts
    unmet = _unmet_norms(old, state)
    before = snapshot(state)
    state.act, desk.act_layout = version, new
    spellings = {name: spelling for name in points if (spelling := new.points.spelling(name))}
    state.points = {spelling: points[name] for name, spelling in spellings.items()}
    for name, spelling in spellings.items():
        if _connections(old, name) != _connections(new, spelling):
            forget_point(new, state, spelling)
    lost = carry_over_stock(state, old, new)
    carry_over_power(state, old, new)
    state.posts = {
        post.id: replace(holder, title=post.name)
        for name, holder in posts.items()
        if (post := new.posts.find(name)) and post.kind == old.posts[name].kind
    }
    state.vacated = {
        spelling: last
        for name, last in (state.vacated | posts).items()
        if (spelling := new.posts.spelling(name)) and spelling not in state.posts
    }
    sites = state.sites
    dropped = carry_over_shift(state, new)
    dropped += (
        sentences.points_standing({name: seen})
        for name, seen in points.items()
        if name not in spellings and seen.lock == "padlock" and old.points[name].control == "central"
    )
    text = Text("Version {version} of the act is in force.", version=version)
    desk.log("act.in_force", text, data={"version": version, "fingerprint": fingerprint}, by_system=True)

    for stock, text in lost:
        desk.alarm("stock-missing", text, ("stock", stock))
    alarm_if_foul(desk, old, before)
    for stock in dict.fromkeys(stock for stock, *_ in sorted(_unmet_norms(new, state) - unmet)):
        alarm_if_unsecured(desk, stock)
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


def _unmet_norms(layout: Layout, state: State) -> set[tuple[str, str, int]]:
    """Each train that is not held well enough, with each track under it that asks for shoes, and for how many."""
    return {
        (standing.stock, name_key(under), needed)
        for track, row in state.tracks.items()
        for standing in row
        if securing_shortfall(layout, state, track, standing)
        for under in names_of(parts_under(layout, state, track, standing), "track")
        if (needed := max(shoes_needed(layout, under, way.secured) for way in standing.held_by))
    }


def _protection(site: Site) -> set[object]:
    signals = {replace(one, track=name_key(one.track), point=name_key(one.point or "")) for one in site.red_signals}
    return {*signals, *((name_key(point), away) for point, away in site.points.items())}


def _connections(layout: Layout, point: str) -> list[str | None]:
    ends = (layout.track_at(Port("point", point, leg)) for leg in LEGS["point"])
    return [end and name_key(end.track) for end in ends]
