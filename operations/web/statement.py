"""One prepared statement, run through psycopg's libpq layer.

A cursor's bookkeeping costs as much as one of these short queries, and gives the interpreter away several times.
"""

import re
from itertools import count
from typing import Any

import psycopg
from psycopg.adapt import PyFormat, Transformer
from psycopg.errors import error_from_result
from psycopg.pq import ConnStatus, ExecStatus, TransactionStatus
from psycopg.pq.abc import PGresult

_numbers = count()


class Statement:
    """It belongs to one connection, and takes the same text and values as a cursor of that connection would."""

    def __init__(self, connection: psycopg.Connection[Any], sql: str) -> None:
        places = count(1)
        self._text = re.sub("%[s%]", lambda mark: "%" if mark[0] == "%%" else f"${next(places)}", sql).encode()
        self._connection, self._converter = connection, Transformer(connection)
        # By the values' types: a small number and a large one are sent differently.
        self._names: dict[tuple[int, ...] | None, bytes] = {}

    def run(self, values: tuple[Any, ...]) -> list[tuple[Any, ...]]:
        server, converter = self._connection.pgconn, self._converter
        sent: Any = converter.dump_sequence(values, [PyFormat.AUTO] * len(values))
        if converter.types not in self._names:
            name = b"depot_%d" % next(_numbers)
            self._checked(server.prepare(name, self._text, converter.types))
            self._names[converter.types] = name
        name = self._names[converter.types]
        begins = not self._connection.autocommit and server.transaction_status == TransactionStatus.IDLE
        if begins and len(values) == 1 and type(values[0]) is int:
            # This is how a command takes its lock. A number is safe to write into the text, which saves a round trip.
            result = self._checked(server.exec_(b"BEGIN; EXECUTE %s(%d)" % (name, values[0])))
        else:
            if begins:
                self._checked(server.exec_(b"BEGIN"))
            result = self._checked(server.exec_prepared(name, sent, converter.formats))
        if not result.ntuples:
            return []
        converter.set_pgresult(result)
        return converter.load_rows(0, result.ntuples, tuple)

    def _checked(self, result: PGresult) -> PGresult:
        if result.status in (ExecStatus.COMMAND_OK, ExecStatus.TUPLES_OK):
            return result
        if self._connection.pgconn.status == ConnStatus.BAD:
            raise psycopg.OperationalError(result.get_error_message())
        raise error_from_result(result)
