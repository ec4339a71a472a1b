"""Migrations, run as the role that owns the tables, and the rights that the application's role gets after them."""

import os
from collections.abc import Iterator
from contextlib import contextmanager

from django.core.management import call_command
from django.db import connection, transaction
from django.db.migrations.executor import MigrationExecutor

from depot import environment
from depot.runtime.database import check_outside_database
from depot.runtime.errors import CannotRun

OWNER_VARIABLE = "DEPOT_OWNER_DATABASE_URL"
# What a table's guard refuses outright is not granted either, so a new frozen table needs no line here.
# The bits of tgtype: 1 for each row, 8 on DELETE, 16 on UPDATE.
_TABLES = """
SELECT c.oid::regclass::text, c.relname = 'django_migrations', coalesce(bit_or(t.tgtype), 0)
FROM pg_class c LEFT JOIN pg_trigger t
    ON t.tgrelid = c.oid AND t.tgname IN ('append_only', 'frozen', 'never_removed') AND t.tgtype & 1 = 0
WHERE c.relkind IN ('r', 'p') AND c.relnamespace = current_schema()::regnamespace AND pg_has_role(c.relowner, 'USAGE')
GROUP BY c.oid, c.relname
"""
_GUARDED = {"UPDATE": 16, "DELETE": 8}


def migrate() -> None:
    with as_owner():
        call_command("migrate", interactive=False, verbosity=0)


@contextmanager
def as_owner() -> Iterator[None]:
    """Inside, Django is connected as the owner, if there is one. Afterwards the application's role has its rights."""
    url = os.environ.get(OWNER_VARIABLE)
    if not url:
        _require_right_to_migrate()
        yield
        return
    check_outside_database(url, OWNER_VARIABLE)
    role, database = _identity()
    usual = dict(connection.settings_dict)
    connection.close()
    connection.settings_dict.update(environment.database(url))
    try:
        _require_separate(role, database)
        try:
            yield
        finally:
            _grant(role)
    finally:
        connection.close()
        connection.settings_dict.update(usual)


def _identity() -> tuple[str, str]:
    with connection.cursor() as cursor:
        cursor.execute("SELECT current_user, current_database()")
        role, database = cursor.fetchone()
    return role, database


def _require_right_to_migrate() -> None:
    with connection.cursor() as cursor:
        cursor.execute("SELECT has_schema_privilege(current_schema(), 'CREATE')")
        if cursor.fetchone()[0]:
            return
    executor = MigrationExecutor(connection)
    if executor.migration_plan(executor.loader.graph.leaf_nodes()):
        raise CannotRun(f"The role in DATABASE_URL may not create tables. Name their owner in {OWNER_VARIABLE}.")


def _require_separate(role: str, database: str) -> None:
    if _identity()[1] != database:
        raise CannotRun(f"{OWNER_VARIABLE} and DATABASE_URL must name the same database.")
    with connection.cursor() as cursor:
        cursor.execute(
            "SELECT pg_has_role(%(role)s, current_user, 'MEMBER') OR pg_has_role(%(role)s, datdba, 'MEMBER')"
            " FROM pg_database WHERE datname = current_database()",
            {"role": role},
        )
        if cursor.fetchone()[0]:
            raise CannotRun(
                f"The role in DATABASE_URL, {role}, has an owner's powers, so {OWNER_VARIABLE} would guard nothing. "
                "Give the application a plain role of its own."
            )


def _grant(role: str) -> None:
    """In one transaction, so that a running server never finds itself without its rights."""
    with transaction.atomic(), connection.cursor() as cursor:
        cursor.execute("SELECT quote_ident(%s), quote_ident(current_schema())", [role])
        grantee, schema = cursor.fetchone()
        cursor.execute(_TABLES)
        for table, read_only, guards in cursor.fetchall():
            writes = [] if read_only else ["INSERT", *(right for right, bit in _GUARDED.items() if not guards & bit)]
            cursor.execute(f"REVOKE ALL ON {table} FROM {grantee}")
            cursor.execute(f"GRANT {', '.join(['SELECT', *writes])} ON {table} TO {grantee}")
        cursor.execute(f"GRANT USAGE, SELECT ON ALL SEQUENCES IN SCHEMA {schema} TO {grantee}")
