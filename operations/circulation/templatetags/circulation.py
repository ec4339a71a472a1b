"""Reminders on other packages' pages. Each costs one query on opening a page, and none on its refreshes."""

from typing import Any

from django import template

from operations.acts.models import ActVersion
from operations.circulation import signatures
from operations.circulation.reviews import ReviewStatus, review_statuses
from operations.people.access import stations_of
from operations.people.models import Staff
from operations.rules.roles import OVERSEERS, Role

register = template.Library()

MOST_REMINDERS = 3
_REMINDING_PAGES = ("home", "console", "track", "own-orders", "acts", "act")


def _opened_by(context: template.Context) -> Staff | None:
    request = context.get("request")
    if request is None or request.method != "GET" or "HX-Request" in request.headers:
        return None
    if not request.resolver_match or request.resolver_match.url_name not in _REMINDING_PAGES:
        return None
    user = context.get("user")
    return user if isinstance(user, Staff) else None


@register.simple_tag(takes_context=True)
def acts_to_sign(context: template.Context) -> list[ActVersion]:
    if not (user := _opened_by(context)):
        return []
    versions = signatures.news_for(user)
    if station := context.get("station"):
        return list(versions.filter(station=station)[:1])
    return list(versions[:MOST_REMINDERS])


@register.simple_tag(takes_context=True)
def reviews_due(context: template.Context) -> list[ReviewStatus]:
    user = _opened_by(context)
    if not user or not user.has_role(Role.STATION_CHIEF):
        return []
    return [status for status in review_statuses(stations_of(user)).values() if status.standing != "current"]


@register.simple_tag(takes_context=True)
def circulation_summary(context: template.Context) -> dict[str, Any]:
    station = context["station"]
    if not context["user"].has_role(*OVERSEERS):
        return {}
    owing = [
        (act, sum(reader.signature is None for reader in signatures.readers_of(station, act)))
        for act in signatures.in_circulation().filter(station=station)
    ]
    return {"owing": owing, "review": review_statuses([station]).get(station.code)}
