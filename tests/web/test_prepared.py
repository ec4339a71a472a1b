"""Prepared SQL saves round trips, and loses nothing by it."""

from contextlib import suppress

import psycopg
import pytest
from django.db import IntegrityError, OperationalError, close_old_connections, connection, transaction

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


@pytest.mark.django_db(transaction=True)
@pytest.mark.parametrize("first", [7, "7"])
def test_a_transaction_begins_with_its_first_statement_whatever_that_is_given(first):
    prepared.run("CREATE TEMPORARY TABLE counts (number int)")
    insert = "INSERT INTO counts VALUES (%s) RETURNING number"
    with suppress(ZeroDivisionError), transaction.atomic():
        assert prepared.run(insert, first) == [(7,)]
        raise ZeroDivisionError
    with transaction.atomic():
        prepared.run(insert, first)
    assert prepared.run("DELETE FROM counts RETURNING number") == [(7,)]
    prepared.run("DROP TABLE counts")


def test_one_statement_takes_values_of_any_size_and_text_stays_text(db):
    for number, text in (1, "'; %s $1"), (2**40, "путь"), (None, None), (-1, ""):
        assert prepared.run("SELECT %s::bigint, %s::text, '100%%'", number, text) == [(number, text, "100%")]


def test_a_failed_statement_raises_djangos_own_error_and_can_be_run_again(db):
    prepared.run("CREATE TEMPORARY TABLE counts (number int PRIMARY KEY)")
    insert = "INSERT INTO counts VALUES (%s) RETURNING number"
    prepared.run(insert, 1)
    with pytest.raises(IntegrityError, match="counts_pkey"), transaction.atomic():
        prepared.run(insert, 1)
    assert prepared.run(insert, 2) == [(2,)]


@pytest.mark.django_db(transaction=True)
def test_a_connection_lost_within_a_transaction_is_an_operational_error():
    with pytest.raises(OperationalError), transaction.atomic():
        prepared.run("SELECT pg_terminate_backend(pg_backend_pid())")
    close_old_connections()
    assert prepared.run("SELECT 1") == [(1,)]
