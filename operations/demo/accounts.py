"""The demo's accounts, and the file that keeps their secrets."""

import json
import os
import secrets
from pathlib import Path
from typing import Any

from django.contrib.auth.hashers import PBKDF2PasswordHasher

from operations.people.models import Staff, Token, usual_expiry
from operations.people.services import issue_token, revoke_token
from operations.rules.roles import Role

TOKEN_LABEL = "Demo"
_LETTERS = "abcdefghjkmnpqrstuvwxyz23456789"
# A random password of 79 bits needs no slow hash, and the first sign-in upgrades it anyway.
_QUICK_ITERATIONS = 1000

CAST: dict[str, tuple[Role, str]] = {
    "admin": (Role.ADMIN, "Начальник службы движения"),
    "station_chief": (Role.STATION_CHIEF, "Начальник станции"),
    "dispatcher": (Role.DISPATCHER, "Диспетчер"),
    "post_officer": (Role.POST_OFFICER, "Дежурный поста централизации"),
    "station_officer": (Role.STATION_OFFICER, "Дежурный по станции"),
    "post_operator": (Role.POST_OPERATOR, "Оператор поста централизации"),
    "pointsman": (Role.POINTSMAN, "Стрелочник"),
    "driver": (Role.DRIVER, "Машинист 1"),
    "signal_engineer": (Role.SIGNAL_ENGINEER, "Электромеханик СЦБ"),
    "track_foreman": (Role.TRACK_FOREMAN, "Дорожный мастер"),
    "inspector": (Role.INSPECTOR, "Ревизор"),
    "metro_head": (Role.METRO_HEAD, "Начальник метрополитена"),
    "power_dispatcher": (Role.POWER_DISPATCHER, "Энергодиспетчер"),
    "depot_officer": (Role.DEPOT_OFFICER, "Дежурный по электродепо"),
    "driver2": (Role.DRIVER, "Машинист 2"),
    "driver3": (Role.DRIVER, "Driver 3"),
    "post_officer2": (Role.POST_OFFICER, "Post officer 2"),
}


def keep_secrets(people: list[Staff], path: Path) -> None:
    """Secrets that the file still holds stay as they are; only lost ones are replaced."""
    kept = _read(path)
    accounts = {
        staff.login: kept[staff.login] if _belongs(kept.get(staff.login), staff) else _new_secrets(staff)
        for staff in people
        if staff.is_active
    }
    # A demo folder may have lain for a year since it was last served.
    digests = [Token.digest_of(entry["token"]) for entry in accounts.values()]
    Token.objects.filter(digest__in=digests).update(expires_at=usual_expiry())
    _write(path, json.dumps(accounts, indent=2) + "\n")


def _read(path: Path) -> dict[str, Any]:
    try:
        kept = json.loads(path.read_bytes())
    except (FileNotFoundError, ValueError):
        return {}
    return kept if isinstance(kept, dict) else {}


def _belongs(entry: object, staff: Staff) -> bool:
    match entry:
        case {"password": str(), "token": str(token)}:
            return staff.tokens.filter(digest=Token.digest_of(token)).exists()
    return False


def _new_secrets(staff: Staff) -> dict[str, str]:
    password = "-".join("".join(secrets.choice(_LETTERS) for _ in range(4)) for _ in range(4))
    hasher = PBKDF2PasswordHasher()
    staff.password = hasher.encode(password, hasher.salt(), _QUICK_ITERATIONS)
    staff.save(update_fields=["password"])
    for lost in staff.tokens.filter(label=TOKEN_LABEL):
        revoke_token(lost)
    return {"password": password, "token": issue_token(staff, TOKEN_LABEL, by=staff)[1]}


def _write(path: Path, text: str) -> None:
    """Whole or not at all, and never for a moment open to others."""
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f"{path.name}.new")
    draft.unlink(missing_ok=True)
    with os.fdopen(os.open(draft, os.O_WRONLY | os.O_CREAT | os.O_EXCL, 0o600), "w", encoding="utf-8") as file:
        file.write(text)
        file.flush()
        os.fsync(file.fileno())
    draft.replace(path)
