"""Lengths that nobody entered. Each is a guess, and so a warning, until somebody does."""

from operations.editor.editing.content import Element
from operations.rules.act import Content
from operations.rules.act.guesses import MADE_UP_LENGTH
from operations.rules.names import same_name


def _guesses_about(content: Content, track: Element) -> list[Element]:
    return [
        guess
        for guess in content.get("guesses", [])
        if guess["what"] == MADE_UP_LENGTH and same_name(guess.get("element") or "", track["id"])
    ]


def is_made_up(content: Content, track: Element) -> bool:
    return any(guess.get("detail") == f"{track['length_m']:g}" for guess in _guesses_about(content, track))


def mark_entered(content: Content, track: Element) -> None:
    for guess in _guesses_about(content, track):
        content["guesses"].remove(guess)
        if not content["guesses"]:
            del content["guesses"]


def mark_made_up(content: Content, track: Element) -> None:
    mark_entered(content, track)
    guess = {"about": "track", "element": track["id"], "what": MADE_UP_LENGTH, "detail": f"{track['length_m']:g}"}
    content.setdefault("guesses", []).append(guess)
