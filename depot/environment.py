"""Settings that come from the environment."""

import os
import time
from collections.abc import Callable
from importlib import metadata
from pathlib import Path
from typing import Any

from psycopg import ProgrammingError
from psycopg.conninfo import conninfo_to_dict

from depot.runtime.errors import CannotRun

CONNECT_TIMEOUT_S = 3
# Without these, a query to a machine that has vanished would wait a quarter of an hour or more.
SILENCE_LIMITS = {"keepalives_idle": 5, "keepalives_interval": 2, "keepalives_count": 3, "tcp_user_timeout": 11_000}
DEFAULT_DATA = "depot-data"
STARTED = time.monotonic()


def version() -> str:
    return metadata.version("metro-depot")


def data_folder() -> Path:
    return Path(os.environ.get("DEPOT_DATA") or DEFAULT_DATA).absolute()


def provide(name: str, value: Callable[[], str]) -> None:
    """Set a variable, unless the operator has."""
    os.environ[name] = os.environ.get(name) or value()


def number(name: str, default: int) -> int:
    text = os.environ.get(name) or str(default)
    if not text.isdecimal() or int(text) < 1:
        raise CannotRun(f"{name} must be a whole number, 1 or more.")
    return int(text)


def switch(name: str) -> bool:
    """A misspelt value is refused, or it would silently leave a safeguard off."""
    text = os.environ.get(name) or "0"
    if text not in ("0", "1"):
        raise CannotRun(f"{name} must be 1 or 0.")
    return text == "1"


def listed(name: str) -> list[str]:
    """The values of a comma-separated variable."""
    return [value.strip() for value in os.environ.get(name, "").split(",") if value.strip()]


def database_options(url: str) -> dict[str, Any]:
    try:
        return {"connect_timeout": CONNECT_TIMEOUT_S, **SILENCE_LIMITS, **conninfo_to_dict(url)}
    except ProgrammingError:
        # The library's own message would quote the URL, password and all.
        raise CannotRun("DATABASE_URL must look like postgresql://user:password@host:5432/name.") from None


def database(url: str) -> dict[str, Any]:
    """Django's description of the database at a libpq URL; with no URL, Django refuses every query."""
    if not url:
        return {}
    options = database_options(url)
    return {
        "ENGINE": "depot.postgresql",
        "NAME": options.pop("dbname", ""),
        "USER": options.pop("user", ""),
        "PASSWORD": options.pop("password", ""),
        "HOST": options.pop("host", ""),
        "PORT": options.pop("port", ""),
        "OPTIONS": options,
        "CONN_MAX_AGE": None,
        "CONN_HEALTH_CHECKS": True,
    }


def broker(url: str) -> str:
    """Celery's spelling of a Redis URL, which differs from the usual one for a Unix socket."""
    if url.startswith("unix://"):
        return "redis+socket://" + url.removeprefix("unix://").replace("?db=", "?virtual_host=")
    return url
