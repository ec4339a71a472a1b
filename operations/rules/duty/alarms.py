"""Alarms: what a new fact sets off, and the director's acknowledgement."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace

from operations.rules.checks.securing import securing_shortfall
from operations.rules.errors import Gone, Violation
from operations.rules.station.contact_rail import not_earthed, rail_in_words
from operations.rules.station.desk import Desk
from operations.rules.station.protection import unset_protection
from operations.rules.station.requests import Acknowledgement
from operations.rules.station.shift_state import Site
from operations.rules.station.state import Move, Order, Power
from operations.rules.text import Joined, Text
from operations.rules.words import element_name


def after_new_fact(desk: Desk) -> None:
    _recheck_orders(desk)
    _recheck_sites(desk)


def _recheck_sites(desk: Desk) -> None:
    for key, was in list(desk.state.sites.items()):
        unset = unset_protection(desk.layout, desk.state, was)
        live = not_earthed(desk.layout, desk.state, was.power_sections)
        admitting = bool(was.admission) and _admission_lasts(desk, key, was, bool(unset))
        site = replace(
            desk.state.sites[key],
            protected=not (unset or live or admitting),
            earthed=bool(was.power_sections) and not live,
        )
        site = site if admitting else replace(site, admission=None)
        if site != desk.state.sites[key]:
            desk.state.sites[key] = site
            _tell_of_site(desk, was, site, unset, live)


def _tell_of_site(desk: Desk, was: Site, site: Site, unset: Collection[str], live: Mapping[str, Power]) -> None:
    where, about = element_name(site.element_kind, site.element), (site.element_kind, site.element)
    rails = [rail_in_words(section, power) for section, power in live.items()]
    if (was.protected and not site.protected) or (was.earthed and live and site.signed_on):
        if unset:
            text = Text(
                "{site}: the work site is no longer protected. Check points: {points}.",
                site=where,
                points=Joined(unset),
            )
        else:
            text = Text("{site}: the work site is no longer protected.", site=where)
        desk.alarm("site-unprotected", Joined((text, *rails), " "), about)
        return
    earthed = [Text("The contact rail is off and earthed.")] if site.earthed else []
    if not site.protected:
        kind, text = "site.awaits", Text("{site}: the work site is not yet protected.", site=where)
    elif site.points:
        kind, text = (
            "site.protected",
            Text("{site}: every point that protects the work site is set away and locked.", site=where),
        )
    else:
        kind = "site.protected"
        text = Text("{site}: no point can turn traffic away, so red signals alone protect the work site.", site=where)
    desk.log(kind, Joined((text, *earthed, *rails), " "), subjects=[about], data={"site": site.id}, by_system=True)


def _admission_lasts(desk: Desk, key: str, site: Site, turned: bool) -> bool:
    """It ends when the points lie away again and no move that the manager leads is under way."""
    leaders = (order.holds.leader for order in desk.state.orders.values() if order.under_way)
    in_use = turned or any(leader and leader.login == site.manager.login for leader in leaders)
    if in_use and site.admission == "granted":
        desk.state.sites[key] = replace(site, admission="in_use")
        text = Text("{site}: the work site is open to the train.", site=element_name(site.element_kind, site.element))
        subjects = [(site.element_kind, site.element)]
        desk.log("site.opened", text, subjects=subjects, data={"site": site.id}, by_system=True)
    return in_use or site.admission == "granted"


def _recheck_orders(desk: Desk) -> None:
    """STOP is never taken back: the recipient reports, and the job is ordered afresh. Trains are stopped first."""
    going = [order for order in desk.state.open_orders() if order.state == "confirmed" and not order.endangered]
    for order in sorted(going, key=lambda order: not order.holds.path.tracks):
        if found := list(order.rules.dangers(desk.layout, desk.state, order, order.task)):
            stop_order(desk, order, found)


def stop_order(desk: Desk, order: Order, found: Sequence[Violation]) -> None:
    kind, cause = order.rules, found[0]
    text = kind.stop_words(order, order.task, Joined((violation.message for violation in found), " "))
    about = (cause.element_kind, cause.element) if cause.element_kind and cause.element else None
    desk.alarm(kind.stop_alarm, text, about, desk.keep(replace(order, endangered=True)))


def stop_move(desk: Desk, order: Order, move: Move, found: Sequence[Violation]) -> None:
    """The released form of `stop_order`."""
    stop_order(desk, order, found)


def alarm_if_unsecured(desk: Desk, stock: str, order: Order | None = None) -> None:
    """A train whose place is in doubt must be held well enough for each place."""
    shortfalls = (securing_shortfall(desk.layout, desk.state, *place) for place in desk.state.places_of(stock))
    if shortfall := next(filter(None, shortfalls), None):
        desk.alarm("stock-unsecured", shortfall, ("stock", stock), order)


def alarm_if_closed(desk: Desk, stock: str, track: str) -> None:
    if any((site.element_kind, site.element) == ("track", track) for site in desk.state.sites.values()):
        text = Text("Train {stock} has turned up on track {track}, which is closed for work.", stock=stock, track=track)
        desk.alarm("site-unprotected", text, ("track", track))


def acknowledge_alarm(desk: Desk, request: Acknowledgement, alarm_id: int) -> None:
    desk.check(Text("acknowledging an alarm"), desk.not_director())
    if alarm := desk.state.alarms.pop(str(alarm_id), None):
        text = Text("Alarm acknowledged: {alarm}", alarm=alarm.text[desk.language])
        desk.log(
            "alarm.acknowledged",
            Joined((text, Text("Note: {note}", note=request.note)), " ") if request.note else text,
            subjects=[(alarm.element_kind, alarm.element)] if alarm.element_kind and alarm.element else [],
            data={"id": alarm.id, "alarm": alarm.kind, "note": request.note},
        )
    else:
        raise Gone
