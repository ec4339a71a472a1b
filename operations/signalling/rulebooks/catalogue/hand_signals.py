"""Hand signals to trains, in shunting and in brake tests."""

from operations.rules.text import Text
from operations.signalling.rulebooks.reference import Entry, Group
from operations.signalling.rulebooks.scenes import Pose, Signaller

_TRAINS = Text("Stopping and slowing a train")
_SHUNTING = Text("Hand signals in shunting")
_BRAKES = Text("Testing the brakes")
_MEETING = Text("Meeting and seeing off trains")

_RED = Signaller(Pose("flag", "red"), Pose("lamp", "red"))
_YELLOW = Signaller(Pose("flag", "yellow"), Pose("lamp", "yellow"))
_FURLED = Signaller(Pose("furled", "yellow"), Pose("lamp"))

ENTRIES = (
    Entry(
        "hand-stop",
        Group.HAND,
        {"ru": "50", "kz": "60"},
        Text("An open red flag; at night, a red hand lamp"),
        Text("Stop. No movement is allowed."),
        _RED,
        _TRAINS,
    ),
    Entry(
        "hand-stop-circling",
        Group.HAND,
        {"ru": "50", "kz": "60"},
        Text("A yellow flag, a hand or any object swung in a circle; at night, a lamp of any colour"),
        Text("Stop. Given when no red flag or lamp is to hand."),
        Signaller(Pose("flag", "yellow", motion="circle"), Pose("lamp", motion="circle")),
        _TRAINS,
    ),
    Entry(
        "hand-slow-ru",
        Group.HAND,
        {"ru": "50"},
        Text("An open yellow flag; at night, a yellow hand lamp"),
        Text(
            "Keep to the speed in your warning or the owner's order. With neither, up to 25 km/h, or 15 km/h on "
            "non-public track. The yellow lamp is for stations only."
        ),
        _YELLOW,
        _TRAINS,
    ),
    Entry(
        "hand-slow-kz",
        Group.HAND,
        {"kz": "60, 61"},
        Text("An open yellow flag; at night, a yellow hand lamp"),
        Text(
            "Keep to the speed in your warning or the order of the head of the enterprise. With neither, up to 25"
            " km/h. The yellow lamp is for stations only."
        ),
        _YELLOW,
        _TRAINS,
    ),
    Entry(
        "hand-slow-white",
        Group.HAND,
        {"ru": "50", "kz": "61, 62"},
        Text("At night, a white lamp moved slowly up and down"),
        Text(
            "Slow down. On the open line this is the only way to say so at night; in a station it stands in for a"
            " missing yellow lamp."
        ),
        Signaller(None, Pose("lamp", motion="vertical")),
        _TRAINS,
    ),
    Entry(
        "hand-stop-from-train",
        Group.HAND,
        {"ru": "55", "kz": "67"},
        Text("From the train itself, an open red flag; at night, a red hand lamp"),
        Text("The driver must stop the train."),
        _RED,
        _TRAINS,
    ),
    Entry(
        "hand-lower-pantograph",
        Group.HAND,
        {"ru": "77", "kz": "95"},
        Text(
            "The left arm straight up, the right moving from side to side; at night, a white lamp moved up and "
            "down and from side to side"
        ),
        Text(
            "Lower the pantograph: the overhead line is damaged. Given 500 m from the damage. The driver "
            "whistles, cuts the power, lowers the pantographs and passes with special care."
        ),
        Signaller(Pose("hand", arm="front", motion="horizontal", left_arm_up=True), Pose("lamp", motion="cross")),
        _TRAINS,
    ),
    Entry(
        "hand-shunt-forward",
        Group.HAND,
        {"ru": "83", "kz": "101"},
        Text("A raised arm waving an open yellow flag; at night, a white lamp"),
        Text("The locomotive may move with its controls leading. By sound: one long."),
        Signaller(
            Pose("flag", "yellow", "up", "horizontal"), Pose("lamp", "white", "up", "horizontal"), schematic=True
        ),
        _SHUNTING,
    ),
    Entry(
        "hand-shunt-back",
        Group.HAND,
        {"ru": "83", "kz": "101"},
        Text("A lowered arm waving an open yellow flag; at night, a white lamp"),
        Text("The locomotive may move with its controls trailing. By sound: two long."),
        Signaller(
            Pose("flag", "yellow", "down", "horizontal"), Pose("lamp", "white", "down", "horizontal"), schematic=True
        ),
        _SHUNTING,
    ),
    Entry(
        "hand-shunt-slower",
        Group.HAND,
        {"ru": "83", "kz": "101"},
        Text("In shunting, an open yellow flag moved slowly up and down; at night, a white lamp"),
        Text("Go slower. By sound: two short."),
        Signaller(Pose("flag", "yellow", motion="vertical"), Pose("lamp", motion="vertical")),
        _SHUNTING,
    ),
    Entry(
        "hand-shunt-stop",
        Group.HAND,
        {"ru": "83", "kz": "101"},
        Text("In shunting, an open red or yellow flag swung in a circle; at night, a lamp of any colour"),
        Text("Stop. By sound: three short."),
        Signaller(Pose("flag", "red", motion="circle"), Pose("lamp", motion="circle")),
        _SHUNTING,
    ),
    Entry(
        "hand-brakes-apply",
        Group.HAND,
        {"ru": "51", "kz": "63"},
        Text("An arm held straight up; at night, a raised white lamp"),
        Text("Apply the brakes for the test. It follows a spoken warning; the driver answers with one short whistle."),
        Signaller(Pose("hand", arm="up"), Pose("lamp", arm="up")),
        _BRAKES,
    ),
    Entry(
        "hand-brakes-release",
        Group.HAND,
        {"ru": "51", "kz": "63"},
        Text("A hand moved from side to side in front of the body; at night, a white lamp"),
        Text("Release the brakes. The driver answers with two short whistles."),
        Signaller(Pose("hand", arm="front", motion="horizontal"), Pose("lamp", arm="front", motion="horizontal")),
        _BRAKES,
    ),
    Entry(
        "hand-officer-proceed",
        Group.HAND,
        {"ru": "52", "kz": "64"},
        Text(
            "The duty officer holds up a white disc with a black rim, or a furled yellow flag; at night, a green lamp"
        ),
        Text(
            "The train may leave, or run through at the station's set speed. From a track with no exit signal it "
            "still needs authority to occupy the line."
        ),
        Signaller(Pose("disc", arm="up"), Pose("lamp", "green", "up"), red_cap=True),
        _MEETING,
    ),
    Entry(
        "hand-officer-stop",
        Group.HAND,
        {"ru": "52", "kz": "64"},
        Text("The duty officer shows a red disc or an open red flag; at night, a red lamp"),
        Text("A passenger, mail or mixed train must stop here, though its timetable has no stop."),
        Signaller(Pose("disc", "red"), Pose("lamp", "red"), red_cap=True),
        _MEETING,
    ),
    Entry(
        "hand-officer-booked-stop",
        Group.HAND,
        {"ru": "52"},
        Text(
            "To an arriving train, the duty officer holds up a white disc with a black rim, or a furled yellow "
            "flag; at night, a white lamp"
        ),
        Text("The train is being met for its timetabled stop."),
        Signaller(Pose("disc", arm="up"), Pose("lamp", arm="up"), red_cap=True),
        _MEETING,
    ),
    Entry(
        "hand-meet-stopping",
        Group.HAND,
        {"ru": "52, 53", "kz": "64, 65"},
        Text("At a points post, an open yellow flag; at night, a yellow lamp"),
        Text("The train is being taken onto a side track, or is to stop at the station."),
        _YELLOW,
        _MEETING,
    ),
    Entry(
        "hand-meet-through",
        Group.HAND,
        {"ru": "53, 54", "kz": "65, 66"},
        Text("At a points post, a furled yellow flag; at night, a white lamp"),
        Text("The train runs through on the main track. Every departing train is seen off the same way."),
        _FURLED,
        _MEETING,
    ),
    Entry(
        "hand-attendant",
        Group.HAND,
        {"ru": "56", "kz": "68"},
        Text("From the staff coach and the last coach, a furled yellow flag; at night, a white lamp"),
        Text(
            "All is well with the departing train. Shown until the platform ends, except when leaving a dead-end track."
        ),
        _FURLED,
        _MEETING,
    ),
    Entry(
        "hand-line-clear",
        Group.HAND,
        {"ru": "57", "kz": "69"},
        Text("A track walker or crossing keeper with a furled yellow flag; at night, a white lamp"),
        Text("The track is clear. At a protected site they show the same signal as stands on the track."),
        _FURLED,
        _MEETING,
    ),
)
