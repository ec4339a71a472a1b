"""Whether an appendix's file can be bound into the printed act, and if not, why."""

import subprocess
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory

from operations.printing.document import Enclosure
from operations.printing.pdf_trial import MOST_PAGES, Fault
from operations.rules.text import Text

# For all the appendices of one act together.
MOST_MEGABYTES = 40
LONGEST_S = 30
# For one file.
LONGEST_TRIAL_S = 15

_TRIAL = Path(__file__).with_name("pdf_trial.py")
_TOO_MUCH = Text(
    "Bound appendices are limited to {pages} pages and {megabytes} MB in all.",
    pages=MOST_PAGES,
    megabytes=MOST_MEGABYTES,
)
_TOO_SLOW = Text("The file takes too long to read.")
_DAMAGED = Text("The file is damaged, or too complex to read.")
_REASONS: dict[int, Text] = {
    Fault.ENCRYPTED: Text("The file is protected by a password."),
    Fault.TOO_MANY_PAGES: _TOO_MUCH,
    Fault.ANNOTATED: Text("The file has stamps, notes or filled-in fields that binding would lose."),
}


class Binder:
    """Takes the files of one document in turn, and keeps count of what they use."""

    def __init__(self) -> None:
        self._pages, self._bytes, self._seconds = MOST_PAGES, MOST_MEGABYTES * 2**20, float(LONGEST_S)

    def bind(self, file: bytes) -> Enclosure | Text:
        """Each file is tried in a process of its own, so that a bad one costs only its own place in the act."""
        if b"%PDF-" not in file[:1024]:
            return Text("The file is not a PDF.")
        if len(file) > self._bytes:
            return _TOO_MUCH
        if self._seconds <= 0:
            return _TOO_SLOW
        started = time.monotonic()
        outcome = _tried(file, self._pages, min(LONGEST_TRIAL_S, self._seconds))
        self._seconds -= time.monotonic() - started
        if isinstance(outcome, Enclosure):
            if len(outcome.pdf) > self._bytes:
                return _TOO_MUCH
            self._pages, self._bytes = self._pages - outcome.pages, self._bytes - len(outcome.pdf)
        return outcome


def _tried(file: bytes, most_pages: int, seconds: float) -> Enclosure | Text:
    with TemporaryDirectory() as folder:
        pages = Path(folder, "pages.pdf")
        command = [sys.executable, "-P", str(_TRIAL), str(most_pages), str(pages)]
        try:
            done = subprocess.run(command, input=file, capture_output=True, timeout=seconds, check=False)
        except subprocess.TimeoutExpired:
            return _TOO_SLOW
        if done.returncode:
            return _REASONS.get(done.returncode, _DAMAGED)
        return Enclosure(pages.read_bytes(), int(done.stdout))
