"""A repeat about the contact rail in one line: «снять напряжение с участка у три»."""

from operations.console.dictation.phrases import NUMBER, either, maybe, name, row, says, where
from operations.console.dictation.reading import Phrase, certain, understand
from operations.console.dictation.spelling import StationNames

_WORD = says("участ(ок|ка|ке|ку)|уч|секци[яиюей]+|(the )?(power )?section")
_NAME = name("section", lambda names: names.sections)
_NAMED = either(row(_WORD, NUMBER, _NAME), row(maybe(says("the")), _NAME, maybe(_WORD)))
_SECTION = row(maybe(says("со?|на|в|по|of|on|in|to|for|from|at")), _NAMED)
_POWER = says("напряжени[ея]|питание|(the )?(power|current|traction current)")
_RAIL = says(r"((с|на) )?(контактн\w+ рельс[ае]?)|((of|on|to|from) )?(the )?(contact |third |conductor )?rail")
_WHAT = row(maybe(_POWER), maybe(_RAIL), maybe(_SECTION))
_SWITCH = says("switch(ing)?|turn(ing)?")
_LINKS = "закоротк[иу]|заземление|(the )?(shorting )?links?"
# "On" is also a preposition, so it is an action only next to its verb, or where nothing follows it.
_ENDS = where(after=" (, |and |$| $)")

_OFF = says(r"(от|вы)ключ(ить|аю|ите|у|ение)|обесточ(ить|иваю|ьте|у)|de ?energi[sz]e|isolate|cut( off)?", work="off")
_ON = says(r"включ(ить|аю|ите|у|ение)|запитать|(re ?)?energi[sz]e|restore", work="on")
_TAKE = says("снять|снимаю|сниму|снимите|снятие", work="off")
_GIVE = says("подать|подаю|подам|подайте|подача|дать", work="on")
_PHRASES = (
    Phrase(row(either(_OFF, _ON), maybe(_POWER))),
    Phrase(row(either(_TAKE, _GIVE), maybe(_RAIL), maybe(_SECTION), _POWER)),
    Phrase(row(_POWER, maybe(_RAIL), maybe(_SECTION), either(_TAKE, _GIVE, _OFF, _ON))),
    Phrase(row(where(before=f"(?!.* ({_LINKS}) )", after=f"(?!.* ({_LINKS}) )"), either(_TAKE, _GIVE))),
    Phrase(row(maybe(_SWITCH), _WHAT, says("off", work="off"), maybe(_POWER))),
    Phrase(row(maybe(_SWITCH), _WHAT, says("(back )?on", work="on"), _ENDS)),
    Phrase(row(either(_SWITCH, _POWER), says("(back )?on", work="on"), maybe(_POWER))),
    Phrase(says("напряжение не подавать|(leave|keep) (the power|it) off", work="off")),
    Phrase(_SECTION),
    Phrase(row(says(f"(take|remove) ({_LINKS})( off)?"), maybe(_SECTION))),
    Phrase(
        either(
            _RAIL,
            says(f"(снять|убрать|установить|поставить|наложить) ({_LINKS})|заземлить|закоротить"),
            says(f"(earth|ground) it|and earth|put ({_LINKS}) on"),
        )
    ),
)


def read_line(line: str, names: StationNames) -> dict[str, str]:
    return certain(understand(line, names, _PHRASES), "work", "section")
