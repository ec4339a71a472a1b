"""JSON in a request's body or an uploaded file."""

from collections.abc import Mapping
from typing import IO, Any

from django.http import HttpRequest
from rest_framework.parsers import BaseParser

from operations.rules.json_text import (
    MAX_BYTES,
    MAX_DEPTH,
    MAX_MEGABYTES,
    TOO_DEEP,
    TOO_LARGE,
    UNSTORABLE,
    UNSTORABLE_MESSAGE,
    WHOLE,
    printable,
    read_json,
)
from operations.rules.text import Text
from operations.web.problems import Problem

__all__ = [
    "MAX_BYTES",
    "MAX_DEPTH",
    "MAX_MEGABYTES",
    "TOO_DEEP",
    "TOO_LARGE",
    "UNSTORABLE",
    "UNSTORABLE_MESSAGE",
    "WHOLE",
    "JsonParser",
    "check_length",
    "printable",
    "read_json",
]


def check_length(request: HttpRequest) -> None:
    """Refuse an oversized body from its header, before any of it is read."""
    length = str(request.META.get("CONTENT_LENGTH") or "")
    if length.isdecimal() and (len(length) > 20 or int(length) > MAX_BYTES):
        raise Problem(413, TOO_LARGE)
    if not length and "HTTP_TRANSFER_ENCODING" in request.META:
        # Such a body reads as empty, and the command would run without the fields that were sent.
        raise Problem(411, Text("Send the body with a Content-Length header."))


class JsonParser(BaseParser):
    media_type = "application/json"

    def parse(
        self,
        stream: IO[Any],
        media_type: str | None = None,
        parser_context: Mapping[str, Any] | None = None,
    ) -> Any:
        return read_json(stream.read(MAX_BYTES + 1))
