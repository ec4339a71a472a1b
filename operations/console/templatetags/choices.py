"""The railway's words as lists to choose from."""

from collections.abc import Iterable
from functools import lru_cache

from django import template
from django.utils.html import format_html_join
from django.utils.safestring import SafeString
from django.utils.translation import get_language

from operations.rules import words
from operations.rules.text import Text
from operations.web.templatetags.web import say

register = template.Library()

# The spoken forms are too long for a button or a narrow list.
_SHORT = {
    "securing": {
        "handbrake": Text("Handbrake"),
        "shoes": Text("Brake shoes"),
        "attended": Text("Attended"),
        "none": Text("Unsecured"),
    }
}


@register.filter
def choices(table: str) -> list[tuple[str, str]]:
    """`"lock"|choices` reads LOCK_NAMES."""
    names = _SHORT.get(table) or getattr(words, f"{table.upper()}_NAMES")
    return [(value, say(name)) for value, name in names.items()]


@register.simple_tag
def options(table: str, chosen: str | None = None, only: Iterable[str] = ()) -> SafeString:
    return _options(table, chosen, frozenset(only), get_language())


@lru_cache(maxsize=256)
def _options(table: str, chosen: str | None, only: frozenset[str], language: str) -> SafeString:
    offered = ((value, name) for value, name in choices(table) if value in only or not only)
    rows = ((value, " selected" if value == chosen else "", name) for value, name in offered)
    return format_html_join("", '<option value="{}"{}>{}</option>', rows)
