"""The installation's Ed25519 key, which signs checkpoints and exports."""

from contextlib import suppress
from pathlib import Path

from cryptography.exceptions import UnsupportedAlgorithm
from cryptography.hazmat.primitives import serialization
from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey
from django.conf import settings

from operations.evidence.files import whole_file
from operations.evidence.standalone import key_fingerprint
from operations.journal.chain import Broken

KEY_FILE = "signing-key.pem"


def key_path() -> Path:
    return Path(settings.DATA_DIR) / KEY_FILE


def stored_key() -> Ed25519PrivateKey:
    try:
        key = serialization.load_pem_private_key(key_path().read_bytes(), password=None)
    except FileNotFoundError:
        raise Broken(None, f"there are checkpoints, but their key, {key_path()}, is missing") from None
    except (ValueError, TypeError, UnsupportedAlgorithm):
        key = None
    if not isinstance(key, Ed25519PrivateKey):
        raise Broken(None, f"{key_path()} does not hold an Ed25519 key")
    return key


def signing_key() -> Ed25519PrivateKey:
    """Made on first use, and never in the place of a lost one: a new key would disown every checkpoint."""
    if not key_path().exists() and not any(Path(settings.CHECKPOINT_DIR).glob("*.jsonl")):
        key_path().parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        # Of two workers that both make one, the first wins.
        with suppress(FileExistsError), whole_file(key_path(), replace=False) as file:
            file.write(private_pem(Ed25519PrivateKey.generate()))
    return stored_key()


def private_pem(key: Ed25519PrivateKey) -> bytes:
    return key.private_bytes(
        serialization.Encoding.PEM, serialization.PrivateFormat.PKCS8, serialization.NoEncryption()
    )


def public_pem(key: Ed25519PrivateKey) -> bytes:
    return key.public_key().public_bytes(serialization.Encoding.PEM, serialization.PublicFormat.SubjectPublicKeyInfo)


def fingerprint(key: Ed25519PrivateKey) -> str:
    return key_fingerprint(public_pem(key))
