"""Parsed acts, cached by fingerprint: the same fingerprint is the same content for ever."""

import hashlib
import json
from functools import lru_cache

from operations.acts.models import ActVersion, Status
from operations.rules.act import Act
from operations.rules.act.layout import Layout
from operations.rules.act.stored import readable


def fingerprint_of(content: object) -> str:
    canonical = json.dumps(content, ensure_ascii=False, sort_keys=True, separators=(",", ":"))
    return hashlib.sha256(canonical.encode()).hexdigest()


@lru_cache(maxsize=256)
def layout_of(fingerprint: str) -> Layout:
    for source in ActVersion.objects.filter(fingerprint=fingerprint).values_list("source", flat=True).iterator(1):
        # A draft's row can be written to, so no row is taken at its word.
        if fingerprint_of(content := json.loads(source)) == fingerprint:
            return Layout(Act.model_validate(readable(content)))
    raise ActVersion.DoesNotExist(f"No stored act has the fingerprint {fingerprint}")


def layout_of_version(act: ActVersion) -> Layout:
    """Drafts have a small cache of their own, so that a chief's edits never push out the layouts in force."""
    return _draft_layout(act.source) if act.status == Status.DRAFT else layout_of(act.fingerprint)


@lru_cache(maxsize=8)
def _draft_layout(source: str) -> Layout:
    return Layout(Act.model_validate(readable(json.loads(source))))
