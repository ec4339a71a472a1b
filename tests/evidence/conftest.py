import secrets

import psycopg
import pytest
from psycopg.conninfo import make_conninfo


@pytest.fixture(autouse=True)
def data(settings, tmp_path):
    settings.DATA_DIR, settings.CHECKPOINT_DIR = tmp_path / "data", tmp_path / "other-disk"
    settings.DATA_DIR.mkdir()
    return settings.DATA_DIR


@pytest.fixture
def two_roles(server_urls):
    """The variables for an empty database, set up as docs/evidence.md says."""
    server, name, password = server_urls["DATABASE_URL"], f"depot_{secrets.token_hex(4)}", secrets.token_hex(8)
    with psycopg.connect(server, autocommit=True) as admin:
        for role in f"{name}_owner", name:
            admin.execute(f"CREATE ROLE {role} LOGIN PASSWORD '{password}'")
        admin.execute(f"CREATE DATABASE {name} OWNER {name}_owner ENCODING 'UTF8' TEMPLATE template0")
        admin.execute(f"REVOKE ALL ON DATABASE {name} FROM PUBLIC")
        admin.execute(f"GRANT CONNECT ON DATABASE {name} TO {name}")
        yield {
            "DATABASE_URL": make_conninfo(server, dbname=name, user=name, password=password),
            "DEPOT_OWNER_DATABASE_URL": make_conninfo(server, dbname=name, user=f"{name}_owner", password=password),
        }
        admin.execute(f"DROP DATABASE {name} WITH (FORCE)")
        admin.execute(f"DROP ROLE {name}, {name}_owner")
