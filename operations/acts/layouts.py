"""Parsed acts, cached by fingerprint: the same fingerprint is the same content for ever."""

import hashlib
import json
from functools import lru_cache

from operations.acts.models import ActVersion
from operations.rules.act import Act
from operations.rules.layout import Layout


def fingerprint_of(content: object) -> str:
    canonical = json.dumps(content, ensure_ascii=False, sort_keys=True, separators=(",", ":"))
    return hashlib.sha256(canonical.encode()).hexdigest()


@lru_cache(maxsize=256)
def layout_of(fingerprint: str) -> Layout:
    source = ActVersion.objects.filter(fingerprint=fingerprint).values_list("source", flat=True)[:1].get()
    return Layout(Act.model_validate(json.loads(source)))
