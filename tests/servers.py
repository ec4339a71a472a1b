"""A real `depot serve` for browser, workflow and fault tests, and a small client of its API."""

import json
import os
import signal
import socket
import subprocess
import sys
import tempfile
import time
from contextlib import ExitStack, closing, contextmanager
from dataclasses import dataclass
from http.client import HTTPConnection, HTTPException, HTTPMessage
from pathlib import Path
from urllib.parse import quote

import psutil

from depot.runtime.child import Child
from depot.runtime.folder import DataFolder
from depot.runtime.postgres import Postgres
from depot.runtime.scratch import Scratch
from depot.runtime.valkey import Valkey

ROOT = Path(__file__).resolve().parents[1]
DEPOT = [sys.executable, str(ROOT / "manage.py")]
PATIENCE_S = 180


def eventually(check, what="the condition", timeout_s=60):
    """Poll until `check()` gives something true, and return that."""
    deadline = time.monotonic() + timeout_s
    while not (result := check()):
        assert time.monotonic() < deadline, f"waited {timeout_s} s for {what}"
        time.sleep(0.1)
    return result


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


def clean_environment(**variables):
    """This process's environment without the settings of the test run."""
    ours = ("DATABASE_URL", "REDIS_URL", "DJANGO_", "DEPOT_")
    return {name: value for name, value in os.environ.items() if not name.startswith(ours)} | variables


def depot(*arguments, stdin="", **variables):
    """Run a `depot` command to its end."""
    return subprocess.run(
        [*DEPOT, *map(str, arguments)],
        env=clean_environment(**variables),
        input=stdin,
        capture_output=True,
        text=True,
        timeout=PATIENCE_S,
    )


@dataclass
class Answer:
    status: int
    headers: HTTPMessage
    body: bytes

    @property
    def json(self):
        return json.loads(self.body)


def request(port, method, path, body=None, headers=None):
    with closing(HTTPConnection("127.0.0.1", port, timeout=60)) as connection:
        connection.request(method, quote(path, safe="/?&=%:+,"), body, headers or {})
        response = connection.getresponse()
        return Answer(response.status, response.headers, response.read())


def parts_down(port):
    """The parts that /healthz finds down, or {"web"} if it does not answer."""
    try:
        return {part for part, state in request(port, "GET", "/healthz").json.items() if state != "up"}
    except (OSError, HTTPException):
        return {"web"}


@dataclass
class Api:
    """Paths start after /api/v1. `get` and `post` insist on success and give the JSON; `call` gives any Answer."""

    served: "Served"
    token: str

    def call(self, method, path, body=None, headers=None):
        headers = {"Authorization": f"Bearer {self.token}", "Content-Type": "application/json", **(headers or {})}
        return self.served.request(method, f"/api/v1{path}", None if body is None else json.dumps(body), headers)

    def get(self, path):
        return self._succeed("GET", path, None)

    def post(self, path, body=None):
        return self._succeed("POST", path, body or {})

    def _succeed(self, method, path, body):
        answer = self.call(method, path, body)
        assert answer.status < 300, f"{method} {path}: {answer.status} {answer.body.decode()}"
        return answer.json if answer.body else None


class Served:
    """`with Served() as served:` runs the product on a free port. Its parts: web, worker, beat, postgres, valkey."""

    def __init__(self, *, demo=True, data=None, command=DEPOT, **variables):
        self._stack = ExitStack()
        self._folder = Path(self._stack.enter_context(tempfile.TemporaryDirectory(prefix="depot-served-")))
        self._command = [*command, "serve", *(["--demo"] if demo else [])]
        self._variables = {"DEPOT_WEB_WORKERS": "1", **variables}
        self._log = self._folder / "output.log"
        self._paused = {}
        self._dead = {}
        self.data = data or self._folder / "data"
        self.port = free_port()
        self.url = f"http://127.0.0.1:{self.port}"
        self.process = None

    def __enter__(self):
        with self._stack as stack:
            stack.callback(self.stop)
            self.start()
            self._stack = stack.pop_all()
        return self

    def __exit__(self, *_):
        self._stack.close()

    def start(self):
        """Start, or start again on the same data and port, and wait for the address to be printed."""
        self._log.write_text("")
        with self._log.open("a") as log:
            self.process = subprocess.Popen(
                [*self._command, "--data", str(self.data), "--port", str(self.port)],
                cwd=self._folder,
                env=clean_environment(**self._variables),
                stdout=log,
                stderr=log,
            )
        eventually(lambda: self.url in self.output or self.process.poll() is not None, "depot serve", PATIENCE_S)
        assert self.process.poll() is None, self.output

    def stop(self, how=signal.SIGTERM):
        """Signal the supervisor, and return its exit status."""
        for part in list(self._paused):
            self.resume(part)
        self.process.send_signal(signal.SIGCONT)
        self.process.send_signal(how)
        return self.process.wait(PATIENCE_S)

    @property
    def output(self):
        return self._log.read_text(errors="replace")

    @property
    def accounts(self):
        """{login: {"password": ..., "token": ...}} of the demo."""
        return json.loads((self.data / "demo-accounts.json").read_text())

    def api(self, login=None, *, token=None):
        return Api(self, token or self.accounts[login]["token"])

    def request(self, method, path, body=None, headers=None):
        return request(self.port, method, path, body, headers)

    def run(self, *arguments, stdin=""):
        """Run another `depot` command on this server's data."""
        return depot(*arguments, "--data", self.data, stdin=stdin, **self._variables)

    @property
    def addresses(self):
        """DATABASE_URL and REDIS_URL of the embedded servers."""
        folder, scratch = DataFolder(self.data), Scratch(self._stack)
        return {server.variable: server(folder, scratch).url for server in (Postgres, Valkey)}

    @contextmanager
    def beside(self, *arguments):
        """Keep another `depot` command running on this server's data, with its output in the same log."""
        command = [*DEPOT, *arguments, "--data", str(self.data)]
        variables = clean_environment(**self.addresses | self._variables)
        child = Child(arguments[0], command, self._folder, variables, log=self._log)
        child.start()
        try:
            yield child.process
        finally:
            child.ask_to_stop()
            child.finish()

    def down(self):
        return parts_down(self.port)

    def await_health(self):
        eventually(lambda: not self.down(), "every part to be up")

    def pid(self, part):
        return json.loads((self.data / "processes.json").read_text()).get(part, {}).get("pid")

    def processes(self, part=None):
        """One part's processes, or all of them with the supervisor first."""
        leader = psutil.Process(self.pid(part) if part else self.process.pid)
        return [leader, *leader.children(recursive=True)]

    def kill(self, part):
        """SIGKILL a part, and wait until the supervisor has started it again."""
        self.take_down(part)
        self.bring_back(part)

    def take_down(self, part):
        """SIGKILL a part and keep it dead, by holding the supervisor still, until `bring_back`."""
        self._dead[part] = self.pid(part)
        self.process.send_signal(signal.SIGSTOP)
        send(self.processes(part), signal.SIGKILL)

    def bring_back(self, part):
        """Let the supervisor restart all that was taken down, and wait for this part's new process."""
        dead = self._dead.pop(part)
        self.process.send_signal(signal.SIGCONT)
        eventually(lambda: self.pid(part) not in (dead, None), f"a new {part}")

    def pause(self, part):
        """Make a part hang until `resume`."""
        self._paused[part] = self.processes(part)
        send(self._paused[part], signal.SIGSTOP)

    def resume(self, part):
        send(self._paused.pop(part), signal.SIGCONT)


def send(processes, how):
    for process in processes:
        try:
            process.send_signal(how)
        except psutil.NoSuchProcess:
            continue
