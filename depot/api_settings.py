"""Settings of the HTTP API and its OpenAPI schema."""

from typing import Any

REST_FRAMEWORK: dict[str, Any] = {
    "DEFAULT_AUTHENTICATION_CLASSES": [
        "operations.people.authentication.BearerAuthentication",
        "operations.people.authentication.SessionAuthentication",
    ],
    "DEFAULT_PERMISSION_CLASSES": ["rest_framework.permissions.IsAuthenticated"],
    "DEFAULT_PARSER_CLASSES": ["operations.web.json_body.JsonParser"],
    "DEFAULT_RENDERER_CLASSES": ["operations.web.rendering.JsonRenderer"],
    "DEFAULT_CONTENT_NEGOTIATION_CLASS": "operations.web.rendering.AlwaysJson",
    "DEFAULT_METADATA_CLASS": None,
    "DEFAULT_SCHEMA_CLASS": "operations.web.schema.ApiSchema",
    "EXCEPTION_HANDLER": "operations.web.problems.answer_exception",
    "URL_FORMAT_OVERRIDE": None,
    "TEST_REQUEST_DEFAULT_FORMAT": "json",
}

SPECTACULAR_SETTINGS: dict[str, Any] = {
    "TITLE": "Metro Depot",
    "VERSION": "1",
    "DESCRIPTION": (
        "Acts, orders and the journal of metro stations and depots. "
        "Send `Authorization: Bearer TOKEN`; tokens are made on the profile page. "
        "Errors are RFC 9457 problems in the caller's language."
    ),
    # Pydantic writes JSON Schema, which OpenAPI takes unchanged from 3.1 on.
    "OAS_VERSION": "3.1.0",
    "SCHEMA_PATH_PREFIX": "/api/v1",
    "SERVE_INCLUDE_SCHEMA": False,
    "POSTPROCESSING_HOOKS": [],
    "COMPONENT_SPLIT_PATCH": False,
}
