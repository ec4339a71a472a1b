"""Databases that someone else set up."""

import psycopg
import pytest
from django.db import connection
from psycopg.conninfo import make_conninfo

from depot.runtime.database import check_outside_database
from depot.runtime.errors import CannotRun
from operations.people.models import Staff
from operations.people.search import find_staff
from operations.people.services import create_staff
from operations.rules.errors import Malformed
from tests.servers import depot


def test_cyrillic_case_makes_no_difference_in_the_c_locale(db):
    with connection.cursor() as cursor:
        for column in "login", "name":
            cursor.execute(f'ALTER TABLE people_staff ALTER {column} TYPE varchar COLLATE "C"')
    driver = create_staff("машинист.2", "Машинист (ночь)", ["driver"])
    assert Staff.objects.get_by_natural_key("Машинист.2") == driver
    assert list(find_staff("(НОЧЬ")) == [driver]
    assert not any(Staff.objects.named(login) for login in ("машинист", "машинист-2", "машинист..", "", "м" * 10**5))
    with pytest.raises(Malformed):
        create_staff("МАШИНИСТ.2", "Машинист", ["driver"])


def test_a_database_that_is_not_in_utf_8_is_refused(server_urls, worker_id):
    url, name = server_urls["DATABASE_URL"], f"test_ascii_{worker_id}"
    with psycopg.connect(url, autocommit=True) as server:
        server.execute(f"CREATE DATABASE {name} TEMPLATE template0 ENCODING SQL_ASCII LOCALE 'C' LOCALE_PROVIDER libc")
        try:
            with pytest.raises(CannotRun, match="SQL_ASCII"):
                check_outside_database(make_conninfo(url, dbname=name))
        finally:
            server.execute(f"DROP DATABASE {name} WITH (FORCE)")


@pytest.mark.parametrize("part", ["web", "worker", "scheduler"])
def test_a_part_run_alone_names_the_servers_it_needs(tmp_path, part):
    done = depot(part, "--data", tmp_path / "data")
    assert done.returncode == 1
    assert "needs DATABASE_URL and REDIS_URL" in done.stderr
