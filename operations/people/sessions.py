"""Django's sessions and sign-in, with the two look-ups that every refresh of a live page makes prepared."""

from typing import Any

from django.contrib.auth.backends import ModelBackend
from django.contrib.sessions.backends import db
from django.contrib.sessions.models import Session
from django.utils import timezone

from operations.people.models import Staff
from operations.web import prepared

_SESSION = f"""
    SELECT {prepared.columns(Session, "kept")} FROM django_session kept WHERE session_key = %s AND expire_date > %s
"""
_STAFF = f"SELECT {prepared.columns(Staff, 'staff')} FROM people_staff staff WHERE id = %s AND is_active"


class SessionStore(db.SessionStore):
    def load(self) -> dict[str, Any]:
        key = self.session_key or ""
        for row in prepared.run(_SESSION, key, timezone.now()) if "\0" not in key else ():
            return self.decode(prepared.loaded(Session, row).session_data)
        self._session_key = None
        return {}


class StaffBackend(ModelBackend):
    def get_user(self, user_id: int) -> Staff | None:
        return next((prepared.loaded(Staff, row) for row in prepared.run(_STAFF, user_id)), None)
