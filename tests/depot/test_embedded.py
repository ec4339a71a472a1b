from django.conf import settings
from django.db import connection

from depot.runtime.valkey import broker_answers


def test_the_database_folds_cyrillic_case(db):
    with connection.cursor() as cursor:
        cursor.execute("SELECT upper('стрелка'), 'ПУТЬ' ILIKE 'путь'")
        assert cursor.fetchone() == ("СТРЕЛКА", True)


def test_tests_have_a_real_broker(db):
    assert broker_answers(settings.REDIS_URL)
