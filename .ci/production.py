"""Debian's PostgreSQL 15, Redis 7 and nginx around an installation, set up from the bundle's own files.

Only ports, host names and paths are replaced. The units' commands are run directly: there is no systemd here.
"""

import os
import pwd
import re
import secrets
import shlex
import shutil
import signal
import socket
import ssl
import subprocess
import tempfile
from contextlib import ExitStack, closing, suppress
from http.client import HTTPSConnection
from pathlib import Path

from depot.runtime.child import Child
from tests.servers import Answer, Api, clean_environment, eventually

POSTGRES = Path("/usr/lib/postgresql/15/bin")
HOST = "127.0.0.1"
NGINX_MAIN = """
daemon off; pid nginx.pid; error_log stderr;
events {}
http {
    access_log off;
    client_body_temp_path body; proxy_temp_path proxy;
    fastcgi_temp_path fastcgi; uwsgi_temp_path uwsgi; scgi_temp_path scgi;
    include site.conf;
}
"""


def replaced(text, replacements):
    for old, new in replacements.items():
        assert old in text, f"{old} is no longer in the file"
        text = text.replace(old, str(new))
    return text


class Production(ExitStack):
    def __init__(self, bundle, installation):
        super().__init__()
        self.deploy, self.installation = bundle / "deploy", installation
        self.folder = Path(self.enter_context(tempfile.TemporaryDirectory(prefix="depot-production-", dir="/tmp")))
        self.folder.chmod(0o755)
        self.parts = {}
        self._held = {name: socket.create_server((HOST, 0)) for name in ("postgres", "redis", "web", "http", "https")}
        self.ports = {name: self.enter_context(held).getsockname()[1] for name, held in self._held.items()}
        self.url = f"https://{HOST}:{self.ports['https']}"
        self.certificate = self.folder / "certificate.pem"
        lines = re.findall(r"^(\w+)=(.*)$", (self.deploy / "depot.env.example").read_text(), re.MULTILINE)
        self.settings = dict(lines) | {
            "REDIS_URL": f"redis://{HOST}:{self.ports['redis']}/0",
            "DEPOT_DATA": str(self.folder / "data"),
            "DEPOT_METRICS_TOKEN": secrets.token_hex(24),
            "DEPOT_WEB_WORKERS": "2",
        }

    def start(self):
        self._start_postgres()
        self._start("redis", ["redis-server", "--bind", HOST, "--port", self.ports["redis"], "--save", ""])
        (self.folder / "data").mkdir(mode=0o700)
        self.run_unit("migrate", DEPOT_OWNER_DATABASE_URL=self.owner_url)
        self.start_unit("worker")
        self.start_unit("scheduler")
        self.start_unit("web", "--port", self.ports["web"])
        self._start_nginx()
        eventually(self._is_healthy, "every part to be up", 180)

    def start_unit(self, part, *more):
        (command,) = self._commands_of(part)
        self._start(part, [*command, *more])

    def run_unit(self, name, **more):
        for command in self._commands_of(name):
            self.run(command, **more)

    def run(self, command, stdin="", user=None, **more):
        environment = clean_environment(**self.settings | more)
        who = {"user": user.pw_uid, "group": user.pw_gid} if user else {}
        options = {"cwd": self.folder, "capture_output": True, "text": True, "timeout": 300, **who}
        done = subprocess.run(list(map(str, command)), env=environment, input=stdin, check=False, **options)
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout

    def depot(self, *arguments, stdin=""):
        return self.run([self.installation / "bin/depot", *arguments], stdin)

    def connect(self):
        trust = ssl.create_default_context(cafile=self.certificate)
        return closing(HTTPSConnection(HOST, self.ports["https"], timeout=60, context=trust))

    def request(self, method, path, body=None, headers=None):
        with self.connect() as connection:
            connection.request(method, path, body, headers or {})
            response = connection.getresponse()
            return Answer(response.status, response.headers, response.read())

    def api(self, token):
        return Api(self, token)

    def logs(self):
        return "\n".join(f"--- {log.name}\n{log.read_text()[-3000:]}" for log in sorted(self.folder.glob("*.log")))

    def _commands_of(self, name):
        unit = (self.deploy / f"systemd/metro-depot-{name}.service").read_text()
        unit = replaced(unit, {"/opt/metro-depot": self.installation}).replace("/var/lib", str(self.folder))
        lines = re.findall(r"^ExecStart=(.*)$", unit.replace("%%", "%").replace("$$", "$"), re.MULTILINE)
        return [shlex.split(line) for line in lines]

    def _start(self, name, command, **options):
        # A port is held until its server is about to take it, so that no connection made meanwhile gets it.
        for port in ("http", "https") if name == "nginx" else {name} & set(self._held):
            self._held[port].close()
        environment, log = clean_environment(**self.settings), self.folder / f"{name}.log"
        child = self.parts[name] = Child(name, list(map(str, command)), self.folder, environment, log=log, **options)
        child.start()
        self.callback(child.finish)
        self.callback(child.ask_to_stop)

    def _start_postgres(self):
        """In the C locale, as on a server installed with no language."""
        cluster, port = self.folder / "postgres", self.ports["postgres"]
        cluster.mkdir(mode=0o700)
        if user := pwd.getpwnam("nobody") if os.geteuid() == 0 else None:
            shutil.chown(cluster, user.pw_uid, user.pw_gid)
        access = ["--username=postgres", "--auth-local=trust", "--auth-host=scram-sha-256"]
        self.run([POSTGRES / "initdb", "--locale=C", "--no-sync", *access, cluster], user=user)
        command = [POSTGRES / "postgres", "-D", cluster, "-k", cluster, "-h", HOST, "-p", port]
        self._start("postgres", command, user=user, stop_signal=signal.SIGINT)
        address = [f"--host={cluster}", f"--port={port}", "--username=postgres"]
        eventually(lambda: subprocess.call([POSTGRES / "pg_isready", "--quiet", *address]) == 0, "PostgreSQL")
        own, owners = secrets.token_hex(24), secrets.token_hex(24)
        script = (self.deploy / "database.sql").read_text()
        self.run([POSTGRES / "psql", *address], script, DEPOT_PASSWORD=own, DEPOT_OWNER_PASSWORD=owners)
        self.settings["DATABASE_URL"] = f"postgresql://depot:{own}@{HOST}:{port}/depot"
        self.owner_url = f"postgresql://depot_owner:{owners}@{HOST}:{port}/depot"

    def _start_nginx(self):
        subject = ["-subj", f"/CN={HOST}", "-addext", f"subjectAltName=IP:{HOST}"]
        files = ["-keyout", "key.pem", "-out", self.certificate]
        self.run(["openssl", "req", "-x509", "-newkey", "rsa:2048", "-nodes", "-days", "1", *subject, *files])
        here = {
            "127.0.0.1:8000": f"{HOST}:{self.ports['web']}",
            "listen 80;": f"listen {HOST}:{self.ports['http']};",
            "listen 443 ": f"listen {HOST}:{self.ports['https']} ",
            "depot.example.org": HOST,
            "/etc/metro-depot/tls": self.folder,
            "/var/log/nginx": self.folder,
        }
        (self.folder / "site.conf").write_text(replaced((self.deploy / "nginx/metro-depot.conf").read_text(), here))
        (self.folder / "nginx.conf").write_text(NGINX_MAIN)
        self._start("nginx", ["/usr/sbin/nginx", "-e", "stderr", "-p", self.folder, "-c", self.folder / "nginx.conf"])

    def _is_healthy(self):
        assert all(part.running for part in self.parts.values())
        with suppress(OSError):
            return self.request("GET", "/healthz").status == 200
        return False
