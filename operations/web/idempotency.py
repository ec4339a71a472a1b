"""The Idempotency-Key header: a command is carried out once, however often it is sent."""

import hashlib
import json
import os
from collections.abc import Callable
from datetime import timedelta
from typing import cast

from cryptography.exceptions import InvalidTag
from cryptography.hazmat.primitives.ciphers.aead import AESGCM
from django.conf import settings
from django.db import connection, transaction
from django.http import HttpResponse
from django.utils import timezone
from django.utils.crypto import salted_hmac
from rest_framework.request import Request

from operations.rules.errors import Malformed
from operations.rules.text import Text
from operations.web.models import KeptAnswer
from operations.web.problems import Problem

HEADER = "Idempotency-Key"
MAX_KEY_LENGTH = 255
KEPT_FOR = timedelta(hours=24)
NONCE_BYTES = 12

# A second insert of the same key waits here until the first one's transaction ends.
CLAIM = """
    INSERT INTO web_keptanswer (staff_id, key_digest, sealed, created_at) VALUES (%s, %s, '', %s)
    ON CONFLICT (staff_id, key_digest) DO NOTHING RETURNING id
"""


def answer_once(request: Request, key: str, command: Callable[[], HttpResponse]) -> HttpResponse:
    """Run the command and keep its answer in one transaction, or give the answer kept before."""
    if not 0 < len(key) <= MAX_KEY_LENGTH:
        message = Text("The key must have 1 to {limit} characters.", limit=MAX_KEY_LENGTH)
        raise Malformed({HEADER: message})
    fingerprint = _fingerprint(request)
    digest = hashlib.sha256(key.encode()).hexdigest()
    kept = KeptAnswer.objects.filter(staff_id=cast(int, request.user.pk), key_digest=digest)
    with transaction.atomic():
        # A loop, because the sweep may take an old answer between the claim and the read.
        while not _claim(request, digest):
            if earlier := kept.first():
                return _unseal(bytes(earlier.sealed), key, fingerprint)
        response = command()
        if response.status_code < 300 or response.status_code == 409:
            kept.update(sealed=_seal(response, key, fingerprint))
        else:
            kept.delete()
        return response


def forget_old_answers() -> int:
    """Delete answers older than KEPT_FOR, and say how many."""
    deleted, _ = KeptAnswer.objects.filter(created_at__lt=timezone.now() - KEPT_FOR).delete()
    return deleted


def _claim(request: Request, digest: str) -> bool:
    with connection.cursor() as cursor:
        cursor.execute(CLAIM, [request.user.pk, digest, timezone.now()])
        return cursor.fetchone() is not None


def _fingerprint(request: Request) -> bytes:
    """The same for the same path and JSON value, however the JSON is spaced and ordered."""
    canonical = json.dumps([request.get_full_path(), request.data], sort_keys=True)
    return hashlib.sha256(canonical.encode()).digest()


def _cipher(key: str, secret: str | bytes) -> AESGCM:
    # An answer may hold a new token. The database has neither half of what opens it.
    return AESGCM(salted_hmac("kept answer", key, secret=secret, algorithm="sha256").digest())


def _seal(response: HttpResponse, key: str, fingerprint: bytes) -> bytes:
    head = json.dumps([response.status_code, dict(response.headers)]).encode()
    nonce = os.urandom(NONCE_BYTES)
    cipher = _cipher(key, settings.SECRET_KEY)
    return nonce + cipher.encrypt(nonce, head + b"\n" + response.content, fingerprint)


def _unseal(sealed: bytes, key: str, fingerprint: bytes) -> HttpResponse:
    """The fingerprint is the cipher's associated data: another request cannot open the answer."""
    nonce, ciphertext = sealed[:NONCE_BYTES], sealed[NONCE_BYTES:]
    for secret in (settings.SECRET_KEY, *settings.SECRET_KEY_FALLBACKS):
        try:
            head, _, body = _cipher(key, secret).decrypt(nonce, ciphertext, fingerprint).partition(b"\n")
        except InvalidTag:
            continue
        status, headers = json.loads(head)
        return HttpResponse(body, status=status, headers=headers | {"Idempotent-Replayed": "true"})
    raise Problem(422, Text("This Idempotency-Key was already used for another request."))
