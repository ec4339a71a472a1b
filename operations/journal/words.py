"""Words as the search sees them. Case is folded here, because the database's locale cannot be relied on."""

import re
import unicodedata

LONGEST_WORD = 40

_WORD = re.compile(r"[^\W_]+")


def folded(text: str) -> str:
    return unicodedata.normalize("NFC", text).casefold().replace("ё", "е")


def words_of(text: str) -> set[str]:
    return {word[:LONGEST_WORD] for word in _WORD.findall(folded(text))}


def is_beginning(word: str) -> bool:
    """A number or a lone letter is a name, and is matched whole: point 1 is not point 12."""
    return len(word) > 1 and not word[0].isdigit()


def has_words(text: str, wanted: set[str]) -> bool:
    plain = folded(text)
    if not all(word in plain for word in wanted):
        return False
    found = words_of(text)
    return all(any(one.startswith(word) for one in found) if is_beginning(word) else word in found for word in wanted)
