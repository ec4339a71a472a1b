"""A client's way to the web servers: it sends a request again, under the same key, until it is answered."""

import json
import threading
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from http.client import HTTPException
from itertools import count
from typing import Any
from uuid import uuid4

from tests.servers import Answer, request

RESEND_AFTER_S = 0.1
ECHO_EVERY = 5


class CalledOff(Exception):
    """The drill has ended early."""


class Line:
    """Shared by all of a drill's clients. With two ports, each resend goes to the other one."""

    def __init__(self, ports: list[int]) -> None:
        self.ports = ports
        self.called_off = threading.Event()
        self.harm: Counter[str] = Counter()
        self.resends = 0
        self.longest_wait_s = 0.0
        self._turns = count()
        self._lock = threading.Lock()

    def get(self, token: str, path: str) -> Any:
        return self._insist(next(self._turns), "GET", path, None, {"Authorization": f"Bearer {token}"})

    def post(self, token: str, path: str, body: object) -> Any:
        """Some commands go twice at once, as from a client that lost patience: both must get the same answer."""
        headers = {"Authorization": f"Bearer {token}", "Content-Type": "application/json"}
        command = "POST", path, json.dumps(body), headers | {"Idempotency-Key": str(uuid4())}
        turn = next(self._turns)
        if turn % ECHO_EVERY:
            return self._insist(turn, *command)
        with ThreadPoolExecutor(1) as other:
            echo, answer = other.submit(self._insist, turn + 1, *command), self._insist(turn, *command)
        if echo.result() != answer:
            self.note("answers that differ")
        return answer

    def note(self, harm: str) -> None:
        with self._lock:
            self.harm[harm] += 1

    def pause(self, seconds: float) -> None:
        if self.called_off.wait(seconds):
            raise CalledOff

    def _insist(self, turn: int, method: str, path: str, body: str | None, headers: dict[str, str]) -> Any:
        began = time.monotonic()
        while not (answer := self._try(self.ports[turn % len(self.ports)], method, f"/api/v1{path}", body, headers)):
            with self._lock:
                self.resends += 1
            turn += 1
            self.pause(RESEND_AFTER_S)
        with self._lock:
            self.longest_wait_s = max(self.longest_wait_s, time.monotonic() - began)
        if answer.status >= 300:
            raise RuntimeError(f"{method} {path}: {answer.status} {answer.body.decode()}")
        return answer.json

    def _try(self, port: int, *what: Any) -> Answer | None:
        try:
            answer = request(port, *what)
        except TimeoutError:
            self.note("requests that hung")
            return None
        except (OSError, HTTPException):
            return None
        if answer.status >= 500 and not (answer.status == 503 and answer.headers["Retry-After"]):
            self.note("server errors")
        # A server killed while it wrote the headers leaves what looks like an answer with no body.
        return answer if answer.status < 500 and answer.body else None
