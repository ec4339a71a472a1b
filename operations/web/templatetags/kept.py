"""Parts of a page that are drawn once and kept."""

from collections.abc import Hashable
from functools import lru_cache

from django import template
from django.template.loader import render_to_string
from django.utils.safestring import SafeString
from django.utils.translation import get_language

register = template.Library()


@register.simple_tag
def kept(name: str, **values: Hashable) -> SafeString:
    """Like `include … only`. The template sees nothing but its immutable values, so it cannot go stale."""
    return _rendered(name, get_language(), **values)


@lru_cache(maxsize=1024)
def _rendered(name: str, language: str, **values: Hashable) -> SafeString:
    return render_to_string(name, values)
