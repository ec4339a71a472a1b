"""What every page may use: messages, the railway's words, a station's time, the header's links."""

from collections.abc import Mapping
from datetime import datetime
from typing import Any
from zoneinfo import ZoneInfo

from django import template
from django.utils.html import format_html
from django.utils.safestring import SafeString
from django.utils.translation import get_language

from operations.rules import words
from operations.rules.roles import ROLE_TITLES
from operations.rules.text import Joined, Text
from operations.web.navigation import NETWORK_LINKS, STATION_TABS, Shown, shown

register = template.Library()

_TABLES: dict[str, Mapping[Any, Text]] = {
    "role": ROLE_TITLES,
    **{name.removesuffix("_NAMES").lower(): table for name, table in vars(words).items() if name.endswith("_NAMES")},
}


@register.filter
def say(message: Text | Mapping[str, str] | str | float | None) -> str:
    """A Text, a text kept in every language, or a number, in the reader's language."""
    if message is None:
        return ""
    if isinstance(message, Mapping):
        return message.get(get_language()) or message["en"]
    return Joined([message]).say(get_language())


@register.filter
def word(value: str | None, table: str) -> str:
    """`lock|word:"lock"` reads LOCK_NAMES. A value with no word is shown as it is."""
    return say(_TABLES[table].get(value, value))


@register.filter
def element(name: str | None, kind: str) -> str:
    return say(words.element_name(kind, name))


@register.filter
def moment(at: datetime | None, time_zone: str) -> SafeString | str:
    """A date and time by a station's clocks."""
    if not at:
        return ""
    local = at.astimezone(ZoneInfo(time_zone))
    return format_html('<time datetime="{}">{}</time>', local.isoformat(), local.strftime("%d.%m.%Y %H:%M"))


@register.simple_tag(takes_context=True)
def navigation(context: template.Context) -> dict[str, list[Shown]]:
    request, station = context.get("request"), context.get("station")
    person = getattr(context.get("user"), "person", None)
    if request is None or person is None:
        return {}
    current = request.resolver_match and request.resolver_match.url_name
    return {
        "tabs": list(shown(STATION_TABS, person.roles, current, code=station.code)) if station else [],
        "network": list(shown(NETWORK_LINKS, person.roles, current)),
    }
