"""Which language a request is answered in."""

from django.http import HttpRequest
from django.utils import translation


def speak_to(request: HttpRequest, user: object) -> None:
    """The person's saved choice, else the cookie, else Accept-Language, else the default."""
    language = getattr(user, "language", "") or translation.get_language_from_request(request)
    translation.activate(language)
    request.LANGUAGE_CODE = language
