"""How wide words are in the book face, and hyphenating those that no line could hold."""

import re
from collections.abc import Iterator
from functools import lru_cache

# Libertinus Serif's letters by their width in ems, rounded up. A test holds these against the typesetter.
_WIDTHS = {
    False: {
        0.28: " \N{NO-BREAK SPACE}',.:;|ijl{}",
        0.36: '!()I\\ft"-/J[]',
        0.44: "*`rs?czгзс",
        0.48: "#$0123456789ae~аветьэё",
        0.52: "FS^_bdgkopqvxyГбкорухя",
        0.56: "+<=>ELPhnuЕЗРЬдлчЁ«»–−",
        0.60: "BRYБВТУЯийнпцъ",
        0.68: "%KTZКЛЭCUVXДПСФХЦЧмф",
        0.76: "&ADGNOQАИЙОжHwНЪыю—",
        0.88: "mЫMМшщ",
        1.16: "→",
    },
    True: {
        0.28: " \N{NO-BREAK SPACE}'|!,.:;",
        0.36: "()/\\j{}-ilt",
        0.44: '"IJ[]`f*?rsз',
        0.52: "cz~гсэ#$0123456789<>S^_aeаетьё",
        0.56: "+=FbgovyГбвдоу«»–−",
        0.60: "LdpquxЗклрхя",
        0.64: "%EPYZhknЕРЬЭийнпцчъЁ",
        0.72: "BTБВДТУмCRVXКЛСХЯ",
        0.80: "&ADGKNOQUАОФЧ—wПЦжф",
        0.92: "HИЙНюЪыMmМ‰",
    },
}
_EMS = {bold: {one: ems for ems, some in table.items() for one in some} for bold, table in _WIDTHS.items()}
_ANY_OTHER = {False: 1.0, True: 1.2}

WORD = re.compile(r"[^ \n]+")
_CONTROLS = re.compile(r"[\x00-\x09\x0b-\x1f\x7f-\x9f\u200b\ud800-\udfff]")
_VOWEL, _CONSONANT = "[аеёиоуыэюяaeiouy]", "[бвгджзклмнпрстфхцчшщb-df-hj-np-tv-xz]"
# After a hyphen, or before a consonant that opens a syllable.
_SYLLABLE = re.compile(rf"(?<=-)|(?<=\w\w)(?={_CONSONANT}{_VOWEL})", re.IGNORECASE)


def plain(text: str) -> str:
    lines = "\n".join(text.splitlines()).replace("\N{SOFT HYPHEN}", "")
    return _CONTROLS.sub(" ", lines).replace("№ ", "№\N{NO-BREAK SPACE}")


@lru_cache(maxsize=8192)
def ems(word: str, bold: bool = False) -> float:
    """Never less than it takes on paper."""
    known, other = _EMS[bold], _ANY_OTHER[bold]
    return sum(known.get(letter, other) for letter in word)


def hyphenated(text: str, room: float, bold: bool = False) -> str:
    """`room` is a line's width in ems. A word that fits is left whole, and any other is cut with hyphens."""
    return WORD.sub(lambda word: "\n".join(_lines(word[0], room, bold)), text)


def _lines(word: str, room: float, bold: bool) -> Iterator[str]:
    while (fit := _letters_that_fit(word, room, bold)) < len(word) > 1:
        most = max(1, _letters_that_fit(word, room - ems("-", bold), bold))
        cuts = [found.start() for found in _SYLLABLE.finditer(word[: fit + 2]) if most / 2 < found.start() <= most]
        cut = next((at for at in reversed(cuts) if word[at - 1] == "-"), cuts[-1] if cuts else most)
        yield word[:cut].removesuffix("-") + "-"
        word = word[cut:]
    yield word


def _letters_that_fit(word: str, room: float, bold: bool) -> int:
    for count, letter in enumerate(word):
        room -= _EMS[bold].get(letter, _ANY_OTHER[bold])
        if room < 0:
            return count
    return len(word)
