"""The register's rows, and its counts for the handover."""

from dataclasses import dataclass
from datetime import date, timedelta

from operations.rules.names import natural_order
from operations.rules.station.desk import Desk
from operations.rules.station.register import Line, register_of
from operations.rules.text import Capitalised, Text
from operations.rules.words import EQUIPMENT_KIND_NAMES

DUE_SOON = timedelta(days=30)
_SORTS = {"key": Text("point key"), **EQUIPMENT_KIND_NAMES}


@dataclass(frozen=True, slots=True)
class Row:
    line: Line
    today: date

    @property
    def until(self) -> date | None:
        upkeep = self.line.upkeep
        return min((day for day in (upkeep.expires_on, upkeep.end_of_life) if day), default=None)

    @property
    def expired(self) -> bool:
        return not self.line.upkeep.written_off and self.line.upkeep.expired(self.today)

    @property
    def due_soon(self) -> bool:
        until = self.until
        return bool(until and not self.line.upkeep.written_off and self.today < until <= self.today + DUE_SOON)

    @property
    def where(self) -> str:
        """Exactly one place, so that the counts add up."""
        line = self.line
        places = {"written_off": line.upkeep.written_off, "lost": line.upkeep.lost, "laid": line.on_the_rail}
        return next((place for place, there in places.items() if there), "issued" if line.holder else "in_place")

    @property
    def tone(self) -> str:
        if self.where == "written_off":
            return "muted"
        if self.expired or self.where == "lost":
            return "danger"
        return "warn" if self.due_soon or self.line.upkeep.seal_broken else ""


def rows_of(desk: Desk) -> list[Row]:
    lines, sorts = register_of(desk.layout, desk.state), list(_SORTS)
    lines.sort(key=lambda line: (sorts.index(line.sort), natural_order(line.id)))
    return [Row(line, desk.today) for line in lines]


def counts_of(rows: list[Row]) -> list[dict[str, object]]:
    """What is written off is no longer counted."""
    counts: list[dict[str, object]] = []
    for sort, name in _SORTS.items():
        if places := [row.where for row in rows if row.line.sort == sort and row.where != "written_off"]:
            by_place = {place: places.count(place) for place in ("in_place", "issued", "laid", "lost")}
            counts.append({"sort": sort, "name": Capitalised(name), "total": len(places), **by_place})
    return counts
