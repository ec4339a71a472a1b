"""Lists, a page at a time."""

from collections.abc import Callable
from typing import Any, TypeVar

from django.db.models import Model, QuerySet
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.utils.urls import replace_query_param

from operations.rules.errors import Malformed
from operations.rules.text import Text

PAGE_SIZE = 100
MAX_PAGE_SIZE = 1000
MAX_KEY = 2**63 - 1

Row = TypeVar("Row", bound=Model)


def paged(request: Request, rows: QuerySet[Row], present: Callable[[Row], Any], *, by: str = "id") -> Response:
    """Answer with the rows past `?after=`, in order of a unique integer field ("-id" descends).

    Unlike an offset, this costs the same on any page and skips nothing when rows are added.
    """
    field = by.removeprefix("-")
    limit = query_number(request, "limit", 1, MAX_PAGE_SIZE) or PAGE_SIZE
    after = query_number(request, "after", 0, MAX_KEY)
    if after is not None:
        rows = rows.filter(**{f"{field}__{'gt' if field == by else 'lt'}": after})
    found = list(rows.order_by(by)[: limit + 1])
    following = None
    if len(found) > limit:
        last = getattr(found[limit - 1], field)
        following = replace_query_param(request.build_absolute_uri(), "after", last)
    return Response({"results": [present(row) for row in found[:limit]], "next": following})


def query_number(request: Request, name: str, low: int, high: int) -> int | None:
    text = request.query_params.get(name, "")
    if not text:
        return None
    if text.isdecimal() and len(text) <= len(str(MAX_KEY)) and low <= int(text) <= high:
        return int(text)
    raise Malformed({name: Text("Give a whole number from {low} to {high}.", low=low, high=high)})
