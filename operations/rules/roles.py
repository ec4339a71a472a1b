"""Who is who on the railway."""

from dataclasses import dataclass
from enum import StrEnum

from operations.rules.text import Text


class Role(StrEnum):
    ADMIN = "admin"
    STATION_CHIEF = "station_chief"
    DISPATCHER = "dispatcher"
    POST_OFFICER = "post_officer"
    STATION_OFFICER = "station_officer"
    POST_OPERATOR = "post_operator"
    POINTSMAN = "pointsman"
    DRIVER = "driver"
    SIGNAL_ENGINEER = "signal_engineer"
    TRACK_FOREMAN = "track_foreman"
    INSPECTOR = "inspector"
    METRO_HEAD = "metro_head"
    POWER_DISPATCHER = "power_dispatcher"
    DEPOT_OFFICER = "depot_officer"

    @property
    def title_text(self) -> Text:
        return ROLE_TITLES[self]


ROLE_TITLES = {
    Role.ADMIN: Text("head of the traffic service"),
    Role.STATION_CHIEF: Text("station chief"),
    Role.DISPATCHER: Text("dispatcher"),
    Role.POST_OFFICER: Text("interlocking post officer"),
    Role.STATION_OFFICER: Text("station officer"),
    Role.POST_OPERATOR: Text("interlocking post operator"),
    Role.POINTSMAN: Text("pointsman"),
    Role.DRIVER: Text("driver"),
    Role.SIGNAL_ENGINEER: Text("signal engineer"),
    Role.TRACK_FOREMAN: Text("track foreman"),
    Role.INSPECTOR: Text("inspector"),
    Role.METRO_HEAD: Text("head of the metro"),
    Role.POWER_DISPATCHER: Text("power dispatcher"),
    Role.DEPOT_OFFICER: Text("depot duty officer"),
}

NETWORK_WIDE = frozenset({Role.ADMIN, Role.INSPECTOR, Role.METRO_HEAD})
OVERSEERS = (Role.STATION_CHIEF, *sorted(NETWORK_WIDE))
JOURNAL_EXPORTERS = frozenset({Role.ADMIN, Role.INSPECTOR, Role.STATION_CHIEF})

POST_HOLDERS: dict[str, frozenset[Role]] = {
    "dispatcher": frozenset({Role.DISPATCHER}),
    "interlocking": frozenset({Role.POST_OFFICER, Role.DISPATCHER}),
    "points": frozenset({Role.POINTSMAN}),
}

# An act may name anyone to switch the contact rail, but these two do nothing else here.
POWER_STAFF = frozenset({Role.POWER_DISPATCHER, Role.DEPOT_OFFICER})

# 17.6 and 17.7 name the same people: those who may vouch for a turnout, or work it by hand.
GROUND_STAFF = frozenset(
    {
        Role.STATION_CHIEF,
        Role.POINTSMAN,
        Role.POST_OPERATOR,
        Role.STATION_OFFICER,
        Role.SIGNAL_ENGINEER,
        Role.TRACK_FOREMAN,
    }
)


@dataclass(frozen=True, slots=True)
class Person:
    login: str
    name: str
    roles: frozenset[Role]

    def has(self, *roles: Role) -> bool:
        return not self.roles.isdisjoint(roles)
