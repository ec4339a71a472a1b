"""Changes to stations, staff and tokens. Callers have checked the roles of `by`, who is None for a command."""

import secrets
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from datetime import datetime, timedelta

from django.contrib.auth.hashers import make_password
from django.contrib.auth.password_validation import validate_password
from django.core.exceptions import ValidationError
from django.db import IntegrityError, transaction
from django.db.models import Q
from django.utils import timezone

from operations.people import security_log
from operations.people.models import PasswordCode, Staff, Station, Token, usual_expiry
from operations.people.second_factor import require_second_factor
from operations.people.shapes import NewStaff, NewStation, NewToken, StaffChanges, StationChanges
from operations.people.withdrawals import announce_withdrawal
from operations.rules.errors import Forbidden, Malformed
from operations.rules.roles import Role
from operations.rules.shapes import parse
from operations.rules.text import Joined, Text

# The prefix lets a secret scanner, or a person, tell what a leaked token opens.
TOKEN_PREFIX = "depot_"
LONGEST_EXPIRY_YEARS = 10


def create_station(code: str, name: str, **settings: str) -> Station:
    new = parse(NewStation, {"code": code, "name": name, **settings})
    with _unless_taken("code", Text("Another station has this code.")):
        return Station.objects.create(**new.model_dump())


def change_station(station: Station, changes: StationChanges) -> Station:
    Station.objects.filter(pk=station.pk).update(**changes.model_dump(exclude_none=True))
    station.refresh_from_db()
    return station


def create_staff(
    login: str,
    name: str,
    roles: Iterable[Role | str],
    stations: Iterable[Station | str] = (),
    password: str | None = None,
    language: str = "",
    by: Staff | None = None,
) -> Staff:
    if by:
        require_second_factor(by)
    codes = [station.code if isinstance(station, Station) else station for station in stations]
    fields = {"login": login, "name": name, "roles": list(roles), "stations": codes}
    new = parse(NewStaff, fields | {"password": password, "language": language})
    places = _stations(new.stations)
    staff = Staff(login=new.login, name=new.name, roles=_in_order(new.roles), language=new.language)
    staff.password = hashed_password(new.password, staff)
    taken = Text("Someone else has this login.")
    if Staff.objects.named(new.login).exists():  # in the C locale, the index tells иван from Иван
        raise Malformed({"login": taken})
    with _unless_taken("login", taken):
        staff.save()
        staff.stations.add(*places)
    security_log.record("staff.created", staff.login, by, roles=staff.roles, stations=new.stations)
    return staff


def change_staff(staff: Staff, changes: StaffChanges, by: Staff | None = None) -> Staff:
    """Write only the fields given, and return the person as they now are."""
    told = changes.model_dump(mode="json", exclude_none=True, exclude={"language"})
    if by and (by != staff or told.keys() - {"password"}):
        require_second_factor(by)
    if "password" in told:
        told["password"] = "changed"
    values = changes.model_dump(exclude_none=True, exclude={"stations"})
    if changes.roles is not None:
        values["roles"] = _in_order(changes.roles)
    if changes.password is not None:
        values["password"] = hashed_password(changes.password, staff)
    places = None if changes.stations is None else _stations(changes.stations)
    with transaction.atomic():
        # Locking every admin stops two of them from removing each other at the same moment.
        involved = Staff.objects.filter(Q(pk=staff.pk) | Q(is_active=True, roles__contains=[Role.ADMIN]))
        admins = {row.pk: row for row in involved.order_by("pk").select_for_update(no_key=True)}
        staff = admins.pop(staff.pk)
        if not admins:
            _keep_last_admin(staff, changes)
        if "roles" in told:
            told["roles_before"] = staff.roles
        if changes.is_active is False:
            values["session_epoch"] = staff.session_epoch + 1
            staff.tokens.filter(revoked_at=None).update(revoked_at=timezone.now())
        if changes.is_active is False or changes.password is not None:
            PasswordCode.objects.filter(staff=staff).delete()
        for field, value in values.items():
            setattr(staff, field, value)
        staff.save(update_fields=values)
        if places is not None:
            staff.stations.set(places)
        if told:
            security_log.record("staff.changed", staff.login, by, **told)
            announce_withdrawal()
    return staff


def issue_token(
    staff: Staff, label: str = "", expires_at: datetime | None = None, by: Staff | None = None
) -> tuple[Token, str]:
    """A new token and its secret, which cannot be read again."""
    if by and by != staff:
        require_second_factor(by)
    new = parse(NewToken, {"label": label, "expires_at": expires_at})
    now = timezone.now()
    if new.expires_at and not now < new.expires_at < now + timedelta(days=365 * LONGEST_EXPIRY_YEARS):
        raise Malformed({"expires_at": Text("Give a time within the next {years} years.", years=LONGEST_EXPIRY_YEARS)})
    secret = TOKEN_PREFIX + secrets.token_urlsafe(32)
    with transaction.atomic():
        # Under the lock, so that no token slips past a deactivation or an enrolment.
        owner = Staff.objects.select_for_update(no_key=True).get(pk=staff.pk)
        if not owner.is_active:
            raise Malformed({"login": Text("This person is deactivated.")})
        if owner.has_second_factor and not (by and by == owner and by.has_second_factor):
            raise Forbidden(Text("Someone who has a second factor makes their own tokens."))
        token = Token.objects.create(
            staff=staff,
            digest=Token.digest_of(secret),
            label=new.label,
            expires_at=new.expires_at or usual_expiry(),
        )
        security_log.record("token.issued", staff.login, by, token=token.pk, expires_at=token.expires_at)
    return token, secret


def revoke_token(token: Token, by: Staff | None = None) -> Token:
    if Token.objects.filter(pk=token.pk, revoked_at=None).update(revoked_at=timezone.now()):
        security_log.record("token.revoked", token.staff.login, by, token=token.pk)
        announce_withdrawal()
    token.refresh_from_db()
    return token


def _keep_last_admin(staff: Staff, changes: StaffChanges) -> None:
    if not (staff.is_active and staff.is_admin):
        return
    message = Text("This is the last active admin. Make someone else an admin first.")
    if changes.is_active is False:
        raise Malformed({"is_active": message})
    if changes.roles is not None and Role.ADMIN not in changes.roles:
        raise Malformed({"roles": message})


@contextmanager
def _unless_taken(field: str, message: Text) -> Iterator[None]:
    """The unique index decides, because a look beforehand can lose a race."""
    try:
        with transaction.atomic():
            yield
    except IntegrityError:
        raise Malformed({field: message}) from None


def _stations(codes: list[str]) -> list[Station]:
    found = {station.code: station for station in Station.objects.filter(code__in=codes)}
    if unknown := [(place, code) for place, code in enumerate(codes) if code not in found]:
        raise Malformed(
            {f"stations.{place}": Text("There is no station {code}.", code=code) for place, code in unknown}
        )
    return list(found.values())


def _in_order(roles: list[Role]) -> list[str]:
    return [role.value for role in Role if role in roles]


def hashed_password(password: str | None, staff: Staff) -> str:
    if password is not None:
        try:
            validate_password(password, staff)
        except ValidationError as error:
            raise Malformed({"password": Joined(error.messages, " ")}) from None
    return make_password(password)
