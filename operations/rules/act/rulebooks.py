"""The rule books. Wherever one of their signals is shown, so is the book's name and edition."""

from typing import Literal

from operations.rules.text import Text

Rulebook = Literal["ru", "kz"]
Turnout = Literal["1/9", "1/11", "1/18", "1/22"]
Block = Literal["three_aspect", "four_aspect", "semi_automatic", "cab_only"]

RULEBOOK_NAMES = {
    "ru": Text("Russia: signalling instruction, appendix 7 of the 2010 rules of technical operation"),
    "kz": Text("Kazakhstan: signalling instruction, order 209 of 2011 as amended in 2014"),
}
