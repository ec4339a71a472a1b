"""`depot plan-night`: a plan for a night file, as JSON. It needs neither a database nor Django."""

import argparse
import json
import math
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from operations.night.planning import MOST_SECONDS, Unworkable, plan_night
from operations.night.planning.loose_file import LooseNight
from operations.rules.act import Act
from operations.rules.act.findings import findings_of
from operations.rules.act.layout import Layout
from operations.rules.errors import Malformed
from operations.rules.json_text import MAX_BYTES, WHOLE, read_json
from operations.rules.shapes import parse
from operations.rules.text import LANGUAGES, Text

BAD_INPUT, UNWORKABLE = 2, 1
# For the interpreter's own start and end, and for printing.
_SPARE_S, _SPARE_SHARE = 0.25, 0.03
_FAULTS = ("duplicate-id", "loose-end", "unknown-reference")
_OF_THE_LAYOUT = ("track", "point", "crossing", "joint", "signal")


def print_plan(arguments: list[str], began: float) -> None:
    """`began` is when the command started, by the monotonic clock."""
    options = _parser().parse_args(arguments)
    language, seconds = options.language, options.seconds
    if language != "en":
        from depot.translations.catalogue import compile_if_stale

        compile_if_stale()
    with _content(options.act, language) as content:
        layout = _sound_layout(content)
    with _content(options.night, language) as content:
        file = LooseNight(layout, content)
    for field in file.ignored:
        _say(f"{options.night}: {field}: ", Text("There is no such field. It is ignored."), language)
    spare = _SPARE_S + seconds * _SPARE_SHARE
    try:
        result = plan_night(layout, file.night, seconds=seconds, seed=options.seed, began=began - spare)
    except Unworkable as unworkable:
        for cause in unworkable.causes:
            _say("", cause, language)
        sys.exit(UNWORKABLE)
    except KeyboardInterrupt:
        sys.exit(130)
    if result.cut_short:
        _say("", Text("Time ran out before the search had ended, so another run may give another plan."), language)
    # Escapes keep it valid JSON in any locale.
    print(json.dumps(file.as_written(result.plan)))


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="depot plan-night",
        description="Print as JSON the moves and jobs of a depot's night, or say why it cannot be worked.",
    )
    parser.add_argument("act", type=Path, metavar="ACT.json")
    parser.add_argument("night", type=Path, metavar="NIGHT.json")
    parser.add_argument("--seconds", type=_seconds, default=10, metavar="N", help="the most to take (default: 10)")
    parser.add_argument("--seed", type=int, default=0, metavar="N", help="another gives another plan (default: 0)")
    parser.add_argument("--language", choices=LANGUAGES, default="en", help="of messages")
    parser.add_argument("--data", help=argparse.SUPPRESS)  # every command takes it
    return parser


def _seconds(text: str) -> float:
    try:
        seconds = float(text)
    except ValueError:
        seconds = math.nan
    if not 1 <= seconds <= MOST_SECONDS:
        raise argparse.ArgumentTypeError(f"expected a number from 1 to {MOST_SECONDS}")
    return seconds


@contextmanager
def _content(path: Path, language: str) -> Iterator[object]:
    """A file's JSON. Any fault that is found in it ends the command."""
    try:
        with path.open("rb") as opened:
            yield read_json(opened.read(MAX_BYTES + 1))
    except OSError as error:
        print(f"{path}: {error.strerror}.", file=sys.stderr)
        sys.exit(BAD_INPUT)
    except Malformed as error:
        for field, message in error.fields.items():
            _say(f"{path}: " if field == WHOLE else f"{path}: {field}: ", message, language)
        sys.exit(BAD_INPUT)


def _sound_layout(content: object) -> Layout:
    """An act that could not be approved will do, if its tracks join up."""
    layout = Layout(parse(Act, content))
    faults = {
        f"{finding.element_kind} {finding.element}": finding.message
        for finding in findings_of(layout)
        if finding.rule in _FAULTS and finding.element_kind in _OF_THE_LAYOUT and finding.field not in ("post", "key")
    }
    if faults:
        raise Malformed(faults)
    return layout


def _say(place: str, message: Text, language: str) -> None:
    print(place + message.say(language), file=sys.stderr)
