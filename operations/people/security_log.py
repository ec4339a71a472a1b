"""The log of who signed in, and who changed whose access. Secrets never come here."""

import json
import logging

from django.db import transaction

from operations.people.models import Staff

logger = logging.getLogger("depot.security")


def record(event: str, login: str, by: Staff | None = None, **details: object) -> None:
    """Written once the change is committed. JSON keeps typed text from forging a line."""
    facts = {"login": login, **({"by": by.login} if by else {}), **details}
    transaction.on_commit(lambda: logger.info("%s %s", event, json.dumps(facts, ensure_ascii=False, default=str)))
