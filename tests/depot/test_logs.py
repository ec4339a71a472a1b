import logging

from depot.logs import WithoutRepeats


def record(name, error):
    return logging.LogRecord(name, logging.ERROR, "", 1, "failed", (), (type(error), error, None))


def test_a_failure_that_recurs_in_celery_is_logged_once_and_hides_no_other():
    quiet = WithoutRepeats()
    errors = [OSError("refused"), OSError("refused"), KeyError("order")]
    assert [quiet.filter(record("celery.beat", error)) for error in errors] == [True, False, True]
    assert [quiet.filter(record("django.request", error)) for error in errors] == [True, True, True]
