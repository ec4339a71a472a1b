import psycopg
import pytest
from django.db import close_old_connections, connection

from operations.web import prepared

BACKEND = "SELECT pg_backend_pid()"


@pytest.mark.django_db(transaction=True)
def test_a_connection_is_kept_until_the_server_drops_it_and_then_no_request_fails():
    [(first,)] = prepared.run(BACKEND)
    close_old_connections()
    assert prepared.run(BACKEND) == [(first,)]
    options = {name: value for name, value in connection.get_connection_params().items() if isinstance(value, str)}
    with psycopg.connect(**options) as other:
        assert other.execute("SELECT pg_terminate_backend(%s, 30000)", [first]).fetchone() == (True,)
    close_old_connections()
    assert prepared.run(BACKEND) != [(first,)]
