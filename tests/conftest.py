"""Real servers for the tests: private to each run, unless DATABASE_URL or REDIS_URL names another."""

import os
import tempfile
from contextlib import ExitStack
from pathlib import Path

import hypothesis
import pytest
from django.conf import settings

from depot import environment
from depot.celery import app
from depot.runtime.folder import DataFolder
from depot.runtime.postgres import Postgres
from depot.runtime.scratch import Scratch
from depot.runtime.supervisor import Supervisor
from depot.runtime.valkey import Valkey
from tests import servers

pytest_plugins = ["tests.fixtures"] if Path(__file__).with_name("fixtures.py").exists() else []

hypothesis.settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, suppress_health_check=[hypothesis.HealthCheck.too_slow]
)
hypothesis.settings.load_profile("seeded")

SLOW_FOLDERS = [Path(__file__).with_name(name) for name in ("browser", "concurrency", "demo", "faults")]


def pytest_itemcollected(item):
    """Mark what is slow by its nature. A test that is merely long carries its own mark."""
    starts_the_product = any(value is servers.Served or value is servers.depot for value in vars(item.module).values())
    opens_a_browser = "chromium_path" in item.fixturenames
    commits = any(mark.kwargs.get("transaction") for mark in item.iter_markers("django_db"))
    if starts_the_product or opens_a_browser or commits or any(map(item.path.is_relative_to, SLOW_FOLDERS)):
        item.add_marker(pytest.mark.slow)


@pytest.fixture(scope="session")
def server_urls():
    """DATABASE_URL and REDIS_URL of this run's servers."""
    with ExitStack() as stack:
        folder = DataFolder(Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="depot-test-"))))
        scratch = Scratch(stack)
        supervisor = stack.enter_context(Supervisor(folder))
        postgres = Postgres(folder, scratch)
        postgres.durable = False
        urls = {}
        for server in postgres, Valkey(folder, scratch):
            if not os.environ.get(server.variable):
                server.start(supervisor)
            urls[server.variable] = os.environ.get(server.variable) or server.url
        yield urls


@pytest.fixture(scope="session")
def django_db_modify_db_settings(server_urls):
    settings.DATABASE_URL = server_urls["DATABASE_URL"]
    settings.DATABASES["default"].update(environment.database(settings.DATABASE_URL))
    settings.REDIS_URL = server_urls["REDIS_URL"]
    app.conf.broker_url = environment.broker(settings.REDIS_URL)
