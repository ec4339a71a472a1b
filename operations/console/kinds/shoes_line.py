"""A repeat about brake shoes in one line: «уложить башмаки бэ один и бэ два под сто пятнадцатый на пути П»."""

from operations.console.dictation.phrases import (
    NUMBER,
    STOCK,
    TRAIN,
    Facts,
    changed,
    either,
    maybe,
    name,
    row,
    says,
    several,
    track,
)
from operations.console.dictation.reading import STRAY, Phrase, certain, understand
from operations.console.dictation.spelling import StationNames

_SHOE = says("(тормозн(ой|ые) )?башма(к|ки|ком|ками)|(the )?(brake )?(shoes?|skids?)")
_SO_MANY = says(r"([1-9]|оба|both) (тормозных |brake )?(башмака?|башмаков|shoes?)")
_NAME = name("shoe", lambda names: names.shoes)
_UNMISTAKABLE = name("shoe", lambda names: names.shoes, counts_too=False)
_LAY = r"(у|под|по)лож(ить|у|ите)|(у|под)клад(ываю|ывать)|кладу|(по|у)став(ить|лю)|установить|ставлю|закреп(ить|ляю)"
_LIFT = r"убрать|убираю|уберу|уберите|снять|снимаю|сниму|снимите|изъять|изымаю|вынуть|вынимаю|вытащить|извлечь"


def _as_one(facts: Facts) -> Facts:
    """Half a list would be a wrong list."""
    shoes = [shoe for _, shoe in facts if shoe]
    if len(shoes) < len(facts):
        return (("shoes", None),) * (len(facts) - len(shoes))
    return (("shoes", ", ".join(shoes)),)


_SHOES = either(
    row(_SHOE, maybe(says(",|—")), several(row(maybe(_SHOE), NUMBER, _NAME))),
    row(several(_UNMISTAKABLE), maybe(_SHOE)),
)
_PHRASES = (
    Phrase(says(f"{_LAY}|lay(ing)?|plac(e|ing)|put(ting)?( down)?|apply", work="lay")),
    Phrase(says(f"{_LIFT}|lift(ing)?|remov(e|ing)|(tak(e|ing)|pull) (out|away|off)", work="lift")),
    Phrase(changed(_SHOES, _as_one)),
    Phrase(row(says("(из )?под|у|от|(from )?(under|beneath)|from"), maybe(TRAIN), NUMBER, STOCK, maybe(TRAIN))),
    Phrase(row(TRAIN, NUMBER, STOCK)),
    Phrase(row(says("на|on|at"), track("track")), firm=True),
    Phrase(row(says("путь|track|road"), NUMBER, name("track", lambda names: names.tracks))),
    Phrase(either(_SHOE, _SO_MANY, says("стоящ(ий|его)|standing"))),
)


def read_line(line: str, names: StationNames) -> dict[str, str]:
    said = understand(line, names, _PHRASES)
    # A number that found no place may be one more shoe.
    return certain(said, "work", "stock", "track", *(() if STRAY in said else ("shoes",)))
