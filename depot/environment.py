"""Settings that come from the environment."""

import os
from typing import Any

from psycopg.conninfo import conninfo_to_dict

CONNECT_TIMEOUT_S = 3


def listed(name: str) -> list[str]:
    """The values of a comma-separated variable."""
    return [value.strip() for value in os.environ.get(name, "").split(",") if value.strip()]


def database(url: str) -> dict[str, Any]:
    """Django's description of the database at a libpq URL; with no URL, Django refuses every query."""
    options = conninfo_to_dict(url)
    return {
        "ENGINE": "django.db.backends.postgresql",
        "NAME": options.pop("dbname", ""),
        "USER": options.pop("user", ""),
        "PASSWORD": options.pop("password", ""),
        "HOST": options.pop("host", ""),
        "PORT": options.pop("port", ""),
        "OPTIONS": {"connect_timeout": CONNECT_TIMEOUT_S, **options},
        "CONN_MAX_AGE": None,
        "CONN_HEALTH_CHECKS": True,
    }


def broker(url: str) -> str:
    """Celery's spelling of a Redis URL, which differs from the usual one for a Unix socket."""
    if url.startswith("unix://"):
        return "redis+socket://" + url.removeprefix("unix://").replace("?db=", "?virtual_host=")
    return url
