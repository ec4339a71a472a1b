"""Draws a part of an order in the way of its kind."""

from collections.abc import Hashable
from functools import lru_cache

from django import template
from django.utils.safestring import SafeString
from django.utils.translation import get_language

from operations.console.kinds.partials import parts_of

register = template.Library()


@register.simple_tag(takes_context=True)
def desk_part(context: template.Context, kind: str, part: str) -> SafeString:
    return parts_of(kind, "desk")[part].render(context)


@register.simple_tag(takes_context=True)
def phone_part(context: template.Context, kind: str, part: str) -> SafeString:
    return parts_of(kind, "phone")[part].render(context)


@register.simple_tag
def phone_fields(kind: str, part: str, **values: Hashable) -> SafeString:
    """Drawn once and kept. The part sees nothing but its immutable values, so it cannot go stale."""
    return _kept(kind, part, get_language(), **values)


@lru_cache(maxsize=1024)
def _kept(kind: str, part: str, language: str, **values: Hashable) -> SafeString:
    return parts_of(kind, "phone")[part].render(template.Context(values))
