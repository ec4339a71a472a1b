"""`depot serve`: everything the product needs, under one supervisor."""

import errno
import json
import os
import socket
import time
from contextlib import ExitStack, closing
from http.client import HTTPConnection, HTTPException
from typing import NoReturn

import django
import redis
from django.core.management import BaseCommand, call_command
from django.db import connections

from depot import environment
from depot.runtime import schema, services
from depot.runtime.database import check_outside_database
from depot.runtime.errors import CannotRun
from depot.runtime.folder import DataFolder
from depot.runtime.postgres import Postgres
from depot.runtime.scratch import Scratch
from depot.runtime.supervisor import Supervisor
from depot.runtime.valkey import Valkey, broker_answers
from depot.runtime.waiting import wait_until

READY_TIMEOUT_S = 90
TEND_INTERVAL_S = 0.2


def serve(folder: DataFolder, port: int, *, demo: bool) -> NoReturn:
    """Run until a signal raises SystemExit."""
    check_outside_servers()
    processes = services.web(folder, port), services.worker(folder), services.beat(folder)
    folder.create()
    with ExitStack() as stack:
        if not folder.claim(stack):
            raise CannotRun(f"The data folder {folder.path} is in use by another depot command. Stop that one first.")
        scratch = Scratch(stack)
        supervisor = stack.enter_context(Supervisor(folder))
        check_port(port)
        environment.provide("DEPOT_SECRET_KEY", folder.secret_key)
        for server in Postgres(folder, scratch), Valkey(folder, scratch):
            if not os.environ.get(server.variable):
                server.start(supervisor)
                os.environ[server.variable] = server.url
        _prepare_database(folder, demo=demo)
        check_port(port)  # again, because granian would silently share it with a server started meanwhile
        supervisor.start(*processes)
        down = _await_health(supervisor, port)
        print(_welcome(folder, port, down, demo=demo), flush=True)
        while True:
            supervisor.tend()
            time.sleep(TEND_INTERVAL_S)


def check_outside_servers() -> None:
    if url := os.environ.get(Postgres.variable):
        check_outside_database(url)
    if url := os.environ.get(Valkey.variable):
        try:
            redis.ConnectionPool.from_url(url)
        except ValueError:
            raise CannotRun("REDIS_URL must look like redis://host:6379/0 or unix:///path/to/socket.") from None


def check_port(port: int, host: str = services.HOST) -> None:
    try:
        socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET).close()
    except OSError as error:
        if error.errno not in (errno.EADDRINUSE, errno.EACCES):
            raise CannotRun(f"{host} is not an address of this machine.") from error
        cause = "is already in use" if error.errno == errno.EADDRINUSE else "is not open to this user"
        raise CannotRun(f"Port {port} {cause}. Choose another with --port.") from error


def _prepare_database(folder: DataFolder, *, demo: bool) -> None:
    django.setup()
    BaseCommand().check()  # a broken installation fails here once, not in every restart of every child
    schema.migrate()
    if demo:
        call_command("load_demo", "--accounts", str(folder.demo_accounts))
    connections.close_all()


def _await_health(supervisor: Supervisor, port: int) -> list[str]:
    """Wait until all is up, and return the parts that are not. Orders work without the broker: never wait for it."""
    has_broker = broker_answers(os.environ[Valkey.variable])

    def ready() -> bool:
        supervisor.tend()
        down = _parts_down(port)
        return down is not None and not (down and has_broker)

    wait_until(ready, READY_TIMEOUT_S, TEND_INTERVAL_S)
    down = _parts_down(port)
    if down is None:
        raise CannotRun("The web server did not start. Its messages are above.")
    return down


def _parts_down(port: int) -> list[str] | None:
    """What the health check finds down, or None if it gives no answer."""
    try:
        with closing(HTTPConnection(services.HOST, port, timeout=10)) as connection:
            connection.request("GET", "/healthz")
            return [part for part, state in json.load(connection.getresponse()).items() if state != "up"]
    except (OSError, HTTPException, ValueError):
        return None


def _welcome(folder: DataFolder, port: int, down: list[str], *, demo: bool) -> str:
    lines = [f"Metro Depot is running at http://{services.HOST}:{port}/", f"Data folder: {folder.path}"]
    if os.geteuid() == 0:
        lines.append("Running as root. For real work, run it as an ordinary user.")
    if down:
        lines.append(f"Not up yet: {', '.join(down)}.")
    if demo:
        accounts = json.loads(folder.demo_accounts.read_text(encoding="utf-8"))
        rows = [("Login", "Password", "API token")]
        rows += [(login, account["password"], account["token"]) for login, account in accounts.items()]
        login_width, password_width = (max(len(row[column]) for row in rows) for column in (0, 1))
        lines += ["", f"Demo sign-ins (also in {folder.demo_accounts.name}):"]
        lines += [f"  {login:{login_width}}  {password:{password_width}}  {token}" for login, password, token in rows]
    return "\n".join([*lines, "", "Press Ctrl+C to stop."])
