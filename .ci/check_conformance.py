"""The core rules, checked from outside through the API of `depot serve --demo`."""

import os
import subprocess
import sys

from tests.servers import ROOT, Served

SUITES = ("cases", "ground", "power")


def test_the_server_conforms_and_its_journals_verify():
    with Served() as served:
        suite = ROOT.parent / "shared" / "conformance" / "run"
        for name in SUITES:
            command = [sys.executable, suite, served.url, served.accounts["admin"]["token"]]
            subprocess.run(command, check=True, env=os.environ | {"SUITE": name})
        verified = served.run("verify")
        assert verified.returncode == 0, verified.stdout + verified.stderr
