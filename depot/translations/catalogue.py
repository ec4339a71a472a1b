"""Merges the hand-written .po files into the one .mo that Django reads. The wheel's build runs this too."""

import os
from collections.abc import Iterator
from pathlib import Path

from babel.messages import Catalog, Message
from babel.messages.mofile import write_mo
from babel.messages.pofile import PoFileError, read_po

LANGUAGE = "ru"
FOLDER = Path(__file__).resolve().parents[2] / "operations" / "locale" / LANGUAGE


def entries(folder: Path = FOLDER) -> Iterator[tuple[Path, Message]]:
    """Every entry of every file, repeated ones included."""
    for file in sorted(folder.glob("*.po")):
        # Babel keeps only the first of two entries for one message, so each is read by itself.
        for paragraph in file.read_text(encoding="utf-8").split("\n\n"):
            try:
                catalogue = read_po(paragraph.splitlines(), locale=LANGUAGE, abort_invalid=True)
            except PoFileError as error:
                raise ValueError(f"{file} is malformed at:\n{paragraph}") from error
            yield from ((file, message) for message in catalogue if message.id)


def forms(text: str | tuple[str, ...] | list[str] | None) -> tuple[str, ...]:
    """A message's texts: one, or one for each plural form."""
    return tuple(text) if isinstance(text, tuple | list) else (text or "",)


def compiled(folder: Path = FOLDER) -> Path:
    return folder / "LC_MESSAGES" / "django.mo"


def compile_catalogue(folder: Path = FOLDER) -> None:
    catalogue = Catalog(locale=LANGUAGE, fuzzy=False)
    for _, message in entries(folder):
        if all(forms(message.string)):
            catalogue[message.id] = message
    target = compiled(folder)
    target.parent.mkdir(parents=True, exist_ok=True)
    draft = target.with_name(f".{os.getpid()}.mo")
    with draft.open("wb") as file:
        write_mo(file, catalogue)
    draft.replace(target)


def compile_if_stale(folder: Path = FOLDER) -> None:
    """Keep a checkout's catalogue current. An installed wheel has no .po files, and is left alone."""
    sources = list(folder.glob("*.po"))
    if not sources or not os.access(folder, os.W_OK):
        return
    target = compiled(folder)
    changed = max(path.stat().st_mtime_ns for path in (folder, *sources))  # the folder's time shows a deletion
    if not target.exists() or target.stat().st_mtime_ns <= changed:
        compile_catalogue(folder)
