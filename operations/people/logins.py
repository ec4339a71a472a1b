"""A login for someone whose row in a staff list gives neither a login nor a staff number."""

import re
import unicodedata
from collections.abc import Container
from itertools import count

from operations.people.shapes import LONGEST_LOGIN

_CYRILLIC = "абвгдеёжзийклмнопрстуфхцчшщъыьэюяәғқңөұүһіїєґў"
_LATIN = "a,b,v,g,d,e,e,zh,z,i,y,k,l,m,n,o,p,r,s,t,u,f,kh,ts,ch,sh,shch,,y,,e,yu,ya,a,g,k,n,o,u,u,h,i,i,e,g,u"
_SPELLING = str.maketrans(dict(zip(_CYRILLIC, _LATIN.split(","), strict=True)))


def login_for(name: str, taken: Container[str]) -> str:
    """The first word and the initials, in Latin letters as passwords mostly are. `taken` is in upper case."""
    words = [word for word in map(_in_latin, re.split(r"[\s.]+", name)) if word] or ["staff"]
    initials = "".join(word if word.isdigit() else word[0] for word in words[1:])
    stem = ".".join(filter(None, (words[0], initials)))[: LONGEST_LOGIN - 8]
    logins = (stem if number == 1 else f"{stem}-{number}" for number in count(1))
    return next(login for login in logins if login.upper() not in taken)


def _in_latin(word: str) -> str:
    spelt = unicodedata.normalize("NFC", word).lower().translate(_SPELLING)
    return re.sub(r"[^a-z0-9]", "", unicodedata.normalize("NFKD", spelt))
