"""The routes of interlocking tables, stored under their fingerprint and cached by it."""

import hashlib
from collections.abc import Iterable
from functools import lru_cache

from operations.acts.models import RouteBook
from operations.rules.routes.approved import ApprovedRoutes, decode_routes, encode_routes
from operations.rules.routes.table import Route


def store_routes(routes: Iterable[Route]) -> str:
    source = encode_routes(routes)
    fingerprint = hashlib.sha256(source.encode()).hexdigest()
    RouteBook.objects.bulk_create([RouteBook(fingerprint=fingerprint, source=source)], ignore_conflicts=True)
    return fingerprint


def stored_routes(fingerprint: str) -> list[Route]:
    source = RouteBook.objects.get(pk=fingerprint).source
    if hashlib.sha256(source.encode()).hexdigest() != fingerprint:
        raise RouteBook.DoesNotExist(f"No stored routes have the fingerprint {fingerprint}")
    return decode_routes(source)


@lru_cache(maxsize=128)
def approved_routes(fingerprint: str) -> ApprovedRoutes:
    return ApprovedRoutes(stored_routes(fingerprint))
