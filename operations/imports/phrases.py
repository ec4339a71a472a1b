"""The phrases that people put in a cell, in Russian and English, and what they say. None means "not this"."""

import re
from functools import cache

from operations.imports import vocabulary
from operations.imports.vocabulary import keys_of, word_key
from operations.rules.names import name_key

MOST_IN_A_RANGE = 200
LONGEST_PHRASE = 500
_SIGN = r"(?:№+|#|no\.|nos?\b\.?|n°|номер\b|number\b)"
_LEAD = r"(?:на|у|с|со|по|в|к|от|до|перед|за|on|at|of|to|from|with|the)"
_NUMBER = r"\d+[^\W\d]?(?![^\W\d])"
_NOUNS = {
    "tracks": r"пут(?:ь|и|ей|ём|ем|ях)|(?<!\d)п\.|tracks?|roads?|sidings?|trk\.?|rd(?:\.|\b)",
    "points": r"стрелочн\w+ перевод\w*|стрелк\w+|стрелок|стрел\.|стр\.?|перевод\w*|points?|"
    r"pts?(?:\.|\b)|turnouts?|switch",
    "signals": r"светофор\w*|св\.|сигнал\w?|signals?|sig\.",
    "crossings": r"(?:глухое )?пересечение|crossing|diamond",
    "keys": r"ключ\w?|key",
}
_NEGATION = r"\b(?:не|без|кроме|бывш\w*|ранее|или|not|no|non|never|former\w*|except|or)\b(?!\.)|\?"


def _has(pattern: str, text: str) -> bool:
    return bool(re.search(pattern, text, re.IGNORECASE))


def is_russian(text: str) -> bool:
    return _has("[а-яё]", text)


@cache
def _named(part: str) -> re.Pattern[str]:
    noun = rf"(?:{_NOUNS[part]})(?:(?<=\.)|(?![^\W\d]))"
    ordinal = r"(?:-?(?:[ыои]?й|о?го|о?му|о?м|а?я|st|nd|rd|th))?"
    return re.compile(
        rf"(?:{_LEAD} ){{0,2}}(?:{noun} ?{_SIGN}? ?(?P<after>.+)|{_SIGN}? ?(?P<number>\d+){ordinal} ?{noun}|"
        rf"{_SIGN}? ?(?P<before>\S+) {noun}|(?:(?<= ){_SIGN}?|{_SIGN}) ?(?P<alone>\d\S*))",
        re.IGNORECASE,
    )


def bare_name(part: str | None, text: str) -> str:
    """ "5" of "5 путь" or "on track No. 5". "Main road" and "Путь отстоя" are whole names."""
    if part in _NOUNS and len(text) < 100 and (found := _named(part).fullmatch(text)):
        name = next(filter(None, found.groups())).strip('«»“”" ')
        if _has(r"\d", name) or (0 < len(name) <= 4 and name.isupper()):
            return name
    return text


def several_names(part: str, text: str) -> list[str]:
    """The elements that "1/3", "1, 3" or "5–8" may stand for. Between points a dash parts; elsewhere it is a range."""
    text = re.sub(_SIGN, "", bare_name(part, text), flags=re.IGNORECASE).strip()
    if part != "points" and (run := re.fullmatch(r"([^\W\d]{0,3})(\d{1,4}) ?(?:[-–—…]|\.\.+) ?\1?(\d{1,4})", text)):
        numbers = range(int(run[2]), int(run[3]) + 1)
        return [f"{run[1]}{number}" for number in numbers] if 1 < len(numbers) <= MOST_IN_A_RANGE else []
    marks = r"[,;/\\&+–—-]" if part == "points" else "[,;&]"
    names = re.split(rf" ?{marks} ?| и | and | ", text)
    fit = all(re.fullmatch(r"[^\W\d]{0,2}\d+[^\W\d]?", name) for name in names)
    return names if fit and len(set(map(name_key, names))) == len(names) > 1 else []


def named_in(part: str, text: str) -> list[str]:
    """The elements that a sentence names: "стрелки 15, 17 и 19", "tracks 5–8"."""
    one = rf"{_SIGN}? ?{_NUMBER}"
    names: list[str] = []
    for found in re.finditer(rf"\b(?:{_NOUNS[part]}) ?({one}(?:(?: ?[,/–—-] ?| и | and ){one})*)", text, re.IGNORECASE):
        for piece in re.split(",| и | and ", re.sub(_SIGN, "", found[1], flags=re.IGNORECASE)):
            names += several_names(part, piece.strip()) or [piece.strip()]
    return names


def track_in(text: str) -> str | None:
    """The one track that a sentence names: "в конце 5 пути", "on connecting road C1"."""
    noun, name = _NOUNS["tracks"], rf"[^\W\d]{{0,3}}{_NUMBER}"
    after = re.findall(rf"\b(?:{noun}) ?{_SIGN}? ?({name})(?! ?(?:[,/–-]|и|and) ?\d)", text, re.IGNORECASE)
    before = re.findall(rf"\b({name})(?:-[а-я]{{1,3}})? (?:{noun})", text, re.IGNORECASE)
    return str(found[0]) if len(found := after or before) == 1 else None


def by_stem(field: str, text: str) -> str | None:
    """A choice in any case or gender. Words that point two ways, or that deny, are left for a question."""
    if _has(rf"{_NEGATION}|\b(?:к|to)\b", text):
        return None
    for stems in vocabulary.STEMS.get(field, ()):
        if found := [value for value, pattern in stems.items() if _has(rf"\b(?:{pattern})", text.replace("ё", "е"))]:
            return found[0] if len(found) == 1 else None
    return None


def plain_titles(title: str) -> list[str]:
    """A job title without its grade. A deputy or an assistant keeps those words, and so gets no role unasked."""
    grade = (
        r"\b(?:старш\w+|ст\.|ведущ\w+|сменн\w+|подменн\w+|senior|snr\.?|relief|shift|lead) ?|"
        r",? ?\b(?:\d|[IV]+)(?:-?[а-я]{1,2})? ?(?:класса?|кл\.?|разряда?|разр\.?|категории|группы)(?!\w)|"
        r",? ?\b(?:(?:grade|class) (?:\d|[IV]+)|\d(?:st|nd|rd|th) (?:grade|class))\b| метрополитена\b"
    )
    plain = re.sub(grade, "", title, flags=re.IGNORECASE)
    plain = re.sub(r"\bдеж(?:\.|урная)\s*", "дежурный ", plain, flags=re.IGNORECASE)
    # Only an abbreviation in brackets says nothing new: "(стажёр)" does.
    return [plain, re.sub(r"\([A-ZА-Я]{2,5}\)", "", plain)]


def frog_number(text: str) -> str | None:
    found = re.findall(
        r"(?<![\w.,/])[мm]?([12]) ?(?:[/:\\⁄]|к|in) ?(\d\d?(?:[.,]\d\d?)?)(?![\d/:]|[.,]\d)", text.lower()
    )
    if len(found) == 1:
        return f"{found[0][0]}/{found[0][1].replace(',', '.')}"
    alone = re.fullmatch(rf"{_SIGN}? ?([3-9]|[1-6]\d)", text, re.IGNORECASE)
    return f"1/{alone[1]}" if alone else None


def partner_in(note: str, own: str) -> str | None:
    """The other point of "спаренная с № 3", "paired with points 3" or "съезд 1/3"."""
    paired = r"спар\w*\.?|сблокир\w+|парн\w+|в паре|пара|paired|pair|coupled|ganged|twinned|"
    paired += r"(?:перевод\w+|работа\w+) (?:вместе|совместно|одновременно)|(?:work|move)\w* (?:together )?(?=with)"
    for clause in re.split(r";|, (?=\D)", note[:LONGEST_PHRASE]):
        if _has(_NEGATION, re.sub(r"no\.? ?(?=\d)", "", clause, flags=re.IGNORECASE)):
            continue
        filler = rf"(?:[ :]*(?:{_LEAD}\b|{_NOUNS['points']}|{_SIGN})){{0,5}}[ :]*"
        second = rf" ?(?:[/–—-]|и|and) ?({_NUMBER})"
        ways = (
            rf"\b(?:{paired}){filler}({_NUMBER})(?:{second})?(?! ?(?:пут|track|road))",
            rf"\b(?:съезд\w*|crossover){filler}({_NUMBER}){second}(?! ?(?:пут|track|road))",
            rf"\b({_NUMBER}){second}[ —–-]*(?:are )?(?:спар|paired|coupled)",
        )
        found = next(filter(None, (re.search(way, clause, re.IGNORECASE) for way in ways)), None)
        others = [name for name in found.groups() if name and name_key(name) != name_key(own)] if found else []
        if len(others) == 1:
            return str(others[0])
    return None


def post_kind(text: str) -> str | None:
    """The kind of post that these words name, or that this officer holds."""
    return by_stem("post", text)


def post_number(text: str) -> str | None:
    found = re.search(rf"(?:пост\w*|\bсп|\bэц|post|box)[ -]*{_SIGN}? ?({_NUMBER})", text, re.IGNORECASE)
    return found[1] if found else None


def is_place(text: str) -> bool:
    """As against a key's number."""
    people = {key for words in vocabulary.VALUES["roles"].values() for key in keys_of(words)}
    worded = _has(rf"^(?:{_LEAD}|при|in|kept|held) \D|\b(?:пост|box|шкаф|сейф|ящик|щит|safe|desk)\b", text)
    return worded or word_key(text) in people or bool(post_kind(text) or re.search("[a-zа-яё]{4}|[^\\W\\d]{6}", text))


def key_and_place(text: str) -> tuple[str | None, str | None]:
    """Of "21", "у ДСЦП", "№ 21, у ДСЦП" or "in the box (key 21)"."""
    if not is_place(name := bare_name("keys", text)):
        return name, None
    number = r"[^\W\d]{0,2}-?\d+[^\W\d]?"
    if first := re.fullmatch(rf"{_SIGN}? ?({number})(?: ?[,;:–—-] ?| ?\(| )(\D.*?)\)?", name, re.IGNORECASE):
        return first[1], first[2]
    if last := re.fullmatch(rf"(.+?)[ ,;(]+(?:{_NOUNS['keys']}) ?{_SIGN}? ?({number})\)?", text, re.IGNORECASE):
        return last[2], last[1]
    return None, text


def leads_somewhere(text: str) -> bool:
    """A normal position given by where it leads: "на 3 путь", "to the safety siding"."""
    place = r"пут[ьи]|\bп\.|тупик|депо|парк|лини|ветв|вытяжк|стрелк|стр\.|track|road|siding|line|depot|neck|shunt|spur|"
    return _has(place + r"yard|\bmain\b|^(?:на|в сторону|to|towards?|for) \S*\d", text) and not _has(_NEGATION, text)


def extent_of(start: str, finish: str, heading: str) -> str:
    """One phrase from the columns "from" and "to". A bare number there is a point's."""
    russian = is_russian(start + finish + heading)
    said = []
    for lead, text in zip(("от", "до") if russian else ("from", "to"), (start, finish), strict=True):
        words = re.sub(r"^(?:от|до|from|to) ", "", text, flags=re.IGNORECASE)
        if re.fullmatch(rf"{_SIGN}? ?{_NUMBER}", words, re.IGNORECASE):
            words = f"{'стр.' if russian else 'point'} {words}"
        words = " ".join(vocabulary.GENITIVES.get(word.lower(), word) for word in words.split())
        said += [f"{lead} {words}"] if words else []
    return " ".join(said)
