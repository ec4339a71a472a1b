"""Which aspect a rule book gives a signal. What the tables do not hold is refused, never approximated."""

from functools import cache
from typing import get_args

from operations.rules.act.rulebooks import RULEBOOK_NAMES, Block, Rulebook, Turnout
from operations.rules.errors import Malformed
from operations.rules.text import Joined, Text
from operations.signalling.rulebooks.aspect import SIGNAL_NAMES, Aspect, Line, Next, RouteKind, Show, SignalKind, Track
from operations.signalling.rulebooks.aspect_row import When
from operations.signalling.rulebooks.aspect_table_exits import EXIT_ROWS
from operations.signalling.rulebooks.aspect_table_others import OTHER_ROWS
from operations.signalling.rulebooks.aspect_table_stop import STOP_ROWS
from operations.signalling.rulebooks.aspect_table_trains import TRAIN_ROWS

_ROWS = (*TRAIN_ROWS, *EXIT_ROWS, *STOP_ROWS, *OTHER_ROWS)
_PLAIN_LINE = ("block", "distant", "protecting")
# The lines that make a difference to each kind of signal. Any other is as the right line.
_LINES = {"exit": get_args(Line), "entry": ("wrong", "wrong_signalled"), "block": ("wrong",)}


class NotProvided(Malformed):
    """The book has no aspect for the situation. Its field is the argument that ruled out the last candidate."""

    def __init__(self, field: str, message: Text) -> None:
        super().__init__({field: message})
        self.message = message


@cache
def _table(book: Rulebook) -> tuple[tuple[Aspect, tuple[When, ...]], ...]:
    return tuple(
        (
            Aspect(
                id=f"{book}-{row.signal.replace('_', '-')}-{row.name}",
                book=book,
                signal=row.signal,
                lights=row.lights,
                bars=row.bars,
                speed_kmh=row.speed_kmh,
                cab=row.cab,
                meaning=row.meaning,
                clause=clause,
                counts_as=row.counts_as,
                sign=row.sign,
            ),
            tuple(case for case in row.cases if book in case.get("book", (book,))),
        )
        for kind in get_args(SignalKind)
        for row in _ROWS
        if row.signal == kind and (clause := {"ru": row.ru, "kz": row.kz}[book])
    )


@cache
def _cases(book: Rulebook, signal: SignalKind) -> tuple[tuple[Aspect, When], ...]:
    return tuple((aspect, case) for aspect, cases in _table(book) if aspect.signal == signal for case in cases)


def aspects_of(book: Rulebook) -> tuple[Aspect, ...]:
    """Every light-signal aspect of the book, by kind of signal."""
    return tuple(aspect for aspect, _ in _table(book))


def as_next(aspect: Aspect) -> Next:
    """What the aspect is to the signal behind it. One that gives a train no authority of its own is a stop."""
    return aspect.counts_as


def aspect_for(
    book: Rulebook,
    signal: SignalKind,
    route: RouteKind | None = None,
    turnout: Turnout | None = None,
    next: Next | None = None,  # noqa: A002 - named as in the API
    block: Block | None = None,
    *,
    show: Show = "proceed",
    line: Line = "right",
    track: Track = "public",
) -> Aspect:
    """Raises NotProvided if the book has no such aspect, or Malformed if the answer depends on an argument left out."""
    situation = {
        "show": show,
        "line": _line_that_counts(book, signal, show, line),
        "track": track,
        # Under automatic block the last block signal does the work of a distant.
        "block": block or ("semi_automatic" if signal == "distant" else "three_aspect"),
        "route": route or ("straight" if signal in _PLAIN_LINE else None),
        "turnout": turnout,
        "next": next or ("clear" if signal == "protecting" else None),
    }
    candidates = _cases(book, signal)
    if not candidates:
        raise NotProvided("signal", _no_such_signal(book, signal))
    for field, value in situation.items():
        if value is not None:
            candidates = tuple(found for found in candidates if value in found[1].get(field, (value,)))
            if not candidates:
                raise NotProvided(field, _no_such_aspect(book, signal, situation | {"line": line}))
    left_out = [field for field, value in situation.items() if value is None]
    for aspect, case in candidates:
        if not any(field in case for field in left_out):
            return aspect
    needed = [field for field in left_out if all(field in case for _, case in candidates)]
    raise Malformed(dict.fromkeys(needed or left_out, Text("The aspect depends on this, so it must be given.")))


def _line_that_counts(book: Rulebook, signal: SignalKind, show: Show, line: Line) -> Line:
    # In Russia an entry signal shows the same to the wrong line, unless it has not been rebuilt yet (clause 9).
    if (book, signal) == ("ru", "entry") and show != "legacy":
        return "right"
    return line if line in _LINES.get(signal, ()) else "right"


def _no_such_signal(book: Rulebook, signal: SignalKind) -> Text:
    return Text(
        "{signal}: the rule book does not provide for this kind of signal. {book}.",
        signal=SIGNAL_NAMES[signal],
        book=RULEBOOK_NAMES[book],
    )


def _no_such_aspect(book: Rulebook, signal: SignalKind, situation: dict[str, str | None]) -> Text:
    usual = ("proceed", "right", "public", None)
    return Text(
        "{signal}: the rule book does not provide for the combination {situation}. {book}.",
        signal=SIGNAL_NAMES[signal],
        situation=Joined(f"{field}={value}" for field, value in situation.items() if value not in usual),
        book=RULEBOOK_NAMES[book],
    )
