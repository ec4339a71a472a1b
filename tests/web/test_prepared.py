"""Prepared SQL saves round trips, and loses nothing by it."""

from contextlib import suppress

import psycopg
import pytest
from django.db import close_old_connections, connection

from operations.web import prepared


@pytest.mark.django_db(transaction=True)
def test_a_requests_first_read_outlives_a_connection_that_has_died():
    [(backend,)] = prepared.run("SELECT pg_backend_pid()")
    close_old_connections()
    with psycopg.connect(connection.connection.info.dsn, password=connection.settings_dict["PASSWORD"]) as other:
        other.execute("SELECT pg_terminate_backend(%s, 5000)", [backend])
    assert prepared.run("SELECT pg_backend_pid()") != [(backend,)]


def test_writes_go_as_one_statement_or_not_at_all(db, django_assert_num_queries):
    prepared.run("CREATE TEMPORARY TABLE notes (text text)")
    with suppress(ZeroDivisionError), prepared.as_one():
        prepared.write("INSERT INTO notes VALUES (%s)", "lost")
        raise ZeroDivisionError
    with django_assert_num_queries(1), prepared.as_one():
        for text in "ab":
            prepared.write("INSERT INTO notes VALUES (%s)", text)
    assert prepared.run("SELECT text FROM notes ORDER BY 1") == [("a",), ("b",)]


def test_a_write_whose_rows_are_wanted_takes_the_waiting_ones_with_it_once(db, django_assert_num_queries):
    prepared.run("CREATE TEMPORARY TABLE notes (text text)")
    with django_assert_num_queries(1), prepared.as_one():
        prepared.write("INSERT INTO notes VALUES (%s)", "a")
        assert prepared.write_now("INSERT INTO notes VALUES (%s) RETURNING text", "b") == [("b",)]
    assert prepared.run("SELECT text FROM notes ORDER BY 1") == [("a",), ("b",)]
