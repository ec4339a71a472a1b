"""What needs attention at each station, counted from its state."""

from collections.abc import Sequence
from datetime import date, datetime
from zoneinfo import ZoneInfo

from pydantic import BaseModel, Field

from operations.acts.layouts import layout_of
from operations.acts.models import ActVersion, Status
from operations.circulation.reviews import Standing, review_statuses
from operations.journal import clock
from operations.journal.models import Head
from operations.night.departures import RunOut, run_outs_of
from operations.people.models import Station
from operations.rules.act.layout import Layout
from operations.rules.station.changes import decode_state
from operations.rules.station.contact_rail import rail_states
from operations.rules.station.handover_sheet import off_normal
from operations.rules.station.register import register_of
from operations.rules.station.state import State


class StationStanding(BaseModel):
    code: str
    name: str
    act: int | None = Field(default=None, description="The version in force.")
    alarms: int = 0
    overdue_orders: int = 0
    points_off_normal: int = Field(default=0, description="Points whose position is unknown are among them.")
    keys_out: int = 0
    kit_out: int = Field(default=0, description="Equipment that someone holds. Laid shoes are not counted.")
    kit_expired: int = 0
    kit_lost: int = Field(default=0, description="Keys and equipment.")
    sites: int = 0
    sites_unprotected: int = 0
    defects: int = 0
    defects_out_of_use: int = 0
    acts_awaiting_approval: list[int] = Field(default=[], description="Their versions.")
    review: Standing | None = None
    review_due_on: date | None = None
    power_sections_not_on: int = Field(default=0, description="Off, earthed or unknown.")
    power_sections_unknown: int = 0
    power_demands: int = Field(default=0, description="Emergency demands to switch off that are not withdrawn.")
    run_out: RunOut | None = Field(default=None, description="Tonight's departures, where a plan is accepted.")

    @property
    def urgent(self) -> int:
        """What cannot wait for the morning."""
        return self.alarms + self.overdue_orders + self.sites_unprotected + self.power_demands

    @property
    def owed(self) -> int:
        """What someone must put right. Keys out and reversed points are ordinary work."""
        acts = len(self.acts_awaiting_approval) + (self.review != "current")
        return acts + self.defects + self.kit_expired + self.kit_lost


def standings_of(stations: Sequence[Station]) -> list[StationStanding]:
    """Those that need attention first. Four queries, and more for each act not yet read and each run-out begun."""
    now, reviews = clock.now(), review_statuses(stations)
    found = {station.pk: StationStanding(code=station.code, name=station.name) for station in stations}
    zones = {station.pk: ZoneInfo(station.time_zone) for station in stations}
    for head in Head.objects.filter(pk__in=found).exclude(act_fingerprint=""):
        layout = layout_of(head.act_fingerprint)
        _count(found[head.pk], layout, decode_state(head.state), now.astimezone(zones[head.pk]))
    submitted = ActVersion.objects.filter(station__in=found, status=Status.SUBMITTED).order_by("version")
    for station, version in submitted.values_list("station", "version"):
        found[station].acts_awaiting_approval.append(version)
    for station, run_out in run_outs_of(stations).items():
        found[station].run_out = run_out
    for standing in found.values():
        if review := reviews.get(standing.code):
            standing.review, standing.review_due_on = review.standing, review.due_on
    return sorted(
        found.values(), key=lambda one: (not one.power_demands, -one.urgent, -one.owed, one.name.casefold(), one.code)
    )


def _count(standing: StationStanding, layout: Layout, state: State, now: datetime) -> None:
    register = [line for line in register_of(layout, state) if not line.upkeep.written_off]
    standing.act, standing.alarms = state.act, len(state.alarms)
    # By the clock as well, so that a stopped worker hides nothing.
    standing.overdue_orders = sum(
        bool(order.escalation or (order.due_at and order.due_at <= now)) for order in state.orders.values()
    )
    standing.points_off_normal = sum(off_normal(layout, state, point) for point in layout.points)
    standing.keys_out = len(state.keys)
    standing.kit_out = sum(line.kind == "equipment" and line.holder is not None for line in register)
    standing.kit_expired = sum(line.upkeep.expired(now.date()) for line in register)
    standing.kit_lost = sum(line.upkeep.lost for line in register)
    standing.sites, standing.defects = len(state.sites), len(state.defects)
    standing.sites_unprotected = sum(not site.protected for site in state.sites.values())
    standing.defects_out_of_use = sum(defect.out_of_use for defect in state.defects.values())
    rails = list(rail_states(layout, state).values())
    standing.power_sections_not_on = len(rails) - rails.count("on")
    standing.power_sections_unknown, standing.power_demands = rails.count("unknown"), len(state.demands)
