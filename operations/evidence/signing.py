"""Signing a station's head, once it is found to follow from the last checkpoint."""

import json
import logging
import os
from collections.abc import Callable
from contextlib import suppress
from hashlib import sha256
from typing import Any

from django.utils import timezone

from operations.evidence.checkpoints import appending, checkpoint_folder, checkpointed_codes, refusal_path
from operations.evidence.files import sync_folder
from operations.evidence.keys import public_pem, signing_key
from operations.evidence.standalone import Fault, read_checkpoint, signed_part
from operations.journal.chain import HASH, Broken, Link, walk
from operations.journal.encoding import GENESIS
from operations.journal.services import read_head
from operations.people.models import Station

# About a second's work. The worker and the web server have orders to see to.
ENTRIES_IN_A_TURN = 50_000

logger = logging.getLogger(__name__)


def sign_head(
    station: Station, most: int | None = None, advance: Callable[[int], None] = lambda entries: None
) -> int | None:
    """The entry now signed for, at `most` so far past the last, or None if nothing is new. Raises Broken."""
    key = signing_key()
    with appending(station.code) as (file, checkpoints):
        try:
            last = read_checkpoint(checkpoints.last, station.code, public_pem(key)) if checkpoints.last else None
            reached = _follow(station, last, most, advance)
        except (Broken, Fault) as fault:
            _note_refusal(station.code, str(fault))
            raise Broken(None, str(fault)) from None
        if reached is None:
            return None
        checkpoint = {
            "station": station.code,
            **reached._asdict(),
            "at": timezone.now().isoformat(timespec="seconds"),
            "prev": sha256(checkpoints.last).hexdigest() if last else GENESIS,
        }
        checkpoint["signature"] = key.sign(signed_part(checkpoint)).hex()
        file.write(json.dumps(checkpoint, separators=(",", ":")).encode() + b"\n")
        file.flush()
        os.fsync(file.fileno())
        if not last:
            sync_folder(checkpoint_folder())
        return reached.seq


def check_against(checkpoint: dict[str, Any], stored_hash: str | None, entries: int) -> None:
    seq, at = checkpoint["seq"], checkpoint["at"]
    if stored_hash is None:
        raise Broken(min(entries + 1, seq), f"it is missing; the checkpoint of {at} counts {seq} entries")
    if stored_hash != checkpoint["hash"]:
        raise Broken(seq, f"it or an earlier one was rewritten after the checkpoint of {at}")


def gone_stations() -> list[str]:
    # The folder first: a station opened between the two readings must not look gone.
    codes = set(checkpointed_codes()) - set(Station.objects.values_list("code", flat=True))
    return [f"station {code}: it has checkpoints, but is gone from the database" for code in sorted(codes)]


def _follow(
    station: Station, last: dict[str, Any] | None, most: int | None, advance: Callable[[int], None]
) -> Link | None:
    head = read_head(station)
    start = reached = Link(last["seq"], last["hash"]) if last else Link()
    if last:
        stored = station.entries.filter(seq=start.seq, seq__lte=head.seq).values_list("hash", flat=True)
        check_against(last, next(iter(stored), None), head.seq)
    for rows in walk(station, start, min(head.seq, start.seq + most) if most else head.seq):
        reached = Link(reached.seq + len(rows), rows[-1][HASH].decode())
        advance(len(rows))
    if reached.seq == head.seq and reached.hash != head.hash:
        raise Broken(head.seq, "its hash is not the one that the head holds")
    return None if reached == start else reached


def _note_refusal(code: str, fault: str) -> None:
    """The first refusal is kept, so that verify shows it even if the journal is put back."""
    logger.critical("THE JOURNAL OF %s IS NOT SIGNED, and may have been tampered with: %s", code, fault)
    with suppress(FileExistsError), refusal_path(code).open("x", encoding="utf-8") as note:
        note.write(f"{timezone.now().isoformat(timespec='seconds')}: {fault}\n")
