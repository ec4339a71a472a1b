"""One cell as the value of one field. Whatever could be read in two ways raises Invalid."""

import re
import unicodedata
from contextlib import suppress
from functools import cache
from typing import Any, Literal

from operations.imports import phrases, vocabulary
from operations.imports.schemas import spellings
from operations.imports.tables import grid
from operations.imports.tables.grid import Cell
from operations.imports.vocabulary import keys_of, word_key
from operations.rules.act import LEGS, Port
from operations.rules.act.parts import Item
from operations.rules.shapes import Invalid
from operations.rules.text import Joined, Text
from operations.rules.words import LEG_NAMES

MINUS = "−"
CHOICES_PARTED_BY = r"[;/]|,(?! ?\d)| и | или | and | or "
_NUMBERED = ("points", "tracks", "signals", "crossings")
_DASHES = "-‐‑‒–—―−"
_MONTH = (
    r"(?:янв|фев|мар|апр|ма[йя]|июн|июл|авг|сен|окт|ноя|дек|jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)"
    r"(?:[тр]|[аяь]|(?:ар|рал|ел|тябр|ябр|бр|абр)[ья]|[у]?ст?а?|та|t|e|y|ch|il|r?uary|ust|t?ember|ober)?\.?"
)
_DATE = re.compile(
    rf"\d\d?[-./ ]{_MONTH}(?:[-./ ]\d{{2,4}})?|{_MONTH}[-./ ]\d{{1,4}}|\d{{4}}([-./])\d\d?\1\d\d?(?:[ T].*)?|"
    r"\d\d?([-./])\d\d?\2(?:19|20)\d\d(?: .*)?|\d\d\.\d\d\.\d\d|0\d\.[01]\d|\d\d?/\d\d?/[2-9]\d",
    re.IGNORECASE,
)
_ERROR = re.compile(r"#(?:N/A|Н/Д|[A-ZА-Я/0]+[!?]|#+)|Err:\d+")
_GARBLED = re.compile(r"\ufffd|\?\?\?|[ÐÑ][\x80-\xbf‘-›Œ-ƒ]|Р[Ђ-Џђ-џ‘’]")
_LISTED = re.compile(r"\d+[^\W\d]?(?:(?:(?:[,;]? | и | and )\d+[^\W\d]?)+|(?:,\d+[^\W\d]?){2,})")
SEVERAL = Text("The cell names several elements. Give each its own row.")
_SEVERAL_AS_NUMBER = Text(
    "The spreadsheet has turned this into a fraction, as it does with 1,3. "
    "Give each point its own row, or format the column as text."
)
_YES, _NO, _NOTHING = keys_of(vocabulary.YES), keys_of(vocabulary.NO), keys_of(vocabulary.NOTHING)
_DITTO = keys_of(vocabulary.DITTO)
_PORT = re.compile(
    r"(?:(?P<point>points?|стрелк[аи]|стр\.?)|(?P<joint>joint|(?:изо)?стык)|crossing|(?:глухое )?пересечение)"
    r"(?:(?<=\.)|(?![^\W\d]))[ :]*(?:№ ?)?(?P<rest>.+)",
    re.IGNORECASE,
)


def tidy(text: str) -> str:
    """On one line, without what cannot be seen."""
    return " ".join(
        re.sub("[\u00ad\u200b-\u200f\u202a-\u202e\u2060\ufeff]", "", unicodedata.normalize("NFC", text)).split()
    )


def is_dash(text: str) -> bool:
    return bool(text) and not text.strip(_DASHES)


def is_ditto(text: str) -> bool:
    marks = text.strip(_DASHES + " ")
    return marks in ('"', "''", "//", "〃", "»", "«", "„", "“", "”", "″", ",,") or word_key(text) in _DITTO


def is_date(text: str) -> bool:
    return bool(_DATE.fullmatch(text))


def says(text: str, what: Literal["yes", "no", "nothing"]) -> bool:
    return word_key(text) in {"yes": _YES, "no": _NO, "nothing": _NOTHING}[what]


def is_signed(item: Item) -> bool:
    return "minus" in (item.choices or ())


def read_value(part: str, item: Item, cell: Cell) -> Any:
    """None for a cell that is blank, or that says there is nothing. `part` names the list."""
    if cell.fault:
        raise Invalid(cell.fault)
    text = _bare_sign(tidy(cell.text)) if is_signed(item) else tidy(cell.text)
    if is_signed(item) and text == MINUS:
        return "minus"
    if not text or is_dash(text):
        return None
    if _ERROR.fullmatch(text):
        raise Invalid(grid.ERROR)
    if _GARBLED.search(text):
        raise Invalid(Text("Letters were lost when the file was saved. Save it as XLSX or in UTF-8."))
    if item.form in ("line", "prose"):
        return re.sub("\r\n?|[\x0b\x0c]", "\n", cell.text.replace("\x00", "")).strip() if item.form == "prose" else text
    if _DATE.fullmatch(text):
        raise Invalid(grid.DATE)
    text = text.removeprefix("'")
    match item.form:
        case "flag":
            return _flag(item, text)
        case "choice" if word_key(text) in _choices(part, item):
            return _choice(part, item, text)
        case _ if item.form != "name" and word_key(text) in _NOTHING:
            return None
        case "choice":
            return _choice(part, item, text)
        case "choices":
            # A narrow column breaks one title over lines.
            with suppress(Invalid):
                return [_choice(part, item, text)]
            return list(dict.fromkeys(_choice(part, item, word) for word in pieces_of(cell, CHOICES_PARTED_BY)))
        case "references":
            return _names(item.refers_to, cell)
        case "number" | "whole":
            return _quantity(item, text, cell.number)
        case "port":
            return _port(text)
    if (item.refers_to or part) == "points" and (
        re.fullmatch(r"\d+,\d*[1-9]\d*", text) or (cell.number is not None and not cell.number.is_integer())
    ):
        raise Invalid(SEVERAL if cell.number is None else _SEVERAL_AS_NUMBER)
    return _name(item.refers_to or part, text)


def _bare_sign(text: str) -> str:
    """A dash in brackets or quotes is a sign, and never stands for nothing."""
    if re.fullmatch(rf"(?:минус|minus)? ?[(«“\"] ?[{_DASHES}] ?[)»”\"]", text, re.IGNORECASE):
        return MINUS
    return "+" if re.fullmatch(r"(?:плюс|plus) ?\(\+\)", text, re.IGNORECASE) else text


def pieces_of(cell: Cell, separators: str) -> list[str]:
    lines = cell.text if "\n" in cell.text else tidy(cell.text).removeprefix("'")
    return [word for piece in re.split(f"{separators}|\n", lines) if (word := tidy(piece))]


def _names(part: str | None, cell: Cell) -> list[str]:
    if cell.number is not None and not cell.number.is_integer():
        raise Invalid(Text("The spreadsheet has turned this list into a fraction. Format the column as text."))
    pieces = pieces_of(cell, "[,;]| и | and ")
    return [_name(part, name) for one in pieces for name in (one.split() if _LISTED.fullmatch(one) else [one])]


def _name(part: str | None, text: str) -> str:
    if "?" in text:
        raise Invalid(Text("Letters were lost when the file was saved. Save it as XLSX or in UTF-8."))
    if text.startswith("="):
        raise Invalid(grid.UNCALCULATED)
    if re.search(rf"[{grid.RAISED_DIGITS}]|\d\*+\)?$", text):
        raise Invalid(grid.FOOTNOTE)
    # Names ignore spaces, so "1 3" would be taken for 13.
    if part in _NUMBERED and _LISTED.fullmatch(re.sub("№ ?", "", text)):
        raise Invalid(SEVERAL)
    name = re.sub(r"^(\d+)(?:[.,]0{1,2}|\.)$", r"\1", text)
    # Spreadsheets count days from 1900, so a date that has lost its format is a number of this size.
    if part in _NUMBERED and re.fullmatch(r"4\d{4}", name):
        message = Text("This looks like a date that became a number. If it is the real number, put № before it.")
        raise Invalid(message)
    return re.sub(r"^(?:№|No(?:\. ?| )(?=\d))", "", name).strip()


def _flag(item: Item, text: str) -> bool:
    key, own = word_key(re.sub(r"[.,]0+$", "", text)), vocabulary.VALUES.get(item.name, {})
    if key in _YES or key in keys_of(own.get("yes", "")):
        return True
    if key in _NO or key in keys_of(own.get("no", "")):
        return False
    raise Invalid(Text("Expected yes or no."))


_CHOICES: dict[tuple[str, str], dict[str, str]] = {}


def _choices(part: str, item: Item) -> dict[str, str]:
    if (part, item.name) not in _CHOICES:
        written = vocabulary.VALUES.get(f"{part}.{item.name}") or vocabulary.VALUES.get(item.name, {})
        found = {key: value for value, words in written.items() for key in keys_of(words)}
        for value, words in (item.choices or {}).items():
            found |= dict.fromkeys({word_key(value), *spellings(words)}, str(value))
        if part == "signals" and item.name == "kind":
            found |= {key + word_key("светофор"): value for key, value in found.items()}
        _CHOICES[part, item.name] = found
    return _CHOICES[part, item.name]


def _choice(part: str, item: Item, text: str) -> str:
    # "+/−" must not pass for "+".
    mixed = "+" in text and any(dash in text for dash in _DASHES)
    for words in [text, *phrases.plain_titles(text)] if item.form == "choices" else [text]:
        if not mixed and (value := _choices(part, item).get(word_key(words))):
            return value
    if (part, item.name) == ("signals", "kind"):
        return text
    raise Invalid(Text("Expected one of: {choices}.", choices=Joined((item.choices or {}).values())))


def _quantity(item: Item, text: str, stored: float | None) -> float:
    if stored is None:
        number = _number(item, text)
    elif word_key(re.sub(r"\d", "", text)) in {"", *keys_of(vocabulary.units_of(item.name))}:
        number = _whole_if_can(stored)
    else:
        raise Invalid(Text("Expected a number in the column's unit."))
    # The rule books write a gradient of 3 ‰ as 0,003.
    if item.name == "gradient_permille" and 0 < abs(number) < 0.1 and "‰" not in text:
        raise Invalid(Text("The gradient is in thousandths: write 0.003 as 3."))
    return number


def _number(item: Item, text: str) -> float:
    found = re.fullmatch(rf"([+{re.escape(_DASHES)}]?) ?([.,]?\d[\d.,' ’]{{0,30}})([eE][-+]?\d\d?)?(.*)", text)
    if not found or (found[4] and word_key(found[4]) not in keys_of(vocabulary.units_of(item.name))):
        raise Invalid(Text("Expected a number in the column's unit."))
    digits = found[2].strip()
    if re.fullmatch(r"[1-9]\d{0,2}[.,]\d{3}", digits) and not found[3]:
        raise Invalid(Text("This could be thousands or a fraction. Write it as 1250 or as 1.25."))
    grouped = re.fullmatch(r"([1-9]\d{0,2}([ '’.,])\d{3}(?:\2\d{3})*)((?!\2)[.,]\d+)?", digits)
    if grouped and not found[3]:
        digits = grouped[1].replace(grouped[2], "") + (grouped[3] or "")
    try:
        number = float(digits.replace(",", ".") + (found[3] or ""))
    except ValueError:
        raise Invalid(Text("Expected a number in the column's unit.")) from None
    return _whole_if_can(-number if is_dash(found[1]) else number)


def _whole_if_can(number: float) -> float:
    return int(number) if float(number).is_integer() else number


@cache
def _legs() -> dict[str, str]:
    legs = {word: leg for leg, words in vocabulary.LEGS.items() for word in words.split("|")}
    legs |= {words: leg for leg, name in LEG_NAMES.items() for words in name.in_every_language().values()}
    legs |= {leg: leg for names in LEGS.values() for leg in names} | {"а1": "a1", "а2": "a2", "б1": "b1", "б2": "b2"}
    return dict(sorted(legs.items(), key=lambda pair: -len(pair[0])))


def _port(text: str) -> str:
    for kind, words in vocabulary.PORTS.items():
        if word_key(text) in keys_of(words):
            return kind
    if found := _PORT.fullmatch(text):
        rest = found["rest"]
        if found["joint"]:
            return str(Port.read(f"joint:{rest}"))
        rest = re.sub(r" ?\(([^()]+)\)$|(?<=\w)([+−–-])$", r" \1\2", rest)
        for words, leg in _legs().items():
            if rest.lower().endswith(words) and (name := rest[: -len(words)])[-1:] in (" ", ",", ":"):
                return str(Port.read(f"{'point' if found['point'] else 'crossing'}:{name.rstrip(' ,:')}:{leg}"))
    raise Invalid(Text("Expected an end such as “Buffer stop”, “Station boundary”, “Joint 2” or “Point 5, plus leg”."))
