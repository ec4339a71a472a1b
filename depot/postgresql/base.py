import select

from django.db.backends.postgresql import base
from psycopg.pq import TransactionStatus


class DatabaseWrapper(base.DatabaseWrapper):
    def is_usable(self) -> bool:
        """A server that has gone leaves something to read, or keepalives do. Only then is it worth a query."""
        idle = self.connection is not None and self.connection.info.transaction_status == TransactionStatus.IDLE
        if not idle or self.errors_occurred:
            return super().is_usable()
        socket = select.poll()
        socket.register(self.connection.fileno(), select.POLLIN)
        return not socket.poll(0) or super().is_usable()
