"""Finding a text file's encoding. General detectors need more text than a short list has."""

import codecs
import re
from collections.abc import Callable

from operations.imports import limits
from operations.rules.text import Text

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
# Of two that fit equally, the earlier is taken.
_CODE_PAGES = ("windows-1251", "cp866", "koi8-r", "windows-1252", "mac-cyrillic", "iso-8859-5")
_COMMONEST_FIRST = "оаеинтсрлвкпмудяыьзбгчйхжшюцщэфъё"
_SAMPLE = 50_000


def decode(data: bytes, is_heading: Callable[[str], bool]) -> tuple[str, Text | None]:
    """The text, and a warning where its encoding is a guess."""
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), None) or _unmarked_utf16(data)
    try:
        return data.decode(encoding or "utf-8"), None
    except UnicodeDecodeError as error:
        if encoding or re.search(rb"(?:[\xd0\xd1][\x80-\xbf]){3}", data):
            line = data.count(b"\n", 0, error.start) + 1
            message = Text("Line {line} is cut short or is in another encoding. Save the file as UTF-8.", line=line)
            raise limits.unreadable(message) from None
    sample = b"\n".join(line for line in data.splitlines() if not line.isascii())[:_SAMPLE]
    encoding = max(_CODE_PAGES, key=lambda name: _likelihood(sample.decode(name, "replace")))
    text = data.decode(encoding, "replace")
    if any(map(is_heading, re.findall("[а-яА-Я]{4,}", text[:_SAMPLE]))):
        return text, None
    example = re.search(r"\w{0,20}[^\x00-\x7f]\w{0,20}", text)
    return text, Text(
        "The file does not name its encoding and is read as {encoding}. If “{example}” is wrong, save it as UTF-8.",
        encoding=encoding,
        example=example[0] if example else "",
    )


def _unmarked_utf16(data: bytes) -> str | None:
    """The high bytes of Latin and Cyrillic letters are 0 and 4."""
    for encoding, high in (("utf-16-le", data[1:400:2]), ("utf-16-be", data[0:400:2])):
        if high.count(0) + high.count(4) > 0.8 * len(high):
            return encoding
    return None


def _likelihood(text: str) -> float:
    score = -3.0 * len(re.findall(r"[^\w\s\x00-\x7f№«»—–‰°“”’]", text))
    score += 1.5 * len(re.findall("№|(?<![^\\W\\d])[—–](?![^\\W\\d])", text))
    for word in re.findall(r"[^\W\d_]+", text):
        if word.isascii():
            continue
        if re.fullmatch("[а-яёА-ЯЁ]+", word):
            common = sum(1.5 - _COMMONEST_FIRST.index(letter) / 20 for letter in word.lower())
            tidy = word.islower() or word.istitle() or word.isupper()
            # Letters in the names of points and keys are mostly capitals.
            score += common + (0.5 if len(word) < 3 and word.isupper() else 0) if tidy else -len(word)
        else:
            latin = sum(letter.isascii() for letter in word)
            score += 1 if 2 * latin >= len(word) and not re.search("[\u0400-\u04ff]", word) else -len(word)
    return score
