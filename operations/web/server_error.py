from django.http import HttpRequest, HttpResponse
from django.views import defaults

from operations.web.middleware import API_PREFIX
from operations.web.problems import problem


def server_error(request: HttpRequest) -> HttpResponse:
    """A program gets a problem, and a person a page."""
    return problem(500) if request.path_info.startswith(API_PREFIX) else defaults.server_error(request)
