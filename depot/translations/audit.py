"""`make messages`: compiles the catalogue, and lists where it and the code disagree."""

import re
import sys
from collections.abc import Iterator
from pathlib import Path

from babel.messages import Message

from depot.translations.catalogue import FOLDER, LANGUAGE, compile_catalogue, entries, forms
from depot.translations.usage import uses

PLACEHOLDER = re.compile(r"\{[^{}]*\}|%\(\w+\)[a-z]|%[sd]")


def faults(root: Path) -> Iterator[str]:
    used = {(use.context, use.singular): use for use in uses(root)}
    translated: dict[tuple[str | None, str], tuple[Path, Message]] = {}
    for file, message in entries(root / "operations" / "locale" / LANGUAGE):
        singular = forms(message.id)[0]
        key = (message.context, singular)
        if key not in used:
            yield f"{file.name}: unused: {singular!r}"
        if message.fuzzy or not all(forms(message.string)):
            continue
        if not _keeps_placeholders(message):
            yield f"{file.name}: placeholders differ: {singular!r}"
        first_file, first = translated.setdefault(key, (file, message))
        if forms(first.string) != forms(message.string):
            yield (
                f"{file.name}: translated two ways: {singular!r} is {message.string!r} here"
                f" and {first.string!r} in {first_file.name}"
            )
    for key, use in used.items():
        lacking = key not in translated or (use.plural and not translated[key][1].pluralizable)
        if lacking and _has_words(use.singular):
            context = f" (context {use.context!r})" if use.context else ""
            yield f"{use.place}: no Russian: {use.singular!r}{context}"


def _keeps_placeholders(message: Message) -> bool:
    """Russian's first form also serves 21 and 101, so every form needs what the English plural has."""
    needed = set(PLACEHOLDER.findall(forms(message.id)[-1]))
    allowed = set(PLACEHOLDER.findall(" ".join(forms(message.id))))
    return all(needed <= set(PLACEHOLDER.findall(form)) <= allowed for form in forms(message.string))


def _has_words(text: str) -> bool:
    return any(character.isalpha() for character in PLACEHOLDER.sub("", text))


if __name__ == "__main__":
    compile_catalogue()
    sys.exit("\n".join(faults(FOLDER.parents[2])) or 0)
