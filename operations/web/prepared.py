"""Prepared SQL for the few queries that every order step makes. Building one in the ORM costs more than running it."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from functools import cache
from typing import Any, TypeVar

import psycopg
from django.db import DEFAULT_DB_ALIAS, InterfaceError, OperationalError, connections
from django.db.models import Model

from operations.web.statement import Statement

M = TypeVar("M", bound=Model)

_waiting: ContextVar[list[tuple[str, tuple[Any, ...]]] | None] = ContextVar("waiting", default=None)


def run(sql: str, *values: Any) -> list[tuple[Any, ...]]:
    """The rows, if there are any. Django's own cursors write values into the text, which cannot be prepared."""
    database: Any = connections[DEFAULT_DB_ALIAS]
    if database.connection and not (database.health_check_done or database.in_atomic_block) and _is_read(sql):
        # A read can be tried again, so it stands in for the query that asks whether the connection still works.
        with suppress(InterfaceError, OperationalError):
            rows = _run(database, sql, values)
            database.health_check_done = True
            return rows
    database.close_if_health_check_failed()
    database.ensure_connection()
    return _run(database, sql, values)


def write(sql: str, *values: Any) -> None:
    """One INSERT, UPDATE or DELETE. Inside `as_one` it waits for the others."""
    if (waiting := _waiting.get()) is None:
        run(sql, *values)
    else:
        waiting.append((sql, values))


def write_now(sql: str, *values: Any) -> list[tuple[Any, ...]]:
    """A write whose rows are wanted. Inside `as_one` it takes with it those that are waiting."""
    waiting = _waiting.get() or []
    writes = [*waiting, (sql, values)]
    waiting.clear()
    return _together(writes)


@contextmanager
def as_one() -> Iterator[None]:
    """Send these writes as one statement, since a round trip costs more than a write. None of them sees another."""
    if _waiting.get() is not None:
        yield
        return
    waiting: list[tuple[str, tuple[Any, ...]]] = []
    token = _waiting.set(waiting)
    try:
        yield
    finally:
        _waiting.reset(token)
    if waiting:
        _together(waiting)


def _together(writes: list[tuple[str, tuple[Any, ...]]]) -> list[tuple[Any, ...]]:
    return run(_joined(tuple(sql for sql, _ in writes)), *(value for _, values in writes for value in values))


@cache
def _joined(writes: tuple[str, ...]) -> str:
    steps = ", ".join(f"step_{number} AS ({sql})" for number, sql in enumerate(writes[:-1]))
    return f"WITH {steps} {writes[-1]}" if steps else writes[-1]


@cache
def _is_read(sql: str) -> bool:
    return sql.lstrip().startswith("SELECT")


def _run(database: Any, sql: str, values: tuple[Any, ...]) -> list[tuple[Any, ...]]:
    if database.queries_logged or database.execute_wrappers:
        return _run_watched(database, sql, values)
    if getattr(database, "prepared_on", None) is not database.connection:
        database.prepared_on, database.prepared = database.connection, {}
    database.validate_no_broken_transaction()
    with database.wrap_database_errors:
        if sql not in database.prepared:
            database.prepared[sql] = Statement(database.connection, sql)
        statement: Statement = database.prepared[sql]
        return statement.run(values)


def _run_watched(database: Any, sql: str, values: tuple[Any, ...]) -> list[tuple[Any, ...]]:
    """Django can only log or wrap what goes through a cursor."""
    with database.wrap_database_errors:
        bound = psycopg.Cursor(database.connection)
    database.make_debug_cursor(bound).execute(sql.strip(), values)
    return list(bound.fetchall()) if bound.rownumber is not None else []


def columns(model: type[Model], alias: str) -> str:
    return ", ".join(f'{alias}."{field.column}"' for field in model._meta.concrete_fields)


def loaded(model: type[M], row: Sequence[Any], after: type[Model] | None = None) -> M:
    """An instance from its `columns`, which come first in the row or follow those of `after`."""
    names, start = _attributes(model), len(_attributes(after)) if after else 0
    return model.from_db(DEFAULT_DB_ALIAS, names, row[start : start + len(names)])


@cache
def _attributes(model: type[Model]) -> tuple[str, ...]:
    return tuple(field.attname for field in model._meta.concrete_fields)
