"""Alarms: what a new fact sets off, and the director's acknowledgement."""

from collections.abc import Sequence
from dataclasses import replace

from operations.rules.checks.moves import standing_violations
from operations.rules.checks.points import dangers_to
from operations.rules.checks.securing import securing_shortfall
from operations.rules.errors import Gone, Violation
from operations.rules.station.desk import Desk
from operations.rules.station.protection import unset_protection
from operations.rules.station.requests import Acknowledgement
from operations.rules.station.state import Move, Order
from operations.rules.text import Joined, Text
from operations.rules.words import element_name


def after_new_fact(desk: Desk) -> None:
    _recheck_moves(desk)
    _recheck_points_orders(desk)
    _recheck_sites(desk)


def _recheck_sites(desk: Desk) -> None:
    for key, site in list(desk.state.sites.items()):
        unset = unset_protection(desk.layout, desk.state, site)
        if site.protected != bool(unset):
            continue
        desk.state.sites[key] = replace(site, protected=not unset)
        where = element_name(site.element_kind, site.element)
        if unset:
            text = Text(
                "{site}: the work site is no longer protected. Check points: {points}.",
                site=where,
                points=Joined(unset),
            )
            desk.alarm("site-unprotected", text, (site.element_kind, site.element))
            continue
        if site.points:
            text = Text("{site}: every point that protects the work site is set away and locked.", site=where)
        else:
            text = Text(
                "{site}: no point can turn traffic away, so red signals alone protect the work site.", site=where
            )
        subjects = [(site.element_kind, site.element)]
        desk.log("site.protected", text, subjects=subjects, data={"site": site.id}, by_system=True)


def _recheck_moves(desk: Desk) -> None:
    """STOP is never taken back: the driver reports, and the move is ordered afresh."""
    for order, move in desk.state.open_moves():
        if order.state != "confirmed" or order.endangered:
            continue
        if found := list(standing_violations(desk.layout, desk.state, order, move)):
            stop_move(desk, order, move, found)


def stop_move(desk: Desk, order: Order, move: Move, found: Sequence[Violation]) -> None:
    text = Text(
        "Stop train {stock}: its move under order {number} is no longer safe. {reasons}",
        stock=move.stock,
        number=order.number,
        reasons=Joined((violation.message for violation in found), " "),
    )
    _stop(desk, order, "move-endangered", text, found[0])


def _recheck_points_orders(desk: Desk) -> None:
    for order in desk.state.open_orders():
        if order.job is None or order.state != "confirmed" or order.endangered:
            continue
        if found := list(dangers_to(desk.layout, desk.state, order.job)):
            text = Text(
                "Stop work on the points: order {number} is no longer safe. {reasons}",
                number=order.number,
                reasons=Joined((violation.message for violation in found), " "),
            )
            _stop(desk, order, "points-endangered", text, found[0])


def _stop(desk: Desk, order: Order, kind: str, text: Text, cause: Violation) -> None:
    about = (cause.element_kind, cause.element) if cause.element_kind and cause.element else None
    desk.alarm(kind, text, about, desk.keep(replace(order, endangered=True)))


def alarm_if_unsecured(desk: Desk, stock: str, order: Order | None = None) -> None:
    found = desk.state.locate(stock)
    if found and (shortfall := securing_shortfall(desk.layout, desk.state, *found)):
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
