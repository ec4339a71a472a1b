"""What the benchmarks share: their command line, their verdict and a database of their own."""

import argparse
import logging
import os
import sys
import tempfile
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, nullcontext
from pathlib import Path
from typing import TYPE_CHECKING

import django

if TYPE_CHECKING:
    from tests.servers import Served


@contextmanager
def private_database() -> Iterator[None]:
    from django.conf import settings
    from django.core.management import call_command
    from django.db import connection

    from depot import environment
    from depot.runtime.folder import DataFolder
    from depot.runtime.postgres import Postgres
    from depot.runtime.scratch import Scratch
    from depot.runtime.supervisor import Supervisor

    with ExitStack() as stack:
        folder = DataFolder(Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="depot-bench-"))))
        postgres = Postgres(folder, Scratch(stack))
        postgres.start(stack.enter_context(Supervisor(folder)))
        settings.DATABASES["default"].update(environment.database(postgres.url))
        settings.ALLOWED_HOSTS = ["testserver"]
        django.setup()
        call_command("migrate", verbosity=0)
        stack.callback(connection.close)
        yield


@contextmanager
def served_product(settings: str = "depot.settings", web_workers: int = 1) -> Iterator["Served"]:
    """A real `depot serve`, durable as always, with Django in this process set up on its database."""
    sys.path.insert(0, str(Path(__file__).resolve().parent.parent))
    from tests.servers import Served

    with Served(demo=False, DJANGO_SETTINGS_MODULE=settings, DEPOT_WEB_WORKERS=str(web_workers)) as served:
        given = served.processes("web")[0].environ()
        os.environ.update(
            {name: given[name] for name in ("DATABASE_URL", "REDIS_URL", "DEPOT_SECRET_KEY", "DEPOT_DATA")}
        )
        os.environ["DJANGO_SETTINGS_MODULE"] = settings
        django.setup()
        logging.disable(logging.INFO)
        yield served


def run(measure: Callable[[int], float], about: str | None, points: int, limit_s: float, database: bool = True) -> None:
    """`measure` takes the number of points, and gives its slowest time in seconds."""
    parser = argparse.ArgumentParser(description=about)
    parser.add_argument("--points", type=int, default=points)
    points = parser.parse_args().points
    sys.path.insert(0, str(Path(__file__).resolve().parent.parent))
    os.environ["DJANGO_SETTINGS_MODULE"] = "tests.settings"
    with private_database() if database else nullcontext():
        print(f"{points} points, {os.cpu_count()} processors, load {os.getloadavg()[0]:.1f}")
        slowest = measure(points)
    if slowest >= limit_s:
        sys.exit(f"Too slow: the limit is {limit_s} s.")
