"""Describing the calls for the OpenAPI schema."""

import re
from collections.abc import Callable, Sequence
from functools import cache
from typing import Any, TypeVar

from drf_spectacular.openapi import AutoSchema
from drf_spectacular.utils import OpenApiParameter, OpenApiResponse, extend_schema
from pydantic import BaseModel, Field, create_model

from operations.web import idempotency, paging, problems

Handler = TypeVar("Handler", bound=Callable[..., Any])

READ_PROBLEMS = (400, 401, 403, 404, 503)
WRITE_PROBLEMS = (*READ_PROBLEMS, 409, 413, 415)
PAGING = (
    OpenApiParameter("after", int, description="Where the last page ended. `next` carries it."),
    OpenApiParameter("limit", int, description=f"{paging.PAGE_SIZE} unless given; at most {paging.MAX_PAGE_SIZE}."),
)
IDEMPOTENCY_KEY = OpenApiParameter(
    idempotency.HEADER,
    str,
    OpenApiParameter.HEADER,
    description="The same key again gives the first answer and does nothing. With another request it gives 422.",
)


def documented(
    summary: str,
    *,
    request: Any = None,
    answer: Any = None,
    status: int = 200,
    query: Sequence[OpenApiParameter] = (),
    paged: bool = False,
) -> Callable[[Handler], Handler]:
    """Describe a handler by the pydantic models it takes and gives. With `paged`, `answer` is one row."""
    outcomes = {status: OpenApiResponse(listing_of(answer) if paged else answer, description="Done")}

    def decorate(handler: Handler) -> Handler:
        statuses: tuple[int, ...] = READ_PROBLEMS if handler.__name__ == "get" else WRITE_PROBLEMS
        parameters = [*query, *(PAGING if paged else ())]
        if handler.__name__ == "post":
            statuses += (422,)
            parameters.append(IDEMPOTENCY_KEY)
        responses: dict[Any, Any] = outcomes | {(code, problems.MEDIA_TYPE): _problem(code) for code in statuses}
        return extend_schema(summary=summary, request=request, responses=responses, parameters=parameters)(handler)

    return decorate


def _problem(status: int) -> OpenApiResponse:
    return OpenApiResponse(problems.ProblemDetails, description=problems.TITLES[status].message)


@cache
def listing_of(row: Any) -> type[BaseModel]:
    following = Field(description="The address of the next page, or null on the last.")
    return create_model(f"{row.__name__}Page", results=(list[row], ...), next=(str | None, following))


class ApiSchema(AutoSchema):
    """Names each operation after its method and path, and files it under its subject."""

    def get_operation_id(self) -> str:
        path = self.path.removeprefix("/api/v1/").replace("{", "by_")
        return "_".join([self.method.lower(), *re.findall(r"\w+", path)])

    def get_tags(self) -> list[str]:
        subject, *rest = [step for step in self.path.removeprefix("/api/v1/").split("/") if step and "{" not in step]
        return [rest[0] if subject == "stations" and rest else subject]

    def get_description(self) -> str:  # type: ignore[override]
        # A view's docstring would be inherited from the base views, which say nothing of this call.
        return str(getattr(self.view, self.method.lower()).__doc__ or "")
