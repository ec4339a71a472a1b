"""The OpenAPI schema and its page. Both are open to all: they hold nothing about any station."""

from functools import cache

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils import translation
from django.views.decorators.csrf import csrf_exempt
from django.views.decorators.http import require_safe
from drf_spectacular.generators import SchemaGenerator
from drf_spectacular.renderers import OpenApiJsonRenderer

from operations.rules.text import Text
from operations.web.problems import problem


@cache
def _schema() -> bytes:
    with translation.override("en"):
        document = SchemaGenerator().get_schema(public=True)  # type: ignore[no-untyped-call]
        return bytes(OpenApiJsonRenderer().render(document, renderer_context={}))


@csrf_exempt
def schema(request: HttpRequest) -> HttpResponse:
    if request.method not in ("GET", "HEAD"):
        refusal = problem(405)
        refusal["Allow"] = "GET, HEAD"
        return refusal
    return HttpResponse(_schema(), content_type="application/json")


@require_safe
def docs(request: HttpRequest) -> HttpResponse:
    return render(request, "api/docs.html")


@csrf_exempt
def unknown_call(request: HttpRequest) -> HttpResponse:
    if not request.path.endswith("/"):
        return problem(404, Text("Every address of the API ends with a slash."))
    return problem(404)
