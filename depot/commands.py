"""The commands that need Django: `serve`, and Django's management commands on the data folder that --data names."""

import argparse
import ipaddress
import os
import signal
import sys
from contextlib import nullcontext
from pathlib import Path
from typing import NoReturn

import django
from django.core import management
from django.db import connection, connections
from django.db.migrations.executor import MigrationExecutor

from depot import environment, logs
from depot.runtime import parts, schema, services
from depot.runtime.database import database_for_command, database_for_restore
from depot.runtime.errors import CannotRun
from depot.runtime.folder import DataFolder
from depot.runtime.serve import check_outside_servers, check_port, serve
from depot.translations.catalogue import compile_if_stale

WITHOUT_DATABASE = {
    "check",
    "check_routes",
    "convert",
    "findstatic",
    "help",
    "makemigrations",
    "routes",
    "spectacular",
    "verify_export",
}
# These may be an installation's first command, so they create the database and bring it up to date.
FOUNDING = {"create_admin", "load_demo"}
# These look after the schema themselves.
ON_ANY_SCHEMA = {"dbshell", "migrate", "showmigrations", "sqlmigrate"}
STOP_SIGNALS = (signal.SIGINT, signal.SIGTERM, signal.SIGHUP)


def run(arguments: list[str], overview: str) -> None:
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "depot.settings")
    try:
        _run(arguments, overview)
    except (CannotRun, management.CommandError) as error:
        sys.exit(f"depot: {error}")
    except PermissionError as error:
        sys.exit(f"depot: This user may not use {error.filename}.")


def _run(arguments: list[str], overview: str) -> None:
    common = argparse.ArgumentParser(prog="depot", add_help=False, allow_abbrev=False)
    common.add_argument("--data", type=Path, default=environment.data_folder(), metavar="DIR", help="the data folder")
    options, arguments = common.parse_known_args(arguments)
    folder = DataFolder(options.data.expanduser().resolve())
    os.environ["DEPOT_DATA"] = str(folder.path)
    if arguments in ([], ["help"]) or arguments[0] in ("-h", "--help"):
        print(overview.format(data=environment.DEFAULT_DATA))
        return
    if arguments[0] in ("version", "--version"):
        print(f"Metro Depot {environment.version()}")
        return
    if arguments[0] == "help" and arguments[1:2] and not arguments[1].startswith("-"):
        arguments = [arguments[1], "--help"]
    logs.formatter()  # refuses an unknown format in one line
    compile_if_stale()
    name, *rest = arguments
    if name == "serve":
        _serve(folder, common, rest)
    elif name in parts.DESCRIPTIONS:
        _run_part(folder, common, name, rest)
    else:
        _manage(folder, name.replace("-", "_"), rest)


def _serve(folder: DataFolder, common: argparse.ArgumentParser, arguments: list[str]) -> NoReturn:
    parser = argparse.ArgumentParser(
        prog="depot serve", parents=[common], description="Run the web server, the worker and the scheduler."
    )
    parser.add_argument("--demo", action="store_true", help="add sample stations and an account for each role")
    parser.add_argument("--port", type=_port, default=8000, metavar="N", help="on 127.0.0.1 (default: 8000)")
    options = parser.parse_args(arguments)
    _exit_on_signals(status=0)
    serve(folder, options.port, demo=options.demo)


def _run_part(folder: DataFolder, common: argparse.ArgumentParser, name: str, arguments: list[str]) -> NoReturn:
    parser = argparse.ArgumentParser(prog=f"depot {name}", parents=[common], description=parts.DESCRIPTIONS[name])
    if name == "web":
        parser.add_argument("--host", type=ipaddress.ip_address, default=services.HOST, help="(default: %(default)s)")
        parser.add_argument("--port", type=_port, default=8000, metavar="N", help="(default: %(default)s)")
    options = parser.parse_args(arguments)
    parts.require_outside_servers(name)
    check_outside_servers()
    folder.create()
    environment.provide("DEPOT_SECRET_KEY", folder.secret_key)
    django.setup()
    _require_current_schema(migrate=False)
    connections.close_all()
    if name == "web":
        check_port(options.port, str(options.host))
        parts.become(services.web(folder, options.port, str(options.host)))
    parts.become(services.worker(folder) if name == "worker" else services.beat(folder))


def _port(text: str) -> int:
    if not (text.isdecimal() and 1 <= int(text) <= 65535):
        raise argparse.ArgumentTypeError("a port is a number from 1 to 65535")
    return int(text)


def _manage(folder: DataFolder, name: str, arguments: list[str]) -> None:
    command_line = ["depot", name, *arguments]
    if name in WITHOUT_DATABASE or {"-h", "--help"} & set(arguments) or not _is_command(name):
        if name == "check" and folder.path.is_dir():
            environment.provide("DEPOT_SECRET_KEY", folder.secret_key)
        management.execute_from_command_line(command_line)
        return
    _exit_on_signals(status=130)
    if name == "restore":
        _restore(folder, command_line)
        return
    with database_for_command(folder, create=name in FOUNDING or name == "migrate"):
        if folder.path.is_dir():
            environment.provide("DEPOT_SECRET_KEY", folder.secret_key)
        django.setup()
        try:
            if name not in ON_ANY_SCHEMA:
                _require_current_schema(migrate=name in FOUNDING)
            with schema.as_owner() if name == "migrate" else nullcontext():
                management.execute_from_command_line(command_line)
        finally:
            connections.close_all()


def _restore(folder: DataFolder, command_line: list[str]) -> None:
    """It makes no secret key, since the backup brings one."""
    with database_for_restore(folder):
        django.setup()
        try:
            with schema.as_owner():
                management.execute_from_command_line(command_line)
        finally:
            connections.close_all()


def _is_command(name: str) -> bool:
    """Looks on disk, because asking Django would load the settings before the database's address is known."""
    ours, djangos = Path(__file__).resolve().parents[1] / "operations", Path(django.__file__).parent
    apps = [*ours.iterdir(), djangos / "core", *(djangos / "contrib").iterdir()]
    return any(name in management.find_commands(str(app / "management")) for app in apps)


def _require_current_schema(*, migrate: bool) -> None:
    executor = MigrationExecutor(connection)
    if not executor.migration_plan(executor.loader.graph.leaf_nodes()):
        return
    if migrate:
        schema.migrate()
    elif executor.loader.applied_migrations:
        raise CannotRun("The database is from an older version. Run `depot migrate` or `depot serve` first.")
    else:
        raise CannotRun("There is no data in this database.")


def _exit_on_signals(status: int) -> None:
    """Unwind on the first signal, so that servers are stopped in order, and let no second one cut that short."""

    def leave(*_: object) -> NoReturn:
        for number in STOP_SIGNALS:
            signal.signal(number, signal.SIG_IGN)
        sys.exit(status)

    for number in STOP_SIGNALS:
        if number != signal.SIGHUP or signal.getsignal(number) != signal.SIG_IGN:  # nohup keeps its meaning
            signal.signal(number, leave)
