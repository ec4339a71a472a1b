"""How far an admin has got with each station that has no act in force yet."""

from dataclasses import dataclass

from operations.acts.models import ActVersion, Status
from operations.people.access import staff_of
from operations.people.models import Staff, Station
from operations.people.password_codes import without_password
from operations.rules.roles import Role

MOST_SHOWN = 3
_FURTHEST_FIRST = (Status.APPROVED, Status.SUBMITTED, Status.DRAFT)


@dataclass(frozen=True, slots=True)
class Progress:
    """`uncoded` have no way in yet, and `coded` have a code that they have not used."""

    station: Station
    staff: int
    chief: Staff | None
    uncoded: int
    coded: int
    act: ActVersion | None

    @property
    def done(self) -> dict[str, bool]:
        status = self.act.status if self.act else None
        return {
            "staff": self.staff > bool(self.chief),
            "chief": self.chief is not None,
            "codes": self.staff > 0 and not self.uncoded,
            "act": status in (Status.SUBMITTED, Status.APPROVED),
            "approval": status == Status.APPROVED,
        }

    @property
    def next_step(self) -> str:
        if self.done["act"]:
            return "approval"
        return next(step for step, is_done in self.done.items() if not is_done)


def first_steps(admin: Staff, stations: list[Station]) -> list[Progress]:
    """For the newest few of the stations."""
    return [_progress(admin, one) for one in sorted(stations, key=lambda station: -station.pk)[:MOST_SHOWN]]


def _progress(admin: Staff, station: Station) -> Progress:
    waiting = without_password().filter(stations=station, has_token=False).exclude(pk=admin.pk)
    has_code = list(waiting.values_list("has_code", flat=True))
    versions = station.acts.filter(status__in=_FURTHEST_FIRST).defer("source").order_by("-version")
    return Progress(
        station=station,
        staff=staff_of(station).count(),
        # An admin cannot approve an act of their own, so someone else has to write it.
        chief=staff_of(station).filter(roles__contains=[Role.STATION_CHIEF]).exclude(pk=admin.pk).first(),
        uncoded=has_code.count(False),
        coded=has_code.count(True),
        act=min(versions, key=lambda act: _FURTHEST_FIRST.index(Status(act.status)), default=None),
    )
