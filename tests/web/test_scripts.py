"""No control may be seen before the script behind it has run."""

import re
from pathlib import Path

TEMPLATES = Path(__file__).parents[2] / "templates"
# The API's reference is drawn by its script.
FREE = {"api/docs.html"}
LATE = re.compile(r'<script(?![^>]*blocking="render")[^>]*(?:defer|type="module")[^>]*>')


def test_every_deferred_script_holds_back_the_first_paint():
    late = {str(path.relative_to(TEMPLATES)) for path in TEMPLATES.rglob("*.html") if LATE.search(path.read_text())}
    assert late == FREE
