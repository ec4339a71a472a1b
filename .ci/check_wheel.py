"""The product as a user installs it: from the bundle's wheels, far from the checkout."""

import re

from depot.translations.catalogue import entries, forms
from tests.servers import Served


def test_an_installed_wheel_serves_the_demo_in_russian_with_its_static_files(installation):
    with Served(command=[installation / "bin" / "depot"], PYTHONPATH="") as served:
        assert served.down() == set()
        page = served.request("GET", served.request("GET", "/").headers["Location"])
        assert page.status == 200
        # Django's own catalogue knows single words, so only a phrase of ours shows that ours was packed.
        phrases = [text for _, message in entries() for text in forms(message.string) if len(text.split()) > 2]
        assert any(phrase in page.body.decode() for phrase in phrases)
        static_files = re.findall(r'(?:href|src)="(/static/[^"#]+)', page.body.decode())
        assert any(file.endswith(".css") for file in static_files)
        assert {file: served.request("GET", file).status for file in static_files} == dict.fromkeys(static_files, 200)
