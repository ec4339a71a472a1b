"""The base of every API view."""

from collections.abc import Callable
from functools import partial
from typing import Any

from django.http import HttpResponse
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from operations.web import idempotency
from operations.web.json_body import check_length
from operations.web.language import speak_to


class Api(APIView):
    """Authenticates, speaks the caller's language, checks access and honours Idempotency-Key.

    With that header a POST runs inside a transaction, which commits even when it is refused.
    """

    def check_access(self) -> None:
        """Raise Http404 or Forbidden here: it runs before a body is read or an answer replayed."""

    def initial(self, request: Request, *args: Any, **kwargs: Any) -> None:
        super().initial(request, *args, **kwargs)
        speak_to(request._request, request.user)
        self.check_access()
        check_length(request._request)
        key = request.META.get("HTTP_IDEMPOTENCY_KEY")
        if key is not None and request.method == "POST" and hasattr(self, "post"):
            # DRF looks the handler up after this method, on a view made for this one request.
            self.post: Callable[..., HttpResponse] = partial(self._post_once, self.post, key)

    def _post_once(
        self, post: Callable[..., HttpResponse], key: str, request: Request, /, **kwargs: Any
    ) -> HttpResponse:
        def command() -> HttpResponse:
            try:
                response = post(request, **kwargs)
            except Exception as error:
                # Answered inside the transaction, so that a refusal's journal entry is committed.
                # Anything unexpected is raised again, and rolls the command back.
                response = self.handle_exception(error)
            if isinstance(response, Response):
                self.finalize_response(request, response, **kwargs).render()
            return response

        return idempotency.answer_once(request, key, command)
