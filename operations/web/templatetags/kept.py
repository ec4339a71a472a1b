"""Parts of a page that are drawn once and kept."""

import re
from collections.abc import Hashable
from dataclasses import dataclass
from functools import lru_cache

from django import template
from django.template.base import FilterExpression, NodeList, Parser, Token
from django.template.loader import render_to_string
from django.utils.safestring import SafeString
from django.utils.translation import get_language

register = template.Library()

_HOLES = "keep holes"
# Nothing that a user wrote reaches a page with its angle brackets.
_HOLE = re.compile(r"<afresh (\d+)>")


@register.simple_tag
def kept(name: str, **values: Hashable) -> SafeString:
    """Like `include … only`. The template sees nothing but its immutable values, so it cannot go stale."""
    return _rendered(name, get_language(), **values)


@lru_cache(maxsize=1024)
def _rendered(name: str, language: str, **values: Hashable) -> SafeString:
    return render_to_string(name, values)


@register.tag
def keep(parser: Parser, token: Token) -> "_Keep":
    """`{% keep a b %}…{% endkeep %}` draws its body once for each language and each `a` and `b`.

    The body sees the whole context, so the values must name all that it depends on. It is drawn afresh if one of them
    is None, and for a request, whose token it might hold.
    """
    body = parser.parse(("endkeep",))
    parser.delete_first_token()
    return _Keep([parser.compile_filter(value) for value in token.split_contents()[1:]], body)


@register.tag
def afresh(parser: Parser, token: Token) -> "_Afresh":
    """A hole in a `keep`, drawn every time. It must use no name given by a `for`, `with` or `as` in the `keep`."""
    body = parser.parse(("endafresh",))
    parser.delete_first_token()
    return _Afresh(body)


@dataclass(eq=False)
class _Afresh(template.Node):
    nodelist: NodeList

    def render(self, context: template.Context) -> str:
        if (holes := context.get(_HOLES)) is None:
            return self.nodelist.render(context)
        holes.append(self)
        return f"<afresh {len(holes) - 1}>"


@dataclass(eq=False)
class _Keep(template.Node):
    values: list[FilterExpression]
    nodelist: NodeList

    def render(self, context: template.Context) -> str:
        if isinstance(context, template.RequestContext):
            return self.nodelist.render(context)
        values = tuple([value.resolve(context) for value in self.values])
        if None in values:
            return self.nodelist.render(context)
        slot = _slot(self, get_language(), values)
        if not slot:
            holes: list[_Afresh] = []
            with context.push({_HOLES: holes}):
                parts = _HOLE.split(self.nodelist.render(context))
            slot.append([holes[int(part)] if place % 2 else part for place, part in enumerate(parts)])
        return "".join([part if isinstance(part, str) else part.render(context) for part in slot[0]])


@lru_cache(maxsize=4096)
def _slot(node: _Keep, language: str, values: tuple[Hashable, ...]) -> list[list[str | _Afresh]]:
    return []
