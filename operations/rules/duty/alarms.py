"""Alarms: what a new fact sets off, and the director's acknowledgement."""

from dataclasses import replace

from operations.rules.desk import Desk
from operations.rules.moves import standing_violations
from operations.rules.requests import Acknowledgement
from operations.rules.state import Order
from operations.rules.text import Joined, Text


def recheck_moves(desk: Desk) -> None:
    """After any new fact. STOP is never taken back: the driver reports, and the move is ordered afresh."""
    for order, move in desk.state.open_moves():
        if order.state != "confirmed" or order.endangered:
            continue
        if found := list(standing_violations(desk.layout, desk.state, order, move)):
            endangered = desk.keep(replace(order, endangered=True))
            text = Text(
                "Stop train {stock}: its move under order {number} is no longer safe. {reasons}",
                stock=move.stock,
                number=order.number,
                reasons=Joined((violation.message for violation in found), " "),
            )
            cause = found[0]
            about = (cause.element_kind, cause.element) if cause.element_kind and cause.element else None
            desk.alarm("move-endangered", text, about, endangered)


def alarm_unsecured(desk: Desk, stock: str, track: str, order: Order | None = None) -> None:
    text = Text("Train {stock} is left unsecured on track {track}.", stock=stock, track=track)
    desk.alarm("stock-unsecured", text, ("stock", stock), order)


def acknowledge_alarm(desk: Desk, request: Acknowledgement, alarm_id: int) -> bool:
    """False where no such alarm stands."""
    desk.check(Text("acknowledging an alarm"), desk.not_director())
    if alarm := desk.state.alarms.pop(str(alarm_id), None):
        text = Text("Alarm acknowledged: {alarm}", alarm=alarm.text[desk.language])
        desk.log(
            "alarm.acknowledged",
            Joined((text, Text("Note: {note}", note=request.note)), " ") if request.note else text,
            subjects=[(alarm.element_kind, alarm.element)] if alarm.element_kind and alarm.element else [],
            data={"id": alarm.id, "alarm": alarm.kind, "note": request.note},
        )
    return alarm is not None
