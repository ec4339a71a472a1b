"""The answer when a view fails: 503 if the database is out of reach, and otherwise 500."""

import sys

import psycopg
from django.http import HttpRequest, HttpResponse
from django.template.loader import render_to_string
from django.utils import translation
from django.utils.cache import add_never_cache_headers
from django.utils.log import log_response
from django.views import defaults

from operations.rules.text import Text
from operations.web.middleware import API_PREFIX
from operations.web.problems import RETRY_AFTER_S, problem

# SQLSTATEs: a lost connection, a server that is stopping or starting, no connection left.
OUT_OF_REACH = ("08", "57P", "53300")
NO_DATABASE = Text(
    "The database is not answering, so a command may or may not have taken effect. "
    "Send it again shortly with the same Idempotency-Key."
)


def server_error(request: HttpRequest) -> HttpResponse:
    """A program gets a problem, and a person a page. Django calls this while it handles the exception."""
    is_call = request.path_info.startswith(API_PREFIX)
    if not (outage := _outage_behind(sys.exception())):
        return problem(500) if is_call else defaults.server_error(request)
    # The person's own choice is in the database, so it may not have been read.
    language = getattr(request, "LANGUAGE_CODE", None) or translation.get_language_from_request(request)
    with translation.override(language):
        response = problem(503, NO_DATABASE) if is_call else _notice(request)
    response["Content-Language"] = language
    add_never_cache_headers(response)
    # One line, in place of the traceback that Django would log for every request of the outage.
    log_response("No database: %s", str(outage).partition("\n")[0], response=response, request=request)
    return response


def _outage_behind(error: BaseException | None) -> psycopg.OperationalError | None:
    while error:
        if isinstance(error, psycopg.OperationalError) and (error.sqlstate or "08").startswith(OUT_OF_REACH):
            return error
        error = error.__context__
    return None


def _notice(request: HttpRequest) -> HttpResponse:
    """A page that was only being read comes back by itself. A form is never sent again unasked."""
    reading = request.method in ("GET", "HEAD")
    headers = {"Retry-After": RETRY_AFTER_S} | ({"Refresh": RETRY_AFTER_S} if reading else {})
    return HttpResponse(render_to_string("web/no_database.html", {"reading": reading}), status=503, headers=headers)
