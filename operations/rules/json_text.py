"""Reading JSON that anyone may have written."""

import json
import math
import re
from typing import Any

from operations.rules.errors import Malformed
from operations.rules.text import Text

MAX_MEGABYTES = 5
MAX_BYTES = MAX_MEGABYTES * 1024 * 1024
MAX_DEPTH = 32

UNSTORABLE = re.compile("[\x00\ud800-\udfff]")
UNSTORABLE_MESSAGE = Text("The text has a NUL or a broken Unicode character. Type it again.")
TOO_LARGE = Text("The size limit is {limit} MB.", limit=MAX_MEGABYTES)
TOO_DEEP = Text("The JSON is nested deeper than {limit} levels.", limit=MAX_DEPTH)
WHOLE = "body"

_REPEATED = object()


def read_json(raw: bytes) -> Any:
    """The value in UTF-8 JSON, or Malformed. Whatever it returns, PostgreSQL can store."""
    if len(raw) > MAX_BYTES:
        raise Malformed({WHOLE: TOO_LARGE})
    try:
        text = raw.decode("utf-8-sig")
        value = json.loads(text, object_pairs_hook=_marking_repeats) if text.strip() else {}
    except UnicodeDecodeError:
        raise Malformed({WHOLE: Text("The text is not in UTF-8.")}) from None
    except json.JSONDecodeError as error:
        message = Text(
            "This is not valid JSON: see line {line}, column {column}.",
            line=error.lineno,
            column=error.colno,
        )
        raise Malformed({WHOLE: message}) from None
    except RecursionError:
        raise Malformed({WHOLE: TOO_DEEP}) from None
    except ValueError:
        raise Malformed({WHOLE: Text("A number has too many digits.")}) from None
    _check(value, ())
    return value


def printable(text: str) -> str:
    return UNSTORABLE.sub("\N{REPLACEMENT CHARACTER}", text)


def _marking_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """A point named twice with two positions must not be settled by whichever came last."""
    found: dict[str, Any] = {}
    for key, value in pairs:
        found[key] = _REPEATED if key in found else value
    return found


def _check(value: Any, path: tuple[str | int, ...]) -> None:
    if isinstance(value, str):
        if UNSTORABLE.search(value):
            raise _fault(path, UNSTORABLE_MESSAGE)
    elif isinstance(value, dict | list):
        if len(path) >= MAX_DEPTH:
            raise _fault(path, TOO_DEEP)
        for key, item in value.items() if isinstance(value, dict) else enumerate(value):
            if isinstance(key, str) and UNSTORABLE.search(key):
                raise _fault((*path, key), UNSTORABLE_MESSAGE)
            _check(item, (*path, key))
    elif isinstance(value, float) and not math.isfinite(value):
        raise _fault(path, Text("The number must be finite."))
    elif value is _REPEATED:
        raise _fault(path, Text("This field is given more than once."))


def _fault(path: tuple[str | int, ...], message: Text) -> Malformed:
    return Malformed({printable(".".join(map(str, path))): message})
