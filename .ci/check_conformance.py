"""The core rules, checked from outside through the API of `depot serve --demo`."""

import subprocess
import sys

from tests.servers import ROOT, Served


def test_the_server_conforms_and_its_journals_verify():
    with Served() as served:
        suite = ROOT.parent / "shared" / "conformance" / "run"
        subprocess.run([sys.executable, suite, served.url, served.accounts["admin"]["token"]], check=True)
        verified = served.run("verify")
        assert verified.returncode == 0, verified.stdout + verified.stderr
