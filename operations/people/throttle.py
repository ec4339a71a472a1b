"""Failed passwords and codes, counted by django-axes for each pair of login and address."""

import ipaddress
import math
import unicodedata
from collections import Counter
from datetime import datetime
from typing import Any

from axes.models import AccessAttempt
from django.conf import settings
from django.contrib.auth.signals import user_login_failed
from django.core.exceptions import ValidationError
from django.http import HttpRequest
from django.utils import timezone
from django.utils.translation import ngettext

from operations.people import security_log
from operations.people.models import Staff
from operations.people.shapes import LONGEST_LOGIN


def address_of(request: HttpRequest) -> str | None:
    """Each of our proxies appends whom it heard from. Whatever stands before that, the client wrote itself."""
    peer = request.META.get("REMOTE_ADDR", "")
    hops = [*request.META.get("HTTP_X_FORWARDED_FOR", "").split(","), peer]
    for candidate in (*hops[-1 - settings.PROXIES :][:1], peer):
        try:
            # By way of the bytes, to drop an IPv6 zone, which PostgreSQL does not take.
            address = ipaddress.ip_address(ipaddress.ip_address(candidate.strip()).packed)
        except ValueError:
            continue
        return str(getattr(address, "ipv4_mapped", None) or address)
    return None


def counted_login(request: HttpRequest, credentials: dict[str, Any] | None) -> str:
    return _folded((credentials or {}).get("username") or "")


def locks_on(login: str) -> dict[str | None, datetime]:
    """Until when each address is kept from this login."""
    recent = AccessAttempt.objects.filter(
        username=_folded(login), attempt_time__gt=timezone.now() - settings.AXES_COOLOFF_TIME
    )
    failures: Counter[str | None] = Counter()
    locks: dict[str | None, datetime] = {}
    # An address has a row for each browser that it claimed to be.
    for attempt in recent.order_by("-attempt_time"):
        failures[attempt.ip_address] += attempt.failures_since_start
        if failures[attempt.ip_address] >= settings.AXES_FAILURE_LIMIT:
            locks.setdefault(attempt.ip_address, attempt.attempt_time + settings.AXES_COOLOFF_TIME)
    return locks


def refuse_if_locked(request: HttpRequest, login: str) -> None:
    """Comes before the secret is looked at, so a locked guess learns nothing and does not lengthen the wait."""
    if until := locks_on(login).get(address_of(request)):
        minutes = max(1, math.ceil((until - timezone.now()).total_seconds() / 60))
        message = ngettext(
            "Too many failed attempts from this device. Try again in {n} minute, "
            "or ask the head of the traffic service to unlock you.",
            "Too many failed attempts from this device. Try again in {n} minutes, "
            "or ask the head of the traffic service to unlock you.",
            minutes,
        )
        raise ValidationError(message.format(n=minutes), code="locked")


def count_failure(request: HttpRequest, login: str) -> None:
    """For a check that does not go through Django's `authenticate`, which counts by itself."""
    user_login_failed.send(__name__, credentials={"username": login}, request=request)
    refuse_if_locked(request, login)


def unlock(staff: Staff, by: Staff | None = None) -> None:
    if AccessAttempt.objects.filter(username=_folded(staff.login)).delete()[0]:
        security_log.record("sign-in.unlocked", staff.login, by)


def _folded(login: str) -> str:
    """Every spelling that signs in as one person shares one count."""
    return unicodedata.normalize("NFKC", login).upper().lower()[:LONGEST_LOGIN]
