"""Prepared SQL for the few queries that every order step makes. Building one in the ORM costs more than running it."""

from collections.abc import Sequence
from typing import Any, TypeVar

import psycopg
from django.db import DEFAULT_DB_ALIAS, connections
from django.db.models import Model

PREPARE_AFTER_RUNS = 2

M = TypeVar("M", bound=Model)


def run(sql: str, *values: Any) -> list[tuple[Any, ...]]:
    """The rows, if there are any. Django's own cursors write values into the text, which cannot be prepared."""
    database = connections[DEFAULT_DB_ALIAS]
    database.close_if_health_check_failed()
    database.ensure_connection()
    # Django cannot log the text of a prepared statement.
    database.connection.prepare_threshold = None if database.queries_logged else PREPARE_AFTER_RUNS
    with database.wrap_database_errors:
        text, bound = _cursor(database, sql)
    cursor = database.make_debug_cursor(bound) if database.queries_logged else database.make_cursor(bound)
    cursor.execute(text, values)
    return list(bound.fetchall()) if bound.rownumber is not None else []


def _cursor(database: Any, sql: str) -> tuple[str, Any]:
    """A cursor that is given the very same text again keeps its converters."""
    if getattr(database, "prepared_on", None) is not database.connection:
        database.prepared_on, database.prepared = database.connection, {}
    if sql not in database.prepared:
        database.prepared[sql] = sql.strip(), psycopg.Cursor(database.connection)
    kept: tuple[str, Any] = database.prepared[sql]
    return kept


def columns(model: type[Model], alias: str) -> str:
    return ", ".join(f'{alias}."{field.column}"' for field in model._meta.concrete_fields)


def loaded(model: type[M], row: Sequence[Any], after: type[Model] | None = None) -> M:
    """An instance from its `columns`, which come first in the row or follow those of `after`."""
    fields, start = model._meta.concrete_fields, len(after._meta.concrete_fields) if after else 0
    return model.from_db(DEFAULT_DB_ALIAS, [field.attname for field in fields], row[start : start + len(fields)])
