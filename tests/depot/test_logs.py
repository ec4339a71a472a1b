import json
import logging

import pytest

from depot.logs import JsonLines, WithoutRepeats, formatter
from depot.runtime.errors import CannotRun


def record(name, error):
    return logging.LogRecord(name, logging.ERROR, "", 1, "failed", (), (type(error), error, None))


def test_a_failure_that_recurs_in_celery_is_logged_once_and_hides_no_other():
    quiet = WithoutRepeats()
    errors = [OSError("refused"), OSError("refused"), KeyError("order")]
    assert [quiet.filter(record("celery.beat", error)) for error in errors] == [True, False, True]
    assert [quiet.filter(record("django.request", error)) for error in errors] == [True, True, True]


def test_a_json_line_names_the_failure_and_holds_no_password_query_or_row(rf):
    failure = record("django.request", OSError("redis://:hunter2@broker/0 failed\nDETAIL: Failing row has (Путь 4)"))
    failure.request, failure.status_code = rf.post("/sign-in/?next=private", {"password": "hunter2"}), 500
    line = JsonLines().format(failure)
    fields = json.loads(line)
    assert (fields["method"], fields["path"], fields["status"]) == ("POST", "/sign-in/", 500)
    assert fields["error"] == "OSError: redis://:***@broker/0 failed"
    assert not any(word in line for word in ("\n", "hunter2", "private", "Путь"))


def test_an_unknown_log_format_is_refused(monkeypatch):
    monkeypatch.setenv("DEPOT_LOG_FORMAT", "xml")
    with pytest.raises(CannotRun, match="text or json"):
        formatter()
