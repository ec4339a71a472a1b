"""A repeat of points in one line: «стрелки двадцать один и двадцать два в минус, пятую в плюс»."""

from operations.console.dictation.phrases import (
    NUMBER,
    Facts,
    changed,
    either,
    how_many,
    maybe,
    name,
    row,
    says,
    several,
    unless,
    where,
)
from operations.console.dictation.reading import STRAY, Phrase, understand
from operations.console.dictation.spelling import StationNames

_POINT = says("стрел(ка|ку|ки|ок)|стр|(the )?(points?|switch(es)?|turnouts?)")
_SET = says(
    r"пере(вести|веду|вожу|ведите|водим|водить)|(по|у)став(ить|лю)|установить|ставлю|set(ting)?|throw(ing)?|put|move"
)
# Dictation may write "twenty-one" as "20 1".
_NAME = row(unless(how_many(_POINT)), unless(says("[2-9]0 [1-9]")), name("point", lambda names: names.points))
_POINTS = row(several(either(row(maybe(_POINT), NUMBER, _NAME), row(says("the"), _NAME))), maybe(_POINT))
# And it may write "point five to minus" as "point 5 2 minus".
_TO_AS_TWO = row(where(before=r".* (points?|switch|turnout|set) (.* )?\d+ $"), says("2"))
_POSITION = row(
    maybe(either(says("(в|на|по)( положение)?|(to|in|into|at)( the)?"), _TO_AS_TWO)),
    either(
        says("плюс[еу]?|плюсов(ое|ом|ому)|plus", position="plus"),
        says("минус[еу]?|минусов(ое|ом|ому)|minus", position="minus"),
    ),
    maybe(says("положени[еию]|position")),
)
_BETWEEN = row(maybe(says(",|—")), maybe(says("обе|все|both|all")), maybe(_SET))


def _each_point(facts: Facts) -> Facts:
    position = dict(facts)["position"]
    return tuple((f"point:{point}", position) if point else (STRAY, None) for key, point in facts if key == "point")


_PHRASES = (
    Phrase(changed(either(row(_POINTS, _BETWEEN, _POSITION), row(_POSITION, _BETWEEN, _POINTS)), _each_point)),
    Phrase(
        either(
            _SET,
            how_many(_POINT),
            says("а|(запереть|заприте|запираю|закрыть|замкнуть)( их| ее)?|(на )?(закладк[уи]|(навесной )?замок)"),
            says("(secure|lock)( it| them)?|(with )?(the |a )?(latch|padlock)(ed)?"),
        )
    ),
)


def read_line(line: str, names: StationNames) -> dict[str, str]:
    """What was not understood keeps a blank row, so that a line with a point too many never looks right."""
    said = understand(line, names, _PHRASES)
    rows = [(key.removeprefix("point:"), position) for key, position in said.items() if position]
    if rows and len(rows) < len(said):
        rows.append(("", ""))
    return {
        f"{field}.{place}": value
        for place, values in enumerate(rows)
        for field, value in zip(("point", "position"), values, strict=True)
    }
