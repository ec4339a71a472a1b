"""Finds a station's name in the words that spell it: «четыре а», «эс вэ», "dee one", "one dash two"."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import product

from operations.console.dictation.words import DASH, Word
from operations.rules.names import name_key

# How a letter is written or called, and the letters of either alphabet that this may mean.
_CALLED = """
    а,эй,a,ay:А б,бэ,бе:БB би,b,bee:BБ в,вэ,ве:ВV ви,v,vee:VВ г,гэ,ге,g,gee,джи:ГG д,дэ,де,ди,d,dee:ДD е,e:Е ж,жэ:Ж
    з,зэ,z,zed,zee,зет:ЗZ и:И i,ай:I к,ка,кэ,k,kay:К л,эл,эль,l,el:ЛL м,эм,m,em:М н,эн,n,en:НN о,o:О п,пэ,пе:П
    пи,p,pee:PП р,эр:Р r,ar:RР с,эс,s,ess:СS c,cee,си:C т,тэ,те,t,tee:Т у,u:УU ф,эф,f,ef:ФF х,ха,икс,x,ex:Х ц,цэ:ЦC
    ч,че:Ч ш,ша:Ш щ,ща:Щ э:Э ю:Ю я:Я h,aitch,аш,эйч:H j,jay:J q:Q w,дубльвэ:W y:Y alpha,alfa:A bravo:BБ charlie:C
    delta:DД echo:E hotel:H papa:PП
"""
_LETTERS = {
    called: tuple(row.partition(":")[2]) for row in _CALLED.split() for called in row.partition(":")[0].split(",")
}
_HYPHENS = {DASH, "тире", "дефис", "dash", "hyphen"}
_MAIN = re.compile(r"главн\w+|main")
_ROMAN = {"1": "I", "2": "II", "3": "III", "4": "IV", "5": "V", "6": "VI"}
_LONGEST_INITIALS = 3


def _key(name: str) -> str:
    """A hyphen counts only between two numbers, where "1-2" is not "12"."""
    return re.sub(r"(?<!\d)-|-(?!\d)", "", name_key(name.upper().replace("Ё", "Е")).replace("_", "-"))


class Spellings:
    """The names of one sort of thing."""

    def __init__(self, names: Iterable[str] = ()) -> None:
        self._names: dict[str, set[str]] = {}
        self._written: dict[str, str] = {}
        for name in names:
            self._names.setdefault(_key(name), set()).add(name)
            self._written[name.lower()] = name
        # Where all begin alike, as У1 to У6 do, the number alone says which.
        prefixes = {re.sub(r"\d+$", "", key) for key in self._names}
        self._prefix = prefixes.pop() if len(prefixes) == 1 else ""

    def meant_by(self, words: Sequence[Word]) -> set[str] | None:
        """None if the words are no name at all. Empty if they might be one, but not one of these."""
        if written := self._written.get(" ".join(word.text for word in words)):
            return {written}
        first = words[0]
        if len(words) == 2 and first.number and _MAIN.fullmatch(words[1].text):
            return self._find([_ROMAN.get(first.text, "")]) or self._find([first.text])
        if len(words) == 1 and first.number:
            return self._find([first.text, self._prefix + first.text, _ROMAN.get(first.text, "")])
        if {first.text, words[-1].text} & _HYPHENS:
            return None
        parts = [_readings(word, before) for before, word in zip([Word(""), *words], words, strict=False)]
        found = self._find("".join(spelling) for spelling in product(*parts))
        like_a_name = all(word.text in _LETTERS or re.search(r"\d", word.text) for word in words)
        return found if found or like_a_name else None

    def _find(self, spellings: Iterable[str]) -> set[str]:
        return {name for spelling in spellings for name in self._names.get(_key(spelling), ())}


def _readings(word: Word, before: Word) -> tuple[str, ...]:
    if word.text in _HYPHENS:
        return ("-",)
    if word.number and before.number:
        if before.ordinal or word.ordinal:
            return ()
        digit_by_digit = word.spelled and before.spelled
        return (f"-{word.text}", word.text) if digit_by_digit else (f"-{word.text}",)
    if letters := _LETTERS.get(word.text):
        return letters
    # Initials that were typed on the other alphabet's keyboard, such as "д1" for D1.
    if (typed := re.fullmatch(r"(\d*)-?(\D+?)-?(\d*)", word.text)) and len(typed[2]) <= _LONGEST_INITIALS:
        before_them, initials, after = typed.groups()
        sounds = [_LETTERS[initials]] if initials in _LETTERS else [_LETTERS.get(one, (one,)) for one in initials]
        return (word.text, *(before_them + "".join(letters) + after for letters in product(*sounds)))[:9]
    return (word.text,)


@dataclass(frozen=True, slots=True)
class StationNames:
    """All that a reader knows besides the line. It comes from the act, so it is the same whatever has been ordered."""

    tracks: Spellings
    points: Spellings
    sections: Spellings
    shoes: Spellings
