"""Gives a command its database: an outside one, the one `depot serve` is running, or one started for the purpose."""

import os
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager

import psycopg

from depot.environment import database_options
from depot.runtime.errors import CannotRun
from depot.runtime.folder import DataFolder
from depot.runtime.postgres import Postgres
from depot.runtime.scratch import Scratch
from depot.runtime.supervisor import Supervisor
from depot.runtime.valkey import Valkey

ATTACH_TIMEOUT_S = 60


def check_outside_database(url: str) -> None:
    options = database_options(url)
    if not options.get("dbname"):
        raise CannotRun("DATABASE_URL must end with the name of a database.")
    try:
        with psycopg.connect(**options) as connection:
            encoding = connection.info.parameter_status("server_encoding")
    except psycopg.OperationalError as error:
        raise CannotRun(f"The database in DATABASE_URL does not answer: {error}") from error
    if encoding != "UTF8":
        raise CannotRun(f"The database in DATABASE_URL is encoded in {encoding}. Create it with ENCODING 'UTF8'.")


@contextmanager
def database_for_command(folder: DataFolder, *, create: bool) -> Iterator[None]:
    """Set the servers' addresses in the environment, and keep the database up inside the block."""
    with ExitStack() as stack:
        scratch = Scratch(stack)
        if url := os.environ.get(Postgres.variable):
            check_outside_database(url)
        else:
            postgres = Postgres(folder, scratch)
            if create:
                folder.create()
            elif not postgres.exists():
                raise CannotRun(f"There is no data in {folder.path}. Name the data folder with --data.")
            stack.enter_context(_running(postgres, folder))
            os.environ[Postgres.variable] = postgres.url
        # With no server running the broker is simply down, and the next sweep finds what a command left to do.
        os.environ[Valkey.variable] = os.environ.get(Valkey.variable) or Valkey(folder, scratch).url
        yield


@contextmanager
def _running(postgres: Postgres, folder: DataFolder) -> Iterator[None]:
    deadline = time.monotonic() + ATTACH_TIMEOUT_S
    while time.monotonic() < deadline:
        with ExitStack() as stack:
            if folder.claim(stack):
                visitors_kept_out = stack.enter_context(ExitStack())
                postgres.start(stack.enter_context(Supervisor(folder)))
                stack.callback(folder.await_visitors, visitors_kept_out)
                yield
                return
            folder.visit(stack)
            if postgres.answers():
                yield
                return
        time.sleep(0.1)
    raise CannotRun(f"Another depot command is using {folder.path}, and its database does not answer.")
