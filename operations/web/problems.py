"""Every error of the API as an RFC 9457 problem, in the caller's language."""

from typing import Any

from django.core import exceptions as django_errors
from django.http import Http404, HttpResponse
from django.utils.translation import get_language
from pydantic import BaseModel, Field
from rest_framework import exceptions as drf_errors

from operations.rules.errors import Forbidden, Malformed, Refused
from operations.rules.text import Text
from operations.web.rendering import to_json

MEDIA_TYPE = "application/problem+json"
RETRY_AFTER_S = 3

TITLES = {
    400: Text("The request is malformed"),
    401: Text("Not signed in"),
    403: Text("Not allowed"),
    404: Text("Not found"),
    405: Text("Wrong method"),
    409: Text("Refused by the rules"),
    411: Text("The length is missing"),
    413: Text("The request is too large"),
    415: Text("Wrong content type"),
    422: Text("The key is already used"),
    500: Text("Server error"),
    503: Text("Not available at the moment"),
}
DETAILS = {
    400: Text("The request cannot be read."),
    401: Text("Send a valid token as “Authorization: Bearer TOKEN”, or sign in."),
    403: Forbidden().message,
    404: Text("There is nothing at this address, or it is not at one of your stations."),
    405: Text("This address does not take that method. The Allow header lists those it takes."),
    415: Text("Send the body as application/json."),
    500: Text("The server failed. Check whether the command took effect before sending it again."),
}
HEADERS = {401: {"WWW-Authenticate": "Bearer"}, 503: {"Retry-After": str(RETRY_AFTER_S)}}


class FieldError(BaseModel):
    field: str = Field(description="A dotted path into the body, or the name of a parameter or header.")
    message: str


class RuleViolation(BaseModel):
    rule: str = Field(description="The rule's stable id.")
    clause: str | None = Field(description="The rule book's clause, if the rule has one.")
    element: str | None
    element_kind: str | None
    message: str


class ProblemDetails(BaseModel):
    """An RFC 9457 problem."""

    type: str
    title: str
    status: int
    detail: str
    errors: list[FieldError] = Field(default=[], description="With 400: every field that is wrong.")
    violations: list[RuleViolation] = Field(default=[], description="With 409: every rule that is broken.")


class Problem(Exception):
    """An error that belongs to HTTP and not to the railway."""

    def __init__(self, status: int, detail: Text) -> None:
        super().__init__(status, detail)
        self.status = status
        self.detail = detail


def problem(status: int, detail: Text | str | None = None, **members: Any) -> HttpResponse:
    fallback = 400 if status < 500 else 500
    body = {
        "type": "about:blank",
        "title": TITLES.get(status, TITLES[fallback]),
        "status": status,
        "detail": detail or DETAILS.get(status, DETAILS[fallback]),
    }
    return HttpResponse(to_json(body | members), MEDIA_TYPE, status, headers=HEADERS.get(status))


def answer_exception(error: Exception, context: object = None) -> HttpResponse | None:
    """DRF's exception handler. Unlike DRF's own it never rolls back: a refusal is already in the journal."""
    language = get_language()
    match error:
        case Refused():
            violations = [violation.as_json(language) for violation in error.violations]
            return problem(409, " ".join(str(found["message"]) for found in violations), violations=violations)
        case Malformed():
            errors = [{"field": field, "message": text.say(language)} for field, text in error.fields.items()]
            return problem(400, " ".join("{field}: {message}".format_map(found) for found in errors), errors=errors)
        case Forbidden():
            return problem(403, error.message)
        case Problem():
            return problem(error.status, error.detail)
        case drf_errors.APIException():
            return problem(error.status_code)
        case Http404():
            return problem(404)
        case django_errors.PermissionDenied():
            return problem(403)
        case django_errors.RequestDataTooBig():
            return problem(413)
        case django_errors.BadRequest() | django_errors.SuspiciousOperation():
            return problem(400)
    return None
