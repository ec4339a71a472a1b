"""`depot web`, `depot worker` and `depot scheduler`: one part in the foreground, under a service manager."""

import os
from typing import NoReturn

from depot.runtime.child import Child
from depot.runtime.errors import CannotRun
from depot.runtime.postgres import Postgres
from depot.runtime.valkey import Valkey

DESCRIPTIONS = {
    "web": "Run the web server alone.",
    "worker": "Run the worker alone.",
    "scheduler": "Run the scheduler alone.",
}


def require_outside_servers(part: str) -> None:
    if missing := [name for name in (Postgres.variable, Valkey.variable) if not os.environ.get(name)]:
        raise CannotRun(f"`depot {part}` needs {' and '.join(missing)}. `depot serve` brings its own servers.")


def become(child: Child) -> NoReturn:
    """Replace this process, so that signals and the exit status are the part's own."""
    if child.before_start:
        child.before_start()
    # The log goes to standard error. Celery's farewell on standard output would be a line in another format.
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
    os.chdir(child.folder)
    os.execve(child.command[0], child.command, dict(child.environment or os.environ))
