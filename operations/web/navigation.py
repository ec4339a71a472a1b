"""The links in the header. A link whose page is not installed is left out."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass

from django.urls import NoReverseMatch, reverse

from operations.rules.roles import GROUND_STAFF, NETWORK_WIDE, POWER_STAFF, Role
from operations.rules.text import Text


@dataclass(frozen=True, slots=True)
class Link:
    """No `roles` means everyone. `also` names further pages that light the link; `badge` is a template."""

    page: str
    label: Text
    roles: Collection[Role] = ()
    also: Collection[str] = ()
    badge: str = ""


NIGHT_READERS = {Role.DISPATCHER, Role.POST_OFFICER, Role.DEPOT_OFFICER, Role.STATION_CHIEF, *NETWORK_WIDE}

STATION_TABS = (
    Link("console", Text("Console"), also=("survey",)),
    Link("track", Text("On the track"), roles={Role.DRIVER, Role.POST_OFFICER, *GROUND_STAFF, *POWER_STAFF}),
    Link("tonight", Text("Night"), roles=NIGHT_READERS, also=("night", "night-duties")),
    Link("handover", Text("Shift"), also=("register", "register-item", "sites", "defects")),
    Link(
        "acts",
        Text("Act"),
        also=(
            "act",
            "act-import",
            "act-import-file",
            "act-at",
            "act-compare",
            "act-read",
            "circulation",
            "act-routes",
            "act-routes-check",
            "act-routes-draw-up",
            "route-table",
        ),
    ),
    Link("journal", Text("Journal"), also=("history", "reports", "late-order", "correct-entry", "late-order-outcome")),
    Link(
        "training",
        Text("Training"),
        also=("exercise", "act-training", "station-practice", "practice-results", "drill", "drill-question"),
    ),
)

NETWORK_LINKS = (
    Link("own-orders", Text("My orders"), roles={Role.DRIVER, Role.POST_OFFICER, *GROUND_STAFF, *POWER_STAFF}),
    Link("overview", Text("Overview"), roles={Role.STATION_CHIEF, *NETWORK_WIDE}),
    Link("signals", Text("Signalling"), also=("signal-lamps", "aspect-finder", "protection")),
    Link("fleet", Text("Fleet"), roles={Role.STATION_CHIEF, Role.DEPOT_OFFICER}, also=("fleet-import",)),
    Link("approvals", Text("Approvals"), roles={Role.ADMIN}, badge="acts/_waiting_count.html"),
    Link("stations", Text("Stations"), roles={Role.ADMIN}, also=("new-station", "station-settings")),
    Link("staff", Text("Staff"), roles={Role.ADMIN}, also=("new-staff", "person", "staff-import")),
)


@dataclass(frozen=True, slots=True)
class Shown:
    link: Link
    url: str
    is_current: bool


def shown(links: Collection[Link], roles: Collection[Role], current: str | None, **where: str) -> Iterator[Shown]:
    for link in links:
        if link.roles and not any(role in roles for role in link.roles):
            continue
        try:
            url = reverse(link.page, kwargs=where)
        except NoReverseMatch:
            continue
        yield Shown(link, url, current == link.page or current in link.also)
