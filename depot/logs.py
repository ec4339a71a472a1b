"""The log's two formats, and a filter that keeps it readable when the same failure recurs every second."""

import json
import logging
import os
import re
import time
import traceback
from datetime import UTC, datetime

from depot.runtime.errors import CannotRun

QUIET_FOR_S = 60
MOST_REMEMBERED = 1000
LONGEST_MESSAGE = 500
PASSWORD_IN_URL = re.compile(r"(://[^/:@\s]*:)[^@\s]+@")


def formatter() -> logging.Formatter:
    match os.environ.get("DEPOT_LOG_FORMAT") or "text":
        case "text":
            return logging.Formatter("{asctime} {levelname} {name}: {message}", style="{")
        case "json":
            logging.captureWarnings(True)
            return JsonLines()
    raise CannotRun("DEPOT_LOG_FORMAT must be text or json.")


class JsonLines(logging.Formatter):
    """One object a line. Fields are picked one by one, so that a request or a task's arguments cannot slip in."""

    def format(self, record: logging.LogRecord) -> str:
        line: dict[str, object] = {
            "time": datetime.fromtimestamp(record.created, UTC).isoformat(timespec="milliseconds"),
            "level": record.levelname.lower(),
            "part": os.environ.get("DEPOT_PART", "command"),
            "pid": record.process,
            "logger": record.name,
            "message": _gist(record.getMessage()),
        }
        if path := getattr(request := getattr(record, "request", None), "path", None):
            line |= {"method": getattr(request, "method", None), "path": path}
        if status := getattr(record, "status_code", None):
            line["status"] = status
        if record.exc_info and (error := record.exc_info[1]):
            frames = traceback.extract_tb(error.__traceback__)
            line["error"] = f"{type(error).__name__}: {_gist(str(error))}"
            line["stack"] = [f"{frame.filename}:{frame.lineno} {frame.name}" for frame in frames]
        return json.dumps(line, ensure_ascii=False)


def _gist(text: str) -> str:
    """PostgreSQL and pydantic quote the data at fault after the first line, which a repr() keeps as an escape."""
    first = re.split(r"\n|\\n", text.strip(), maxsplit=1)[0]
    return PASSWORD_IN_URL.sub(r"\1***@", first)[:LONGEST_MESSAGE]


class WithoutRepeats(logging.Filter):
    """Passes each of Celery's failures once a minute, and none of the health check's own answers."""

    def __init__(self) -> None:
        super().__init__()
        self._last_shown: dict[tuple[str, int, str], float] = {}

    def filter(self, record: logging.LogRecord) -> bool:
        if record.name == "django.request" and getattr(record, "status_code", None) == 503:
            return record.exc_info is not None or not record.getMessage().endswith("/healthz")
        if not record.name.startswith("celery."):
            return True
        if len(self._last_shown) > MOST_REMEMBERED:
            self._last_shown.clear()
        failure = (record.name, record.lineno, repr(record.exc_info[1]) if record.exc_info else "")
        now = time.monotonic()
        if now - self._last_shown.get(failure, -QUIET_FOR_S) < QUIET_FOR_S:
            return False
        self._last_shown[failure] = now
        return True
