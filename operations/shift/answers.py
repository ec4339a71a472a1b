"""What the API says of handover, the register, sites, restrictions and defects."""

from dataclasses import asdict
from datetime import date, datetime
from typing import Literal

from django.utils.translation import get_language
from pydantic import BaseModel, Field

from operations.rules.act import End, Position
from operations.rules.station.contact_rail import rail_states, sections_at, worst_of
from operations.rules.station.desk import Desk
from operations.rules.station.handover_sheet import SheetItem
from operations.rules.station.protection import red_signal_in_words
from operations.rules.station.register import Line
from operations.rules.station.shift_state import Defect, DefectiveKind, Demand, RegisterKind, Restriction, Service, Site
from operations.rules.station.state import Power


class SheetItemAnswer(BaseModel):
    id: str = Field(description="It changes whenever the item does.")
    kind: str
    element: str | None
    element_kind: str | None
    text: str

    @classmethod
    def of(cls, item: SheetItem) -> "SheetItemAnswer":
        text = item.text.say(get_language())
        return cls(id=item.id, kind=item.kind, element=item.element, element_kind=item.element_kind, text=text)


class SheetAnswer(BaseModel):
    items: list[SheetItemAnswer]


class RegisterLineAnswer(BaseModel):
    kind: RegisterKind
    item: str
    sort: str = Field(description="`key`, or the act's kind of equipment.")
    kept_at: str | None
    holder: str | None
    under_stock: str | None
    on_track: str | None
    on_power_sections: list[str]
    seal_broken: bool
    seal: str | None
    lost: bool
    written_off: bool
    made_on: date | None
    inspected_on: date | None
    expires_on: date | None
    expired: bool

    @classmethod
    def of(cls, desk: Desk, line: Line) -> "RegisterLineAnswer":
        facts = {
            "kind": line.kind,
            "item": line.id,
            "sort": line.sort,
            "kept_at": line.kept_at,
            "holder": line.holder and line.holder.login,
            "under_stock": line.laid and line.laid.stock,
            "on_track": line.laid and line.laid.track,
            "on_power_sections": list(line.earthing),
            "expired": line.upkeep.expired(desk.today),
        }
        return cls.model_validate(asdict(line.upkeep) | facts)


class RedSignalAnswer(BaseModel):
    place: Literal["site", "distance", "blades", "fouling_marker"]
    track: str
    end: End | None
    point: str | None
    crossing: str | None
    distance_m: int | None
    text: str


class SiteAnswer(BaseModel):
    id: int
    track: str | None
    point: str | None
    crossing: str | None
    manager: str
    reason: str
    since: datetime
    points: dict[str, Position] = Field(description="To be set and locked.")
    red_signals: list[RedSignalAnswer]
    protected: bool = Field(
        description="Whether those points now lie so and its sections are earthed, with no train admitted."
    )
    admitting: bool = Field(description="The manager has admitted a train.")
    signed_on: list[str]
    power_off: bool
    power_sections: list[str] = Field(description="To be switched off and earthed.")
    rail: Power | None = Field(description="The least safe of the sections at the site. Null with no contact rail.")

    @classmethod
    def of(cls, desk: Desk, site: Site) -> "SiteAnswer":
        rails = rail_states(desk.layout, desk.state)
        return cls(
            id=site.id,
            track=site.element if site.element_kind == "track" else None,
            point=site.element if site.element_kind == "point" else None,
            crossing=site.element if site.element_kind == "crossing" else None,
            manager=site.manager.login,
            reason=site.reason,
            since=site.since,
            points=site.points,
            red_signals=[
                RedSignalAnswer(**asdict(signal), text=red_signal_in_words(desk.layout, signal).say(get_language()))
                for signal in site.red_signals
            ],
            protected=site.protected,
            admitting=site.admission is not None,
            signed_on=[person.login for person in site.signed_on],
            power_off=site.power_off,
            power_sections=list(site.power_sections),
            rail=worst_of(rails[one] for one in sections_at(desk.layout, site.element_kind, site.element)),
        )


class DemandAnswer(BaseModel):
    id: int
    section: str
    by: str
    reason: str
    since: datetime

    @classmethod
    def of(cls, desk: Desk, demand: Demand) -> "DemandAnswer":
        return cls.model_validate(asdict(demand) | {"by": demand.by.login})


class RestrictionAnswer(BaseModel):
    id: int
    track: str
    kmh: int
    reason: str
    since: datetime

    @classmethod
    def of(cls, desk: Desk, restriction: Restriction) -> "RestrictionAnswer":
        return cls(**asdict(restriction))


class DefectAnswer(BaseModel):
    id: int
    element_kind: DefectiveKind
    element: str
    text: str
    service: Service
    out_of_use: bool
    found_by: str
    found_at: datetime
    told: str | None
    told_at: datetime | None
    came: str | None
    came_at: datetime | None

    @classmethod
    def of(cls, desk: Desk, defect: Defect) -> "DefectAnswer":
        return cls.model_validate(asdict(defect) | {"found_by": defect.found_by.login})
