from django.urls import URLPattern, path, re_path

from operations.web import api_docs

pages: list[URLPattern] = []

api = [
    path("schema/", api_docs.schema, name="api-schema"),
    path("docs/", api_docs.docs, name="api-docs"),
]

# Goes last among all addresses, so that a program is never answered with a page or a redirect.
unknown = [re_path(r"^api/", api_docs.unknown_call)]
