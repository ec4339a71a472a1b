"""A station's journal as a ZIP file that proves itself, made as it is sent."""

import json
from collections.abc import Callable, Iterator
from contextlib import suppress
from importlib import resources
from io import RawIOBase
from typing import Any
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

from django.utils import timezone

from operations.acts.models import ActVersion, Status
from operations.evidence.checkpoints import Checkpoints, checkpoints_now
from operations.evidence.keys import public_pem, signing_key
from operations.evidence.signing import ENTRIES_IN_A_TURN, sign_head
from operations.evidence.standalone import FORMAT, Fault, read_checkpoint
from operations.journal.chain import BATCH, Broken, Row, spelt_rows
from operations.journal.services import read_head
from operations.people.models import Station

# The columns of chain.spelt_rows.
COLUMNS = (
    *("encoding", "station", "seq", "at", "kind", "actor", "actor_name", "speaker", "speaker_name", "order"),
    *("subjects", "text", "data", "prev", "hash"),
)


class _Outlet(RawIOBase):
    """Holds what ZipFile writes until it is sent on."""

    def __init__(self) -> None:
        self._parts: list[bytes] = []

    def write(self, data: Any) -> int:
        self._parts.append(bytes(data))
        return len(data)

    def drain(self) -> bytes:
        parts, self._parts = self._parts, []
        return b"".join(parts)


def export_station(station: Station, advance: Callable[[int], None] = lambda entries: None) -> Iterator[bytes]:
    """Raises Broken at once if there is no key. A broken journal is exported as it is: that too is evidence."""
    key = signing_key()
    with suppress(Broken, OSError):
        sign_head(station, ENTRIES_IN_A_TURN)
    checkpoints, last = checkpoints_now(station.code), None
    with suppress(Fault):
        last = read_checkpoint(checkpoints.last, station.code)
    head = read_head(station)
    facts = {"format": FORMAT, "station": station.code, "name": station.name, "time_zone": station.time_zone}
    facts |= {"at": timezone.now().isoformat(timespec="seconds")}
    signed = _json({**facts, "seq": head.seq, "hash": head.hash, "checkpoint": last})
    here = resources.files(__package__)
    small = {
        "README.txt": (here / "export_readme.txt").read_bytes(),
        "verify.py": (here / "standalone.py").read_bytes(),
        "public-key.pem": public_pem(key),
        "head.json": signed,
        "head.sig": key.sign(signed),
    }
    return _zipped(station, head.seq, checkpoints, small, advance)


def _zipped(
    station: Station, entries: int, checkpoints: Checkpoints, small: dict[str, bytes], advance: Callable[[int], None]
) -> Iterator[bytes]:
    """Entries up to the head never change, so a slow download needs to hold no transaction open."""
    outlet, approved = _Outlet(), []
    with ZipFile(outlet, "w", ZIP_DEFLATED) as archive:
        for name, content in small.items():
            archive.writestr(_part(name), content)
        with archive.open(_part("checkpoints.jsonl"), "w", force_zip64=True) as part:
            for line in checkpoints.lines():
                part.write(line)
                if chunk := outlet.drain():
                    yield chunk
        with archive.open(_part("entries.jsonl"), "w", force_zip64=True) as part:
            for after in range(0, entries, BATCH):
                batch = [_entry(row) for row in spelt_rows(station, after, min(after + BATCH, entries))]
                part.write(b"".join(map(_json, batch)))
                for entry in batch:
                    if entry["kind"] == "act.approved":
                        with suppress(ValueError, KeyError, TypeError):
                            approved.append(int(json.loads(entry["data"])["version"]))
                advance(len(batch))
                yield outlet.drain()
        acts = ActVersion.objects.filter(station=station).exclude(status=Status.DRAFT)
        for version in sorted(set(approved)):
            for act in acts.filter(version=version):
                archive.writestr(_part(f"acts/{version}.json"), act.source)
                yield outlet.drain()
    yield outlet.drain()


def _part(name: str) -> ZipInfo:
    part = ZipInfo(name, timezone.now().timetuple()[:6])
    part.compress_type, part.external_attr = ZIP_DEFLATED, 0o644 << 16
    return part


def _entry(row: Row) -> dict[str, Any]:
    entry: dict[str, Any] = dict(zip(COLUMNS, map(bytes.decode, row), strict=True))
    del entry["station"]
    subjects = entry["subjects"].split("\n") if entry["subjects"] else []
    return entry | {"encoding": int(entry["encoding"]), "seq": int(entry["seq"]), "subjects": subjects}


def _json(value: object) -> bytes:
    return json.dumps(value, ensure_ascii=False, separators=(",", ":")).encode() + b"\n"
