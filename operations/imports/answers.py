"""What an import asks about a file, and what the person has answered."""

import hashlib
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Literal

from operations.imports.tables.grid import Grid, Row
from operations.rules.text import Text

# What a heading or a word means is worth remembering. The rest is about one file.
Kind = Literal["column", "word", "value", "list"]
REMEMBERED = ("column-", "word-")
# Answers that are no value.
EMPTY, LEAVE_OUT = "(empty)", "(leave out)"

Options = Mapping[str, Text | str]


def key_of(kind: Kind, *about: object) -> str:
    return f"{kind}-{hashlib.sha256(repr(about).encode()).hexdigest()[:20]}"


def address_of(grid: Grid, row: Row) -> str:
    """Followed by a column's number or a field's name, it is the key of a correction."""
    return f"row-{grid.place}-{row.number}"


@dataclass(slots=True)
class Question:
    """With no `options`, the answer is typed. One with `otherwise`, which says what happens then, needs no answer."""

    key: str
    prompt: Text
    options: Options
    otherwise: Text | None
    answer: str
    rows: dict[int, None] = field(default_factory=dict)

    @property
    def is_open(self) -> bool:
        return not self.answer and not self.otherwise

    @property
    def choices(self) -> list[tuple[str, Text | str]]:
        """Without the one that no answer comes to anyway, unless it was given."""
        return [one for one in self.options.items() if one[1] is not self.otherwise or one[0] == self.answer]


@dataclass(slots=True)
class Asking:
    """Each question is asked once, however many rows raise it."""

    given: Mapping[str, str] = field(default_factory=dict)
    questions: dict[str, Question] = field(default_factory=dict)

    def ask(
        self, key: str, prompt: Text, options: Options, rows: Iterable[Row] = (), otherwise: Text | None = None
    ) -> str:
        """The answer, or "" while there is none."""
        if key not in self.questions:
            answer = self.given.get(key, "").strip()
            answer = answer if not options or answer in options else ""
            self.questions[key] = Question(key, prompt, options, otherwise, answer)
        self.questions[key].rows |= dict.fromkeys(row.number for row in rows)
        return self.questions[key].answer
