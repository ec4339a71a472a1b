"""The product as a user installs it: from a wheel, far from the checkout."""

import re
import subprocess
import sys
import venv

from depot.translations.catalogue import entries, forms
from tests.servers import ROOT, Served


def test_an_installed_wheel_serves_the_demo_in_russian_with_its_static_files(tmp_path):
    subprocess.run([sys.executable, "-m", "pip", "wheel", "-q", "--no-deps", "-w", tmp_path, ROOT], check=True)
    (wheel,) = tmp_path.glob("metro_depot-*.whl")
    venv.create(tmp_path / "venv")
    programs = tmp_path / "venv" / "bin"
    install = [sys.executable, "-m", "pip", "--python", programs / "python", "install", "-q"]
    subprocess.run([*install, "--constraint", ROOT / "requirements.txt", wheel], check=True)

    with Served(command=[programs / "depot"], PYTHONPATH="") as served:
        assert served.down() == set()
        page = served.request("GET", served.request("GET", "/").headers["Location"])
        assert page.status == 200
        # Django's own catalogue knows single words, so only a phrase of ours shows that ours was packed.
        phrases = [text for _, message in entries() for text in forms(message.string) if len(text.split()) > 2]
        assert any(phrase in page.body.decode() for phrase in phrases)
        static_files = re.findall(r'(?:href|src)="(/static/[^"#]+)', page.body.decode())
        assert any(file.endswith(".css") for file in static_files)
        assert {file: served.request("GET", file).status for file in static_files} == dict.fromkeys(static_files, 200)
