"""What the admin's lists share."""

from typing import Any

from django.core.paginator import Page, Paginator
from django.db.models import QuerySet
from django.http import HttpRequest

ROWS_PER_PAGE = 50


def page_of(request: HttpRequest, rows: QuerySet[Any]) -> Page[Any]:
    return Paginator(rows, ROWS_PER_PAGE).get_page(request.GET.get("page"))


def way_back(request: HttpRequest, usual: str) -> str:
    """Someone sent by the first steps on the home page goes back to them."""
    return "home" if request.GET.get("then") == "home" else usual
