"""Word to every web process that someone may have lost access, so that their live streams close at once."""

from django.db import connection

WITHDRAWALS_CHANNEL = "withdrawals"


def announce_withdrawal() -> None:
    """PostgreSQL holds the word back until the change is committed."""
    with connection.cursor() as cursor:
        cursor.execute(f"NOTIFY {WITHDRAWALS_CHANNEL}")
