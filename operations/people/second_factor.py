"""The second factor: an authenticator app's codes, and recovery codes for when the phone is lost.

Enrolling ends the person's other sessions and revokes their tokens, and nobody else can make them a new token.
So whoever acts as an enrolled person has passed the factor, and `Staff.has_second_factor` says so without a query.
"""

import hashlib
import re
import secrets

from django.conf import settings
from django.db import transaction
from django.utils import timezone
from django_otp.plugins.otp_static.models import StaticDevice, StaticToken
from django_otp.plugins.otp_totp.models import TOTPDevice

from operations.people import security_log
from operations.people.models import Staff
from operations.people.withdrawals import announce_withdrawal
from operations.rules.errors import Forbidden, Malformed
from operations.rules.roles import Role
from operations.rules.text import Text

APPROVERS = (Role.ADMIN, Role.INSPECTOR, Role.METRO_HEAD)
RECOVERY_CODES = 10
WRONG_CODE = Text("The code is wrong or already used. Wait for the next one, and check the phone's clock.")
_LETTERS = "abcdefghjkmnpqrstuvwxyz23456789"


def is_owed(staff: Staff) -> bool:
    return settings.SECOND_FACTOR_REQUIRED and staff.has_role(*APPROVERS) and not staff.has_second_factor


def require_second_factor(staff: Staff) -> None:
    """Guards approving, and managing staff, by which one could make oneself an approver."""
    if is_owed(staff):
        raise Forbidden(Text("This needs a second factor. Set one up on your profile page."))


def new_key() -> str:
    return secrets.token_hex(20)


def app_for(staff: Staff, key: str) -> TOTPDevice:
    return TOTPDevice(user=staff, name="app", key=key)


def enrol(staff: Staff, key: str, code: str) -> list[str]:
    """Turn the factor on, given a code made from the key. The recovery codes returned cannot be read again."""
    codes = [
        "-".join("".join(secrets.choice(_LETTERS) for _ in range(4)) for _ in range(3)) for _ in range(RECOVERY_CODES)
    ]
    with transaction.atomic():
        if _locked(staff).has_second_factor:
            raise Malformed({"code": Text("A second factor is already set up.")})
        app = app_for(staff, key)
        if not app.verify_token(_bare(code)):
            raise Malformed({"code": WRONG_CODE})
        app.save()
        paper = StaticDevice.objects.create(user=staff, name="recovery")
        StaticToken.objects.bulk_create(StaticToken(device=paper, token=_digest(code)) for code in codes)
        staff.tokens.filter(revoked_at=None).update(revoked_at=timezone.now())
        _switch(staff, on=True)
        security_log.record("second-factor.enrolled", staff.login, staff)
    return codes


def passes(staff: Staff, code: str) -> bool:
    """Either kind of code works once; the lock sees to that when it is sent twice at the same moment."""
    with transaction.atomic():
        _locked(staff)
        if any(app.verify_token(_bare(code)) for app in TOTPDevice.objects.filter(user=staff)):
            return True
        if any(paper.verify_token(_digest(code)) for paper in StaticDevice.objects.filter(user=staff)):
            security_log.record("second-factor.recovery-code-used", staff.login)
            return True
    return False


def recovery_codes_left(staff: Staff) -> int:
    return int(StaticToken.objects.filter(device__user=staff).count())


def remove(staff: Staff, by: Staff | None = None) -> None:
    with transaction.atomic():
        if _locked(staff).has_second_factor:
            TOTPDevice.objects.filter(user=staff).delete()
            StaticDevice.objects.filter(user=staff).delete()
            _switch(staff, on=False)
            security_log.record("second-factor.removed", staff.login, by)


def reset(staff: Staff, by: Staff) -> None:
    """An admin's help to someone who has lost both the phone and the recovery codes."""
    require_second_factor(by)
    if staff == by:
        raise Forbidden(Text("Turn your own second factor off on your profile page, with a code."))
    remove(staff, by)


def _locked(staff: Staff) -> Staff:
    return Staff.objects.select_for_update(no_key=True).get(pk=staff.pk)


def _switch(staff: Staff, *, on: bool) -> None:
    staff.has_second_factor, staff.session_epoch = on, _locked(staff).session_epoch + 1
    staff.save(update_fields=["has_second_factor", "session_epoch"])
    announce_withdrawal()


def _bare(code: str) -> str:
    return re.sub(r"[\s-]", "", code).lower()


def _digest(code: str) -> str:
    # As much as django-otp's column holds, which is still more bits than the code has.
    return hashlib.sha256(_bare(code).encode()).hexdigest()[:16]
