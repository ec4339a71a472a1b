"""Messages that are written once and spoken later, in the reader's or the station's language."""

import gettext
from collections.abc import Iterable
from decimal import Decimal
from functools import cache
from pathlib import Path

LANGUAGES = ("ru", "en")
_LOCALES = Path(__file__).resolve().parent.parent / "locale"


@cache
def _catalogue(language: str) -> gettext.NullTranslations:
    return gettext.translation("django", _LOCALES, [language], fallback=True)


def _spoken(value: object, language: str) -> str:
    if isinstance(value, Text):
        return value.say(language)
    if isinstance(value, float):
        digits = format(Decimal(str(round(value, 2))).normalize(), "f")
        return digits.replace(".", ",") if language.startswith("ru") else digits
    return str(value)


class Text:
    """A gettext message with its values. Values are never read as a template, so users' text stays text."""

    __slots__ = ("message", "values")

    def __init__(self, message: str, /, **values: object) -> None:
        self.message = message
        self.values = values

    def say(self, language: str) -> str:
        values = {name: _spoken(value, language) for name, value in self.values.items()}
        return self._template(language).format_map(values)

    def in_every_language(self) -> dict[str, str]:
        return {language: self.say(language) for language in LANGUAGES}

    def _template(self, language: str) -> str:
        return _catalogue(language).gettext(self.message)

    def __repr__(self) -> str:
        return f"<{self.say('en')}>"


class Plural(Text):
    """A message whose form follows a count, which it can show as `{n}`."""

    __slots__ = ("count", "many")

    def __init__(self, one: str, many: str, count: int, /, **values: object) -> None:
        super().__init__(one, n=count, **values)
        self.many = many
        self.count = count

    def _template(self, language: str) -> str:
        return _catalogue(language).ngettext(self.message, self.many, self.count)


class Joined(Text):
    """Several messages or names in a row."""

    __slots__ = ("parts",)

    def __init__(self, parts: Iterable[object], separator: str = ", ") -> None:
        super().__init__(separator)
        self.parts = tuple(parts)

    def say(self, language: str) -> str:
        return self.message.join(_spoken(part, language) for part in self.parts)


class Capitalised(Text):
    """A message at the start of a sentence."""

    __slots__ = ("inner",)

    def __init__(self, inner: Text) -> None:
        super().__init__(inner.message)
        self.inner = inner

    def say(self, language: str) -> str:
        words = self.inner.say(language)
        return words[:1].upper() + words[1:]
