"""Gives a command its database: an outside one, the one `depot serve` is running, or one started for the purpose."""

import os
import shutil
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress

import psycopg

from depot.environment import database_options
from depot.runtime.errors import CannotRun
from depot.runtime.folder import DataFolder
from depot.runtime.postgres import Postgres
from depot.runtime.scratch import Scratch
from depot.runtime.supervisor import Supervisor
from depot.runtime.valkey import Valkey

ATTACH_TIMEOUT_S = 60


def check_outside_database(url: str, variable: str = Postgres.variable) -> None:
    try:
        options = database_options(url)
    except CannotRun as error:
        raise CannotRun(str(error).replace(Postgres.variable, variable)) from None
    if not options.get("dbname"):
        raise CannotRun(f"{variable} must end with the name of a database.")
    try:
        with psycopg.connect(**options) as connection:
            encoding = connection.info.parameter_status("server_encoding")
    except psycopg.OperationalError as error:
        raise CannotRun(f"The database in {variable} does not answer: {error}") from error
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
def database_for_restore(folder: DataFolder) -> Iterator[None]:
    """As for any command, but with the folder to itself. If nothing gets restored, what was made for it is removed."""
    was_there = folder.path.exists()
    folder.create()
    before = set(folder.path.iterdir())
    with ExitStack() as stack:
        if not folder.claim(stack):
            raise CannotRun(f"The data folder {folder.path} is in use. A backup is restored only into an empty place.")
        scratch, restored = Scratch(stack), False
        postgres = Postgres(folder, scratch)
        try:
            with Supervisor(folder) as supervisor:
                if url := os.environ.get(Postgres.variable):
                    check_outside_database(url)
                else:
                    postgres.start(supervisor)
                    url = os.environ[Postgres.variable] = postgres.url
                try:
                    yield
                finally:
                    restored = True  # in doubt, nothing is removed
                    restored = _has_tables(url)
        finally:
            if not restored:
                for path in {postgres.folder, postgres.log, folder.path / "owner.lock"} - before:
                    shutil.rmtree(path) if path.is_dir() else path.unlink(missing_ok=True)
                if not was_there:
                    with suppress(OSError):
                        folder.path.rmdir()


def _has_tables(url: str) -> bool:
    with psycopg.connect(**database_options(url)) as connection:
        return bool(connection.execute("SELECT FROM pg_tables WHERE schemaname = current_schema()").rowcount)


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
