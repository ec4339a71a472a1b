"""What happens to every request, page or call."""

from collections.abc import Iterator

from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import render
from django.utils import translation
from django.utils.cache import patch_vary_headers
from django.utils.deprecation import MiddlewareMixin

from operations.rules.errors import Malformed
from operations.web.json_body import UNSTORABLE, UNSTORABLE_MESSAGE, printable
from operations.web.language import speak_to
from operations.web.problems import answer_exception

API_PREFIX = "/api/"


class LanguageMiddleware(MiddlewareMixin):
    """Follows authentication. API views choose again once they know a token's owner."""

    def process_request(self, request: HttpRequest) -> None:
        speak_to(request, request.user)

    def process_response(self, request: HttpRequest, response: HttpResponseBase) -> HttpResponseBase:
        patch_vary_headers(response, ("Accept-Language",))
        response.headers.setdefault("Content-Language", translation.get_language())
        return response


class RefuseNulMiddleware(MiddlewareMixin):
    """PostgreSQL cannot hold NUL in text, so none may reach a query from an address or a form."""

    def process_request(self, request: HttpRequest) -> HttpResponse | None:
        is_call = request.path_info.startswith(API_PREFIX)
        for field, text in _texts(request, with_form=not is_call):
            if UNSTORABLE.search(field + text):
                if is_call:
                    return answer_exception(Malformed({printable(field): UNSTORABLE_MESSAGE}))
                message = UNSTORABLE_MESSAGE.say(translation.get_language())
                context = {"field": printable(field), "message": message}
                return render(request, "api/unreadable.html", context, status=400)
        return None


def _texts(request: HttpRequest, *, with_form: bool) -> Iterator[tuple[str, str]]:
    yield "URL", request.path_info
    for fields in (request.GET, request.POST) if with_form else (request.GET,):
        for field, values in fields.lists():
            yield field, "".join(values)
