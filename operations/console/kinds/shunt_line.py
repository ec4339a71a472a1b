"""A move's repeat in one line: «сто пятнадцатый с пути П на четвёртый, свободен, пятнадцать»."""

from operations.console.dictation.phrases import (
    NUMBER,
    STOCK,
    TRACK,
    TRAIN,
    Facts,
    changed,
    either,
    how_many,
    maybe,
    name,
    number,
    row,
    says,
    track,
    unheeded,
    unless,
    where,
)
from operations.console.dictation.reading import Phrase, certain, understand
from operations.console.dictation.spelling import StationNames

_FROM, _TO = "со?|из|от|from|off", "на|в|до|to|onto|into|→"
_CLEAR = "своб|свободен|свободн(ый|о)|clear|free|empty|vacant"
_TAKEN = "зан|занят(ый|о)?|occupied|busy"
_STATE = either(
    says(f"{_CLEAR}|не ?({_TAKEN})|not ({_TAKEN})|unoccupied", occupied="no"),
    says(f"{_TAKEN}|не ?({_CLEAR})|not ({_CLEAR})", occupied="yes"),
)
_IS = maybe(says("is|будет"))
_DRIVER = maybe(says("машинист|driver( of)?|я"))
_COMMA = maybe(says(",|—"))
_SPEED = number("speed_kmh", r"[1-9]\d?")
# With no word to say that it is a speed, only a number that looks like one is taken.
_ROUND_SPEED = number("speed_kmh", "5|[1-7][05]")
_AT_MOST = "не (более|больше|выше|свыше|быстрее)( чем)?|максимум|(no|not) (more|faster) than|not (exceeding|above|over)"
_SPEED_IS = says(
    f"((со )?скорость?ю?|ск|скор|(at |with )?(a |the )?(max |maximum )?speed( limit)?( of| is)?|at)( ,| —)?"
    f"( ({_AT_MOST}|до|up to|max))?|{_AT_MOST}|max|maximum"
)
_KMH = says("kmh( max| maximum)?")


def _of_that_track(facts: Facts) -> Facts:
    """«Путь 3 занят» counts only if 3 turns out to be the destination."""
    (_, named), (_, state) = facts
    return ((f"occupied:{named}", state if named else None),)


_PHRASES = (
    # The train that is named after "occupied" may be the one in the way.
    Phrase(row(where(before=f"(?!.* ({_TAKEN}|(не |not |не)({_CLEAR})) (, )?$)"), _DRIVER, TRAIN, NUMBER, STOCK)),
    Phrase(row(where(before=f"(?!.* ({_FROM}|{_TO}) )"), _DRIVER, unless(how_many(TRAIN)), STOCK, TRAIN)),
    # A number with no word for it is the train if it comes first, and cannot be a track or a speed.
    Phrase(
        row(
            where(before=f"(?!.* ({_FROM}|{_TO}|{_CLEAR}|{_TAKEN}) )", after=rf" (\d{{3}}|\S+ (.* )?({_FROM}) )"),
            _DRIVER,
            STOCK,
        )
    ),
    Phrase(row(says(_FROM), track("from_track")), firm=True),
    Phrase(row(says(_TO), track("to_track")), firm=True),
    Phrase(row(says(f"({_TO})( the| an?)?"), _STATE, track("to_track")), firm=True),
    Phrase(row(says(f"({_TO})( the)?"), name("to_track", lambda names: names.tracks), _STATE, TRACK), firm=True),
    # The bare facts, in the order that they are spoken: "115 П 4 своб 15".
    Phrase(
        row(
            where(before=f"(?!.* ({_FROM}|{_TO}) )"),
            maybe(TRAIN),
            number("stock", r"\d{3,6}", ordinal_too=True),
            _COMMA,
            unless(says(_FROM)),
            track("from_track"),
            either(
                row(_COMMA, says(_TO), track("to_track")),
                row(_COMMA, track("to_track"), where(after=f"(?!.* ({_TO}) )"), maybe(_COMMA, _ROUND_SPEED)),
            ),
        )
    ),
    Phrase(
        row(
            where(before=f"(?!.* ({_FROM}) )|.* ({_TO}) "),
            maybe(either(TRACK, says("он|который|путь назначения|it|which|(the )?(destination|line)"))),
            _IS,
            _STATE,
            maybe(either(TRACK, unheeded(says("(составом|поездом|вагонами|by( train)?)"), maybe(NUMBER, STOCK)))),
        )
    ),
    Phrase(changed(row(where(before=f".* ({_TO}) "), track(""), _IS, _STATE), _of_that_track)),
    Phrase(row(_SPEED_IS, _SPEED, maybe(_KMH))),
    Phrase(row(maybe(says("до|по|up to")), _SPEED, _KMH)),
    # With no other destination, «на двадцать пять километров» may be track 20 at 5 km/h.
    Phrase(row(either(where(before=f".* ({_TO}) "), where(after=f" на .* ({_TO}) ")), says("на"), _SPEED, _KMH)),
    Phrase(row(where(before=f".* ({_CLEAR}|{_TAKEN}) "), says("до"), _ROUND_SPEED)),
    # Dictation puts no comma in «на четвёртый, а скорость…», which then sounds like track 4А.
    Phrase(
        row(says("а|a"), where(after=f" ((со )?скорость|speed|путь (не )?({_CLEAR}|{_TAKEN}) |\\w+ (road|track) )"))
    ),
    Phrase(row(where(before=f".* ({_TO}|{_CLEAR}|{_TAKEN}) "), _ROUND_SPEED)),
    Phrase(
        either(
            says(r"(про)?след(овать|ую|уйте|ует|уем)|еду|едем|ехать|иду|двига(юсь|ться)|движение|маневр\w*"),
            says(r"пере(ставить|ставляю|гнать|гоняю|езжаю|ехать)|выезжаю|заезжаю|подать|подаю|осаживаю|машинист"),
            says("proceed(ing)?|mov(e|ing)|go(ing)?|shunt(ing)?|driv(e|ing|er)|tak(e|ing)|run(ning)?"),
            says("(с управлением )?(не )?из (головной|хвостовой) кабины|from the (leading|trailing|rear) cab"),
            says(r"последние 10 (м|метров) (— |, )?(не более )?5 kmh|5 kmh for the last 10 (m|metres|meters)"),
            unheeded(says("к|до|(up )?to|(stop(ping)? )?short of|behind"), TRAIN, NUMBER, STOCK),
            says("по (настоящему|этому|вашему) распоряжению|(on|by) this order"),
            row(
                either(
                    says("(по|при) (разрешающ|запрещающ)ему? показани[юи]( светофора)?|(when|on|past|at) signal"),
                    says("по (пригласительному )?сигналу( светофора)?|по светофору"),
                ),
                maybe(says(r"\S*\d\S*( shows proceed)?|\w \d+")),
            ),
        )
    ),
)


def read_line(line: str, names: StationNames) -> dict[str, str]:
    said = understand(line, names, _PHRASES)
    states = {said[key] for key in ("occupied", f"occupied:{said.get('to_track')}") if key in said}
    said["occupied"] = states.pop() if len(states) == 1 else None
    return certain(said, "stock", "from_track", "to_track", "speed_kmh", "occupied")
