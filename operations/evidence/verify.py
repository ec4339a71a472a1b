"""The whole check of one station: its journal, acts and tables, and then its checkpoints."""

from itertools import islice
from typing import Any

from operations.acts.verify import verify_acts
from operations.evidence.checkpoints import Checkpoints, checkpoints_now
from operations.evidence.keys import public_pem, stored_key
from operations.evidence.progress import Progress
from operations.evidence.signing import check_against
from operations.evidence.snapshot import one_snapshot
from operations.evidence.standalone import Fault, read_checkpoints
from operations.journal.chain import BATCH, Broken
from operations.journal.models import Head
from operations.journal.services import read_head
from operations.journal.verify import verify_journal
from operations.people.models import Station
from operations.routes.verify import verify_tables


def verify_station(station: Station) -> tuple[Head, dict[str, Any] | None]:
    """The head of a sound station and its last checkpoint, or Broken."""
    checkpoints = checkpoints_now(station.code)
    with one_snapshot(), Progress(f"Checking {station.code}", read_head(station).seq) as progress:
        head = verify_journal(station, progress.advance)
        verify_acts(station, head)
        verify_tables(station)
        try:
            return head, _verify_checkpoints(station, head, checkpoints) if checkpoints.size else None
        except Fault as fault:
            raise Broken(None, str(fault)) from None


def _verify_checkpoints(station: Station, head: Head, checkpoints: Checkpoints) -> dict[str, Any] | None:
    signed, last = read_checkpoints(checkpoints.lines(), station.code, public_pem(stored_key())), None
    while batch := list(islice(signed, BATCH)):
        numbers = [checkpoint["seq"] for checkpoint in batch if 0 < checkpoint["seq"] <= head.seq]
        hashes = dict(station.entries.filter(seq__in=numbers).values_list("seq", "hash"))
        for last in batch:
            check_against(last, hashes.get(last["seq"]), head.seq)
    return last
