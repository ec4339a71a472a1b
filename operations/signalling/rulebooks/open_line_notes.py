"""What the books add in words to the distances on the open line."""

from dataclasses import dataclass

from operations.rules.act.rulebooks import Rulebook
from operations.rules.text import Text
from operations.signalling.rulebooks.distances import TrainKind


@dataclass(frozen=True, slots=True)
class Note:
    text: Text
    clause: str


def _in_both(ru: str, kz: str, text: Text) -> dict[Rulebook, Note]:
    return {"ru": Note(text, ru), "kz": Note(text, kz)}


DETONATORS = _in_both(
    "39",
    "47",
    Text("Of the three detonators, two go on the right rail and one on the left, as the approaching train runs."),
)
SHORT_FRONT = _in_both(
    "36",
    "44",
    Text(
        "Each signalman holds a red hand signal. The person in charge of the work watches the red signals at the site."
    ),
)
LONG_FRONT = _in_both(
    "36",
    "44",
    Text(
        "The front is over 200 m, so a further signalman stands at each red signal. Each signalman holds a red "
        "hand signal."
    ),
)
FIRST_SIDE = _in_both(
    "37",
    "45",
    Text(
        "Mark the obstacle at once with a red flag, or a red lamp at night. Then go towards the expected train. "
        "On single track, if you do not know its side, start where the line falls towards the obstacle; on the "
        "level, where there is a curve or a cutting."
    ),
)
SIGN_FACES = _in_both(
    "40", "48", Text("The danger-place sign reads as the start to an approaching train; its back marks the end.")
)
SLOW_SPEED = _in_both(
    "40", "48", Text("Trains pass at the speed in their warning, or at up to 25 km/h if they have none.")
)
LASTING = _in_both(
    "33", "39, 40", Text("A permanent restriction has the same distances, with discs in place of the portable boards.")
)
STOP_NEAR_STATION = _in_both(
    "36",
    "44",
    Text(
        "If a station is too near for these distances, this scheme does not hold on that side: the red signal "
        "goes on the track level with the entry signal or the station boundary sign. See the clause for the rest."
    ),
)
SLOW_NEAR_STATION = _in_both(
    "40", "48", Text("If a station is too near for these distances, the book has a separate drawing for that side.")
)
TOO_STEEP = {
    "ru": Note(Text("Above 10 ‰ the table gives no distances: the infrastructure owner sets them."), "33"),
    "kz": Note(Text("Above 10 ‰ the table gives no distances: the head of the railway enterprise sets them."), "39"),
}
SHARED_END = Note(
    Text(
        "A speed is on the border of two rows, and the Russian table prints it in both. The slower row is used, "
        "as the Kazakh table spells out. Check the distances set for your line."
    ),
    "33",
)
NO_NON_PUBLIC = Note(Text("The Kazakh book has no separate scheme for non-public track."), "")
OWNER_SETS_T = Note(
    Text("On non-public track the owner sets the braking distance T. Enter it to get the scheme."), "33"
)
NO_ROOM = Note(
    Text("With T of 20 m or less there is no room for the signalman between the board and the red signal."), "36"
)
PROPELLED = Note(Text("Where trains run wagons first, add the length of the train to T."), "36")
NON_PUBLIC_SPEED = Note(Text("Trains pass at the speed in their warning, or at up to 15 km/h if they have none."), "40")
EXPECTED_SIDE_ONLY = Note(Text("The stop signal at T goes on the side from which a train is expected."), "37")


def too_fast(book: Rulebook, kind: TrainKind, kmh: int) -> Note:
    texts = {
        "freight": Text("The table has no row for freight trains at {kmh} km/h on this gradient.", kmh=kmh),
        "passenger": Text("The table has no row for passenger trains at {kmh} km/h on this gradient.", kmh=kmh),
        "refrigerated": Text("The table has no row for refrigerated trains at {kmh} km/h on this gradient.", kmh=kmh),
    }
    return Note(texts[kind], "33" if book == "ru" else "39")


def whistle_signs(book: Rulebook, range_m: tuple[int, int] | None) -> Note:
    if range_m is None:
        text = Text("Put whistle signs by the adjacent main track. The text gives no distance for them at this speed.")
    else:
        metres = "–".join(str(end) for end in sorted(set(range_m)))
        text = Text(
            "Put whistle signs by the adjacent main track, {metres} m from each end of the site.", metres=metres
        )
    return Note(text, "41" if book == "ru" else "49")
