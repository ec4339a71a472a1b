"""Word to every web process that someone may have lost access, so that their live streams close at once."""

from django.db import connection
from django.dispatch import Signal

WITHDRAWALS_CHANNEL = "withdrawals"
# The same word within this process, sent before the commit.
access_withdrawn = Signal()


def announce_withdrawal() -> None:
    """PostgreSQL holds the word back until the change is committed."""
    with connection.cursor() as cursor:
        cursor.execute(f"NOTIFY {WITHDRAWALS_CHANNEL}")
    access_withdrawn.send(None)
