"""Every kind of order."""

from dataclasses import fields

from operations.rules.orders.kind import AnyKind
from operations.rules.orders.points import POINTS
from operations.rules.orders.power import POWER
from operations.rules.orders.shoes import SHOES
from operations.rules.orders.shunt import SHUNT
from operations.rules.station.state import Order

KINDS: dict[str, AnyKind] = {kind.name: kind for kind in (POINTS, SHUNT, SHOES, POWER)}

if _unstored := {kind.stored_as for kind in KINDS.values()} - {field.name for field in fields(Order)}:
    raise TypeError(f"Order has no field for the jobs stored as {sorted(_unstored)}.")
