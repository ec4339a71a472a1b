"""Fixed phrases, looked up once for each language. A live page says some dozens of them at every step.

Templates load this as `i18n`, in place of Django's own library.
"""

from functools import cache

from django import template
from django.template.base import Parser, Token
from django.templatetags import i18n
from django.utils import translation

register = template.Library()
register.tags.update(i18n.register.tags)
register.filters.update(i18n.register.filters)


def pgettext(context: str, message: str) -> str:
    """Only for messages that are written in the code, since each is kept for good."""
    return _said(translation.get_language(), context, message)


@cache
def _said(language: str | None, context: str, message: str) -> str:
    return translation.pgettext(context, message)


@register.tag
def translate(parser: Parser, token: Token) -> template.Node:
    node = i18n.do_translate(parser, token)
    words = [word for word in token.split_contents()[1:] if word != "context"]
    return _Fixed(node) if all(word[0] == word[-1] and word[0] in "'\"" and "|" not in word for word in words) else node


class _Fixed(template.Node):
    child_nodelists = ()

    def __init__(self, node: template.Node) -> None:
        self._node = node
        self._said: dict[tuple[str | None, bool], str] = {}

    def render(self, context: template.Context) -> str:
        if (key := (translation.get_language(), context.autoescape)) not in self._said:
            self._said[key] = self._node.render(context)
        return self._said[key]
