"""How the head and tail of a train are marked. Left and right are those of the direction of travel."""

from operations.rules.text import Text
from operations.signalling.rulebooks.reference import Entry, Group
from operations.signalling.rulebooks.scenes import Shown, TrainEnd

_HEAD = Text("The head of a train")
_TAIL = Text("The tail of a train")
_OTHER = Text("Shunting engines, snowploughs and trolleys")

_HEADLIGHT = Shown("lamp", "white", "middle", "roof")
_TWO_WHITE = (Shown("lamp", "white", "left"), Shown("lamp", "white", "right"))
_WRONG_LINE = (Shown("lamp", "red", "left"), Shown("lamp", "white", "right"))
_ONE_WHITE = Shown("lamp", "white", "middle")
_RED_DISC = (Shown("disc", "red", "right"),)
_RED_LAMP = (Shown("lamp", "red", "right"),)
_TWO_RED = (Shown("lamp", "red", "left"), Shown("lamp", "red", "right"))
_THREE_RED = (Shown("lamp", "red", "left", "upper"), Shown("lamp", "red", "right", "upper"), *_RED_LAMP)
_SIDE_FLAGS = (Shown("flag", "yellow", "left", "upper"), Shown("flag", "yellow", "right", "upper"))
_SIDE_LAMPS = (Shown("lamp", "yellow", "left", "upper"), Shown("lamp", "yellow", "right", "upper"))

ENTRIES = (
    Entry(
        "mark-head-ru",
        Group.TRAIN_MARKS,
        {"ru": "86"},
        Text("A white headlight; at night, also two white lamps at the buffer beam"),
        Text(
            "The head of a train on single track or on the right line. At night a multiple unit may show the "
            "headlight alone."
        ),
        TrainEnd("head", "locomotive", (_HEADLIGHT,), (_HEADLIGHT, *_TWO_WHITE)),
        _HEAD,
    ),
    Entry(
        "mark-head-kz",
        Group.TRAIN_MARKS,
        {"kz": "103"},
        Text("No mark by day; at night, a white headlight and two white lamps at the buffer beam"),
        Text(
            "The head of a train on single track or on the right line. At night a multiple unit may show the "
            "headlight alone."
        ),
        TrainEnd("head", "locomotive", (), (_HEADLIGHT, *_TWO_WHITE)),
        _HEAD,
    ),
    Entry(
        "mark-head-wrong-line-ru",
        Group.TRAIN_MARKS,
        {"ru": "86"},
        Text("A red lamp on the left, a white one on the right, and the headlight"),
        Text("The head of a train on the wrong line."),
        TrainEnd("head", "locomotive", (_HEADLIGHT, *_WRONG_LINE), (_HEADLIGHT, *_WRONG_LINE)),
        _HEAD,
    ),
    Entry(
        "mark-head-wrong-line-kz",
        Group.TRAIN_MARKS,
        {"kz": "103"},
        Text("A red lamp on the left and a white one on the right; at night, also the headlight"),
        Text("The head of a train on the wrong line."),
        TrainEnd("head", "locomotive", _WRONG_LINE, (_HEADLIGHT, *_WRONG_LINE)),
        _HEAD,
    ),
    Entry(
        "mark-head-propelled",
        Group.TRAIN_MARKS,
        {"ru": "87", "kz": "104"},
        Text("A leading wagon with no mark by day; at night, one white lamp at the buffer beam"),
        Text("A freight train running wagons first on single track or on the right line."),
        TrainEnd("head", "wagon", (), (_ONE_WHITE,), schematic=True),
        _HEAD,
    ),
    Entry(
        "mark-head-propelled-wrong-line",
        Group.TRAIN_MARKS,
        {"ru": "87", "kz": "104"},
        Text(
            "A worker on the leading wagon shows a red flag on the left; at night, a red lamp, with a white one "
            "at the buffer beam"
        ),
        Text("A freight train running wagons first on the wrong line."),
        TrainEnd(
            "head",
            "wagon",
            (Shown("flag", "red", "left", "lower"),),
            (_ONE_WHITE, Shown("lamp", "red", "left", "lower")),
            schematic=True,
        ),
        _HEAD,
    ),
    Entry(
        "mark-head-quarry",
        Group.TRAIN_MARKS,
        {"ru": "88"},
        Text("A leading wagon with a red disc on the right; at night, a white lamp"),
        Text(
            "The head of an open-pit shuttle on non-public track; this wagon also carries a sounder. A leading "
            "locomotive has no mark by day and two white lamps at night."
        ),
        TrainEnd("head", "wagon", _RED_DISC, (Shown("lamp", "white", "right"),)),
        _HEAD,
    ),
    Entry(
        "mark-tail-freight",
        Group.TRAIN_MARKS,
        {"ru": "88", "kz": "105"},
        Text("A red reflecting disc on the right of the buffer beam"),
        Text("The tail of a freight or mixed train."),
        TrainEnd("tail", "wagon", _RED_DISC, _RED_DISC),
        _TAIL,
    ),
    Entry(
        "mark-tail-passenger",
        Group.TRAIN_MARKS,
        {"ru": "88", "kz": "105"},
        Text("Three red lamps on the last coach"),
        Text("The tail of a passenger or mail train."),
        TrainEnd("tail", "coach", _THREE_RED, _THREE_RED, schematic=True),
        _TAIL,
    ),
    Entry(
        "mark-tail-talgo",
        Group.TRAIN_MARKS,
        {"kz": "105"},
        Text("Two red lamps, one each side of the coupler"),
        Text("The tail of a passenger train of Talgo coaches."),
        TrainEnd("tail", "coach", _TWO_RED, _TWO_RED),
        _TAIL,
    ),
    Entry(
        "mark-tail-attached-wagon",
        Group.TRAIN_MARKS,
        {"kz": "105"},
        Text("A red disc or an open red flag on the right; at night, one red lamp"),
        Text("The tail of a passenger or mail train that ends in a freight wagon with no lamps of its own."),
        TrainEnd("tail", "wagon", _RED_DISC, _RED_LAMP),
        _TAIL,
    ),
    Entry(
        "mark-tail-locomotive",
        Group.TRAIN_MARKS,
        {"ru": "88, 89", "kz": "105, 106"},
        Text("One red lamp on the right of a locomotive's buffer beam"),
        Text(
            "The rear of a light engine, a banker, a self-propelled machine, or a locomotive at the tail of a "
            "freight train."
        ),
        TrainEnd("tail", "locomotive", _RED_LAMP, _RED_LAMP),
        _TAIL,
    ),
    Entry(
        "mark-tail-divided",
        Group.TRAIN_MARKS,
        {"ru": "90", "kz": "107"},
        Text("An open yellow flag on the right of the buffer beam; at night, a yellow lamp"),
        Text(
            "Only part of a divided freight train: the rest is still on the line. The last part to be cleared "
            "carries the usual tail mark."
        ),
        TrainEnd("tail", "wagon", (Shown("flag", "yellow", "right"),), (Shown("lamp", "yellow", "right"),)),
        _TAIL,
    ),
    Entry(
        "mark-tail-quarry",
        Group.TRAIN_MARKS,
        {"ru": "88"},
        Text("A last wagon with a red disc on the right; at night, a white lamp"),
        Text(
            "The tail of an open-pit shuttle on non-public track. A locomotive at the tail has no mark by day and"
            " two red lamps at night."
        ),
        TrainEnd("tail", "wagon", _RED_DISC, (Shown("lamp", "white", "right"),)),
        _TAIL,
    ),
    Entry(
        "mark-shunting",
        Group.TRAIN_MARKS,
        {"ru": "94", "kz": "111"},
        Text("At night, one white lamp at each end, on the side of the main driving desk"),
        Text("A locomotive that is shunting, or running to or from its train."),
        TrainEnd("head", "locomotive", None, (Shown("lamp", "white", "right"),), schematic=True),
        _OTHER,
    ),
    Entry(
        "mark-plough",
        Group.TRAIN_MARKS,
        {"ru": "92", "kz": "109"},
        Text("Two open yellow flags on the side hooks; at night, two yellow side lamps"),
        Text(
            "A snowplough leading on single track or on the right line. At night two white lamps face back to its"
            " locomotive."
        ),
        TrainEnd("head", "plough", _SIDE_FLAGS, _SIDE_LAMPS),
        _OTHER,
    ),
    Entry(
        "mark-plough-hauled",
        Group.TRAIN_MARKS,
        {"ru": "92", "kz": "109"},
        Text("Two open yellow flags by the buffer lamps; at night, two yellow buffer lamps"),
        Text("A locomotive leading a snowplough on single track or on the right line."),
        TrainEnd(
            "head",
            "locomotive",
            (Shown("flag", "yellow", "left"), Shown("flag", "yellow", "right")),
            (Shown("lamp", "yellow", "left"), Shown("lamp", "yellow", "right")),
        ),
        _OTHER,
    ),
    Entry(
        "mark-plough-wrong-line",
        Group.TRAIN_MARKS,
        {"ru": "93", "kz": "110"},
        Text("Two yellow flags, with a red one under the left; at night, lamps of the same colours"),
        Text(
            "A snowplough, or the locomotive leading it, on the wrong line. At night three white lamps face back "
            "from a leading plough."
        ),
        TrainEnd(
            "head",
            "plough",
            (*_SIDE_FLAGS, Shown("flag", "red", "left", "lower")),
            (*_SIDE_LAMPS, Shown("lamp", "red", "left", "lower")),
        ),
        _OTHER,
    ),
    Entry(
        "mark-trolley",
        Group.TRAIN_MARKS,
        {"ru": "95", "kz": "112"},
        Text("A trolley with a board red on both faces, or a red flag on a pole; at night, a red lamp both ways"),
        Text("A removable trolley on single track or on the wrong line."),
        TrainEnd(
            "head", "trolley", (Shown("board", "red", "middle", "upper"),), (Shown("lamp", "red", "middle", "upper"),)
        ),
        _OTHER,
    ),
    Entry(
        "mark-trolley-right-line",
        Group.TRAIN_MARKS,
        {"ru": "95", "kz": "112"},
        Text("A trolley with a board white in front and red behind; at night, lamps of the same colours"),
        Text("A removable trolley on the right line of a double track."),
        TrainEnd(
            "head",
            "trolley",
            (Shown("board", "white", "middle", "upper"),),
            (Shown("lamp", "white", "middle", "upper"),),
        ),
        _OTHER,
    ),
)
