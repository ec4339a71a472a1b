import psycopg
import pytest

from tests.servers import depot

FROZEN = ("journal_entry", "acts_attachment", "acts_routebook", "routes_drawntable", "routes_tablestep")
FORBIDDEN = (
    "DROP TRIGGER append_only ON journal_entry",
    "ALTER TABLE journal_entry DISABLE TRIGGER USER",
    "ALTER TABLE acts_actversion DISABLE TRIGGER frozen",
    "DROP FUNCTION journal_refuse_change CASCADE",
    "CREATE OR REPLACE FUNCTION journal_refuse_change() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RETURN NEW; END'",
    "SET session_replication_role = replica",
    "CREATE TEMPORARY TABLE journal_entry ()",
    "DROP TABLE journal_entry CASCADE",
    "DROP SCHEMA public CASCADE",
    "UPDATE journal_entry SET text = 'x'",
    "DELETE FROM journal_entry",
    "TRUNCATE journal_entry",
    "DELETE FROM journal_head",
    "DELETE FROM django_migrations",
)


def test_the_application_gives_orders_but_cannot_touch_the_journal(two_roles, data):
    application = {"DATABASE_URL": two_roles["DATABASE_URL"]}
    assert "Name their owner in DEPOT_OWNER_DATABASE_URL" in depot("migrate", "--data", data, **application).stderr
    assert (result := depot("migrate", "--data", data, **two_roles)).returncode == 0, result.stderr
    result = depot("load-demo", "--accounts", data / "accounts.json", "--data", data, **application)
    assert result.returncode == 0, result.stderr

    with psycopg.connect(application["DATABASE_URL"], autocommit=True) as database:
        assert database.execute("SELECT FROM journal_entry WHERE kind = 'order.reported'").rowcount
        for statement in FORBIDDEN:
            with pytest.raises(psycopg.errors.InsufficientPrivilege):
                database.execute(statement)
        for table in FROZEN:
            rights = "SELECT privilege_type FROM information_schema.table_privileges WHERE table_name = %s ORDER BY 1"
            assert database.execute(rights, [table]).fetchall() == [("INSERT",), ("SELECT",)]


def test_one_role_in_both_variables_is_refused(two_roles, data):
    result = depot("migrate", "--data", data, **dict.fromkeys(two_roles, two_roles["DEPOT_OWNER_DATABASE_URL"]))
    assert (result.returncode, "would guard nothing" in result.stderr) == (1, True)
