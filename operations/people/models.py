"""Stations, the staff who work at them, and their API tokens."""

import hashlib
from collections.abc import Iterator
from datetime import datetime, timedelta
from typing import ClassVar

from django.contrib.auth.base_user import AbstractBaseUser, BaseUserManager
from django.contrib.postgres.fields import ArrayField
from django.db import models
from django.db.models.functions import Upper
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from operations.people.any_case import in_any_case
from operations.rules.roles import NETWORK_WIDE, Person, Role

TOKEN_DAYS = 90


class Language(models.TextChoices):
    # Each language is named in itself, so that anyone can find their own.
    RUSSIAN = "ru", "Русский"
    ENGLISH = "en", "English"


class Numbering(models.TextChoices):
    DAY = "day", _("From 1 every day")
    MONTH = "month", _("From 1 every month")


class Station(models.Model):
    """A station or depot. Its code, like a login, is part of the journal's hashes and must never change."""

    code = models.SlugField(max_length=32, unique=True)
    name = models.CharField(max_length=200)
    time_zone = models.CharField(max_length=64, default="UTC")
    language = models.CharField(max_length=8, choices=Language, default=Language.RUSSIAN.value)
    numbering = models.CharField(max_length=8, choices=Numbering, default=Numbering.DAY.value)

    class Meta:
        ordering = ("name", "code")
        constraints = (models.UniqueConstraint(Upper("code"), name="station_code_in_any_case"),)

    def __str__(self) -> str:
        return self.name


class StaffManager(BaseUserManager["Staff"]):
    def get_by_natural_key(self, username: str | None) -> "Staff":
        # A phone's keyboard capitalises the first letter of a login.
        return self.named(username or "").get()

    def named(self, login: str) -> models.QuerySet["Staff"]:
        return self.filter(login__regex=f"^{in_any_case(login)}$") if len(login) <= 64 else self.none()


class Staff(AbstractBaseUser):
    """A member of staff. Nobody is deleted, because the journal names them."""

    login = models.CharField(max_length=64, unique=True)
    name = models.CharField(max_length=200)
    roles = ArrayField(models.CharField(max_length=32), default=list)
    stations = models.ManyToManyField(Station, related_name="staff", blank=True)
    language = models.CharField(max_length=8, choices=Language, blank=True, default="")
    is_active = models.BooleanField(default=True)
    has_second_factor = models.BooleanField(default=False, db_default=False)
    # Raised to end every session for good: on deactivation, and when the second factor changes.
    session_epoch = models.PositiveIntegerField(default=0)

    objects: ClassVar[StaffManager] = StaffManager()

    USERNAME_FIELD = "login"
    REQUIRED_FIELDS: ClassVar[list[str]] = ["name"]

    class Meta:
        ordering = ("name", "login")
        verbose_name_plural = "staff"
        constraints = (models.UniqueConstraint(Upper("login"), name="staff_login_in_any_case"),)

    def __str__(self) -> str:
        return self.name

    @property
    def person(self) -> Person:
        return Person(self.login, self.name, frozenset(Role(role) for role in self.roles))

    @property
    def is_admin(self) -> bool:
        return self.has_role(Role.ADMIN)

    @property
    def is_network_wide(self) -> bool:
        return self.has_role(*NETWORK_WIDE)

    def has_role(self, *roles: Role) -> bool:
        return any(role in self.roles for role in roles)

    def get_session_auth_hash(self) -> str:
        return f"{super().get_session_auth_hash()}:{self.session_epoch}"

    def get_session_auth_fallback_hash(self) -> Iterator[str]:
        for fallback in super().get_session_auth_fallback_hash():
            yield f"{fallback}:{self.session_epoch}"


def usual_expiry() -> datetime:
    return timezone.now() + timedelta(days=TOKEN_DAYS)


class TokenQuerySet(models.QuerySet["Token"]):
    def valid(self) -> "TokenQuerySet":
        return self.filter(expires_at__gt=timezone.now(), revoked_at=None, staff__is_active=True)


class Token(models.Model):
    """An API token. Only the digest of its secret is kept."""

    staff = models.ForeignKey(Staff, models.CASCADE, related_name="tokens")
    digest = models.CharField(max_length=64, unique=True)
    label = models.CharField(max_length=100, blank=True, default="")
    created_at = models.DateTimeField(default=timezone.now)
    expires_at = models.DateTimeField(default=usual_expiry)
    revoked_at = models.DateTimeField(null=True, blank=True)

    objects = TokenQuerySet.as_manager()

    class Meta:
        ordering = ("-id",)

    def __str__(self) -> str:
        return self.label or f"#{self.pk}"

    @staticmethod
    def digest_of(secret: str) -> str:
        # A secret has 256 random bits, so a slow password hash would add nothing.
        return hashlib.sha256(secret.encode()).hexdigest()

    @property
    def status(self) -> str:
        if self.revoked_at:
            return "revoked"
        if self.expires_at <= timezone.now():
            return "expired"
        return "active"


class PasswordCode(models.Model):
    """A one-time code with which a person sets their own password. Only its digest is kept."""

    staff = models.OneToOneField(Staff, models.CASCADE, primary_key=True, related_name="password_code")
    digest = models.CharField(max_length=64)
    expires_at = models.DateTimeField()

    def __str__(self) -> str:
        return str(self.staff_id)
