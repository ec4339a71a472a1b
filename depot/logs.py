"""Keeps the log readable during an outage, when the same failure recurs every second."""

import logging
import time

QUIET_FOR_S = 60
MOST_REMEMBERED = 1000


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
