"""Names compare by meaning: `4А`, `4a` and `№ 04 А` are one track."""

import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache

_LOOK_ALIKES = str.maketrans("ABCEHIKMOPTXY‐‑‒–—−", "АВСЕНІКМОРТХУ------")
_IGNORED = re.compile(r"[\s#\u00ad\u200b-\u200f\u2060\ufeff]")
_LEADING_ZEROS = re.compile(r"(?<![\d.,])0+(?=\d)")


@lru_cache(maxsize=65536)
def name_key(name: str) -> str:
    """What is left of a name once everything that makes no difference is gone."""
    # "№" goes first, because normalising would spell it "No".
    plain = unicodedata.normalize("NFKC", name.replace("№", "")).upper()
    return _LEADING_ZEROS.sub("", _IGNORED.sub("", plain)).translate(_LOOK_ALIKES)


def same_name(one: str, other: str) -> bool:
    return name_key(one) == name_key(other)


def natural_order(name: str) -> list[tuple[int, int, str]]:
    """A sort key that puts track 2 before track 10."""
    parts = re.findall(r"(\d+)|(\D+)", name_key(name))
    return [(0, int(digits), "") if digits else (1, 0, letters) for digits, letters in parts]


class Names:
    """Finds the act's own spelling of a name. Of names that compare equal, the first counts."""

    def __init__(self, names: Iterable[str]) -> None:
        self._spellings: dict[str, str] = {}
        for name in names:
            self._spellings.setdefault(name_key(name), name)

    def find(self, name: str | None) -> str | None:
        return None if name is None else self._spellings.get(name_key(name))
