"""Commands other than `serve`, and what any command says to bad input."""

from concurrent.futures import ThreadPoolExecutor

import pytest

from tests.servers import depot


@pytest.mark.parametrize("folder", ["absent", "."])
def test_verify_fails_where_there_is_no_data_and_creates_none(tmp_path, folder):
    result = depot("verify", "--data", tmp_path / folder)
    assert result.returncode == 1
    assert "There is no data in" in result.stderr
    assert list(tmp_path.iterdir()) == []


def test_commands_start_the_database_for_themselves_share_it_and_stop_it(tmp_path):
    assert depot("migrate", f"--data={tmp_path}").returncode == 0
    query = "from django.db import connection; connection.cursor().execute('SELECT pg_sleep({})')"

    def run(seconds):
        return depot("--data", tmp_path, "shell", "-c", query.format(seconds))

    with ThreadPoolExecutor() as pool:
        results = list(pool.map(run, [0.5, 1, 2]))
    assert [(result.returncode, result.stderr) for result in results] == [(0, "")] * 3
    assert not (tmp_path / "postgres" / "postmaster.pid").exists()


def test_a_database_without_tables_does_not_verify(tmp_path):
    assert depot("migrate", "sessions", "zero", "--data", tmp_path).returncode == 0
    result = depot("verify", "--data", tmp_path)
    assert (result.returncode, result.stderr) == (1, "depot: There is no data in this database.\n")


@pytest.mark.parametrize("arguments", [[], ["--version"], ["check"], ["create-admin", "--help"], ["help", "serve"]])
def test_some_commands_need_no_data_folder(tmp_path, arguments):
    result = depot(*arguments, DEPOT_DATA=str(tmp_path / "data"))
    assert result.returncode == 0, result.stderr
    assert result.stdout
    assert list(tmp_path.iterdir()) == []


def test_help_lists_the_products_commands_and_not_djangos():
    listed = depot("help").stdout
    assert all(name in listed for name in ("serve [--demo]", "create-admin", "verify-export", "migrate"))
    assert "flush" not in listed


@pytest.mark.parametrize(
    ("arguments", "variables", "message"),
    [
        (["serve", "--port", "70000"], {}, "a port is a number from 1 to 65535"),
        (["serve"], {"REDIS_URL": "localhost"}, "REDIS_URL must look like"),
        (["serve"], {"REDIS_URL": "redis://localhost:port"}, "REDIS_URL must look like"),
        (["serve"], {"DEPOT_WEB_WORKERS": "many"}, "DEPOT_WEB_WORKERS must be a whole number"),
        (["serve"], {"DATABASE_URL": "mysql://user:hush@localhost/depot"}, "DATABASE_URL must look like"),
        (["check"], {"DATABASE_URL": "mysql://user:hush@localhost/depot"}, "DATABASE_URL must look like"),
        (["verify"], {"DATABASE_URL": "postgresql://user:hush@/depot?host=/absent"}, "does not answer"),
        (["serve", "--data", __file__], {}, "as the data folder"),
        (["verfy"], {}, "Unknown command: 'verfy'"),
    ],
)
def test_bad_input_is_named_without_a_traceback_or_a_password(tmp_path, arguments, variables, message):
    result = depot(*arguments, DEPOT_DATA=str(tmp_path), **variables)
    assert result.returncode != 0
    assert message in result.stderr
    assert "Traceback" not in result.stderr
    assert "hush" not in result.stderr
