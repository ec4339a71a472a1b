"""Store a backup of the demo, for every later version to restore: python -m tests.stored.make

Its accounts have no passwords or tokens, and its two keys are throwaways that say so.
"""

import secrets
import tempfile
from pathlib import Path

from depot import environment
from tests.servers import depot

MARK = "THROWAWAY-published-with-the-tests-never-use"
DISARM = """
from operations.people.models import Staff, Token
Staff.objects.update(password="!")
Token.objects.all().delete()
"""


def run(data, *command):
    result = depot(*command, "--data", data)
    assert result.returncode == 0, result.stderr


def make(file):
    with tempfile.TemporaryDirectory() as folder:
        data = Path(folder, "data")
        data.mkdir()
        (data / "secret-key").write_text(f"{MARK}-{secrets.token_hex(16)}")
        run(data, "load-demo", "--accounts", Path(folder, "accounts.json"))
        run(data, "shell", "-c", DISARM)
        run(data, "checkpoint")
        key = data / "signing-key.pem"
        key.write_text(f"{MARK}\n{key.read_text()}")
        run(data, "backup", file)
    print(f"Wrote {file.name}, {file.stat().st_size} bytes")


if __name__ == "__main__":
    make(Path(__file__).resolve().with_name(f"demo-{environment.version()}.backup"))
