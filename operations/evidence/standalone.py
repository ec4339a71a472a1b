"""Verify an export of a station's journal: python3 verify.py EXPORT.zip [--key FINGERPRINT]

Needs only Python 3.8 or later and, for signatures, the `cryptography` package or OpenSSL 3.
"""

from __future__ import annotations

import argparse
import base64
import json
import subprocess
import sys
import tempfile
import zipfile
import zlib
from collections.abc import Callable, Iterable, Iterator
from hashlib import sha256
from pathlib import Path
from typing import Any

FORMAT = "metro-depot export 1"
ZEROS = "0" * 64
UNREADABLE = (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, ValueError, KeyError, TypeError, AttributeError)


class Fault(Exception):
    pass


def key_fingerprint(pem: bytes) -> str:
    """SHA-256 of the public key in DER."""
    return sha256(_der(pem)).hexdigest()


def is_signed(pem: bytes, message: bytes, signature: bytes) -> bool:
    try:
        from cryptography.exceptions import InvalidSignature
        from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PublicKey
    except ImportError:
        return _openssl_agrees(_der(pem), message, signature)
    try:
        Ed25519PublicKey.from_public_bytes(_der(pem)[-32:]).verify(signature, message)
    except InvalidSignature:
        return False
    return True


def _der(pem: bytes) -> bytes:
    return base64.b64decode(b"".join(pem.splitlines()[1:-1]))


def _openssl_agrees(key: bytes, message: bytes, signature: bytes) -> bool:
    command = "openssl pkeyutl -verify -rawin -pubin -keyform DER -inkey key -in message -sigfile signature"
    with tempfile.TemporaryDirectory() as folder:
        for name, content in ("key", key), ("message", message), ("signature", signature):
            Path(folder, name).write_bytes(content)
        try:
            answer = subprocess.run(command.split(), cwd=folder, capture_output=True, check=False)
        except OSError:
            answer = None
    if answer is None or b"Signature Verifi" not in answer.stdout:
        raise Fault("signatures cannot be checked here: install the `cryptography` package or OpenSSL 3")
    return answer.returncode == 0


def signed_part(checkpoint: dict[str, Any]) -> bytes:
    fields = (str(checkpoint[name]) for name in ("station", "seq", "hash", "at", "prev"))
    return "\n".join(["metro-depot checkpoint 1", *fields]).encode()


def read_checkpoint(line: bytes, station: str, pem: bytes | None = None) -> dict[str, Any]:
    """Given the key, the signature is checked too."""
    try:
        checkpoint: dict[str, Any] = json.loads(line)
        message, signature = signed_part(checkpoint), bytes.fromhex(checkpoint["signature"])
    except UNREADABLE:
        raise Fault("a checkpoint cannot be read") from None
    if checkpoint["station"] != station or not isinstance(checkpoint["seq"], int):
        raise Fault("a checkpoint is not one of this station's")
    if pem and not is_signed(pem, message, signature):
        raise Fault(f"the checkpoint of entry {checkpoint['seq']} was not signed with this key")
    return checkpoint


def read_checkpoints(lines: Iterable[bytes], station: str, pem: bytes) -> Iterator[dict[str, Any]]:
    """Each holds the hash of the line before it, so the last signature vouches for them all."""
    line, prev = b"", ZEROS
    for line in lines:
        checkpoint = read_checkpoint(line, station)
        if checkpoint["prev"] != prev:
            raise Fault(f"a checkpoint before that of entry {checkpoint['seq']} was changed or removed")
        prev = sha256(line).hexdigest()
        yield checkpoint
    if line:
        read_checkpoint(line, station, pem)


def entry_hash(station: str, entry: dict[str, Any]) -> str:
    fields = [str(entry["encoding"]), station, str(entry["seq"])]
    fields += [entry[name] for name in ("at", "kind", "actor", "actor_name", "speaker", "speaker_name", "order")]
    fields += ["\n".join(entry["subjects"]), entry["text"], entry["data"], entry["prev"]]
    return sha256("\0".join(fields).encode()).hexdigest()


def _check_entries(archive: zipfile.ZipFile, head: dict[str, Any], pem: bytes, advance: Callable[[int], None]) -> None:
    station, seq, prev, acts = head["station"], 0, ZEROS, set()
    checkpoints = read_checkpoints(archive.open("checkpoints.jsonl"), station, pem)
    due, last = next(checkpoints, None), None
    for seq, line in enumerate(archive.open("entries.jsonl"), 1):
        entry = json.loads(line)
        if entry["seq"] != seq:
            raise Fault(f"entry {seq}: it is missing; entry {entry['seq']} stands in its place")
        if entry["prev"] != prev:
            raise Fault(f"entry {seq}: it does not link to the entry before it")
        prev = entry["hash"]
        if entry_hash(station, entry) != prev:
            raise Fault(f"entry {seq}: its content does not match its hash")
        if entry["kind"] == "act.approved":
            acts.add(_check_act(archive, seq, json.loads(entry["data"])))
        if due and due["seq"] == seq:
            if due["hash"] != prev:
                raise Fault(f"entry {seq}: it or an earlier one was rewritten after the checkpoint of {due['at']}")
            due, last = next(checkpoints, None), due
        advance(len(line))
    if due:
        raise Fault(f"entry {seq + 1}: it is missing; the checkpoint of {due['at']} counts {due['seq']} entries")
    if (seq, prev, last) != (head["seq"], head["hash"], head["checkpoint"]):
        raise Fault(f"the entries or checkpoints do not end as was signed, at entry {head['seq']}")
    names = archive.namelist()
    if len(set(names)) < len(names) or acts != {name for name in names if name.startswith("acts/") and name[5:]}:
        raise Fault("the file holds a part twice, or an act that no entry approves")


def _check_act(archive: zipfile.ZipFile, seq: int, approval: dict[str, Any]) -> str:
    name = f"acts/{approval['version']}.json"
    content = json.loads(archive.read(name)) if name in archive.namelist() else None
    canonical = json.dumps(content, ensure_ascii=False, sort_keys=True, separators=(",", ":"))
    if sha256(canonical.encode()).hexdigest() != approval["fingerprint"]:
        raise Fault(f"entry {seq}: {name} is missing, or differs from what was approved here")
    return name


def verify(path: Path, key: str | None = None, advance: Callable[[int], None] = lambda size: None) -> str:
    """What a sound export holds, in words, or Fault."""
    try:
        with zipfile.ZipFile(path) as archive:
            pem, signed = archive.read("public-key.pem"), archive.read("head.json")
            found, head = key_fingerprint(pem), json.loads(signed)
            if head["format"] != FORMAT:
                raise Fault("the file is not an export that this version can read")
            if key is not None and "".join(key.replace(":", "").lower().split()) != found:
                raise Fault(f"it is signed with another key, {found}")
            if not is_signed(pem, signed, archive.read("head.sig")):
                raise Fault("head.json does not match its signature")
            _check_entries(archive, head, pem, advance)
    except OSError as error:
        raise Fault(f"cannot read {path}: {error.strerror}") from None
    except UNREADABLE as error:
        raise Fault(f"the file is damaged, or is not an export ({error})") from None
    last = head["checkpoint"]
    lines = [
        f"station {head['station']}: sound, entries: {head['seq']}, head: {head['hash']}, exported: {head['at']}",
        f"Last checkpoint: entry {last['seq']}, {last['at']}" if last else "There are NO checkpoints.",
        f"Signing key: {found}",
    ]
    if key is None:
        lines.append("The key was NOT checked, and a forger could use their own. Give the one you trust with --key.")
    return "\n".join(lines)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description="Verify an export of a station's journal.")
    parser.add_argument("file", type=Path)
    parser.add_argument("--key", metavar="FINGERPRINT", help="of the installation's signing key")
    options = parser.parse_args()
    try:
        print(verify(options.file, options.key))
    except Fault as fault:
        sys.exit(f"The check failed: {fault}")
