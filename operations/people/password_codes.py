"""One-time codes, handed over on paper, with which people set passwords that no admin knows.

A code only sets the password. Whoever has a second factor is still asked for it.
"""

import hashlib
import re
import secrets
import textwrap
from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from typing import Any

from django.contrib.auth.hashers import UNUSABLE_PASSWORD_PREFIX
from django.db import transaction
from django.db.models import Exists, OuterRef, QuerySet
from django.utils import timezone
from django.views.decorators.debug import sensitive_variables

from operations.people import security_log
from operations.people.access import require
from operations.people.models import PasswordCode, Staff, Token
from operations.people.second_factor import require_second_factor
from operations.people.services import hashed_password
from operations.people.withdrawals import announce_withdrawal
from operations.rules.errors import Forbidden, Malformed
from operations.rules.roles import Role
from operations.rules.text import Text

# Digits, because they are the same in the Russian and the Latin layout.
DIGITS = 16
VALID_DAYS = 14
# Brings guessing from a stolen table to 2**63 hashes for each person, and a sheet of 2,000 still takes seconds.
_ROUNDS = 1000
# The same for every cause, so that it tells a stranger nothing about the login.
WRONG_CODE = Text(
    "The login or the code is wrong, or the code is used or out of date. "
    "The head of the traffic service can print a new one."
)


@dataclass(frozen=True, slots=True)
class Issued:
    staff: Staff
    code: str = field(repr=False)
    expires_at: datetime


def without_password() -> QuerySet[Any]:
    """With `has_code` for one that is still good, and `has_token`, which marks a program's account."""
    codes = PasswordCode.objects.filter(staff=OuterRef("pk"), expires_at__gt=timezone.now())
    return Staff.objects.filter(is_active=True, password__startswith=UNUSABLE_PASSWORD_PREFIX).annotate(
        has_code=Exists(codes), has_token=Exists(Token.objects.valid().filter(staff=OuterRef("pk")))
    )


@sensitive_variables()
def issue_codes(people: Iterable[Staff], by: Staff) -> list[Issued]:
    """By name. Each voids the person's earlier code, and cannot be read again."""
    require(by, Role.ADMIN)
    require_second_factor(by)
    people = sorted(set(people), key=lambda staff: (staff.name, staff.login))
    if by in people:
        raise Forbidden(Text("Change your own password on your profile page."))
    until = timezone.now() + timedelta(days=VALID_DAYS)
    issued = [Issued(staff, _new_code(), until) for staff in people]
    rows = [PasswordCode(staff=one.staff, digest=_digest(one.staff, one.code), expires_at=until) for one in issued]
    with transaction.atomic():
        # Under the lock, so that no code slips past a deactivation.
        for staff in (
            Staff.objects.filter(pk__in=[one.pk for one in people]).order_by("pk").select_for_update(no_key=True)
        ):
            if not staff.is_active:
                raise Malformed({"login": Text("This person is deactivated.")})
            security_log.record("password-code.issued", staff.login, by, expires_at=until)
        PasswordCode.objects.bulk_create(
            rows, update_conflicts=True, unique_fields=["staff"], update_fields=["digest", "expires_at"]
        )
    return issued


@sensitive_variables()
def holder_of(login: str, code: str) -> Staff | None:
    """Whose good code this is. An unknown login takes the same steps as a known one."""
    staff = Staff.objects.named(login).first() or Staff(pk=0, login=login)
    return staff if _matching(staff, code).exists() else None


@sensitive_variables()
def set_password(staff: Staff, code: str, password: str) -> Staff:
    """Uses the code up, unless the password is refused."""
    hashed = hashed_password(password, staff)
    with transaction.atomic():
        staff = Staff.objects.select_for_update(no_key=True).get(pk=staff.pk)
        if not _matching(staff, code).delete()[0]:
            raise Malformed({"code": WRONG_CODE})
        staff.password = hashed
        staff.save(update_fields=["password"])
        security_log.record("password-code.used", staff.login)
        announce_withdrawal()
    return staff


def _matching(staff: Staff, code: str) -> QuerySet[PasswordCode]:
    good = PasswordCode.objects.filter(staff__is_active=True, expires_at__gt=timezone.now())
    return good.filter(staff=staff.pk, digest=_digest(staff, code))


def _new_code() -> str:
    return " ".join(textwrap.wrap(f"{secrets.randbelow(10**DIGITS):0{DIGITS}d}", 4))


def _digest(staff: Staff, code: str) -> str:
    return hashlib.pbkdf2_hmac("sha256", re.sub(r"[^0-9]", "", code).encode(), staff.login.encode(), _ROUNDS).hex()
