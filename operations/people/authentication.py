"""How an API call proves who is making it: a bearer token, or the browser's session."""

from typing import Any

from django.conf import settings
from drf_spectacular.extensions import OpenApiAuthenticationExtension
from rest_framework import authentication
from rest_framework.exceptions import AuthenticationFailed, PermissionDenied
from rest_framework.request import Request

from operations.people.models import Staff, Token
from operations.rules.errors import Forbidden
from operations.rules.text import Text
from operations.web import prepared

_TOKEN = f"""
    SELECT {prepared.columns(Token, "token")}, {prepared.columns(Staff, "staff")}
    FROM people_token token JOIN people_staff staff ON staff.id = token.staff_id WHERE token.digest = %s
"""


class BearerAuthentication(authentication.BaseAuthentication):
    """One query and no write, since every call pays for it."""

    def authenticate(self, request: Request) -> tuple[Staff, Token] | None:
        scheme, _, secret = request.META.get("HTTP_AUTHORIZATION", "").strip().partition(" ")
        if scheme.lower() != "bearer":
            return None
        for row in prepared.run(_TOKEN, Token.digest_of(secret.strip())):
            token, staff = prepared.loaded(Token, row), prepared.loaded(Staff, row, after=Token)
            if token.status == "active" and staff.is_active:
                token.staff = staff
                return staff, token
        raise AuthenticationFailed

    def authenticate_header(self, request: Request) -> str:
        return "Bearer"


class SessionAuthentication(authentication.SessionAuthentication):
    def enforce_csrf(self, request: Request) -> None:
        try:
            # Given DRF's own request, the check would parse the body before access is checked.
            super().enforce_csrf(request._request)  # type: ignore[arg-type]
        except PermissionDenied:
            raise Forbidden(Text("The CSRF token is missing or stale. Reload the page.")) from None


class BearerScheme(OpenApiAuthenticationExtension):  # type: ignore[no-untyped-call]
    target_class = BearerAuthentication
    name = "token"

    def get_security_definition(self, auto_schema: Any) -> dict[str, str]:
        return {"type": "http", "scheme": "bearer"}


class SessionScheme(OpenApiAuthenticationExtension):  # type: ignore[no-untyped-call]
    target_class = SessionAuthentication
    name = "session"

    def get_security_definition(self, auto_schema: Any) -> dict[str, str]:
        return {"type": "apiKey", "in": "cookie", "name": settings.SESSION_COOKIE_NAME}
