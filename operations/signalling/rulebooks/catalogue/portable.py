"""Permanent speed discs and portable signals."""

from operations.rules.text import Text
from operations.signalling.rulebooks.appearance import Face, Posts
from operations.signalling.rulebooks.reference import Entry, Group

_DISCS = Text("Permanent discs")
_PORTABLE = Text("Portable signals")
_YELLOW = Text("A square yellow board, by day and night")
_YELLOW_BOARD = Posts((Face("square", "yellow"),))

ENTRIES = (
    Entry(
        "disc-yellow",
        Group.PORTABLE,
        {"ru": "33", "kz": "38"},
        Text("A yellow disc"),
        Text("Slow down: a dangerous place marked by signs lies ahead, to be passed at the speed laid down for it."),
        Posts((Face("disc", "yellow"),)),
        _DISCS,
    ),
    Entry(
        "disc-green",
        Group.PORTABLE,
        {"ru": "33", "kz": "38"},
        Text("A green disc"),
        Text("The train has left the dangerous place behind. On single track the disc is on the driver's left."),
        Posts((Face("disc", "green"),)),
        _DISCS,
    ),
    Entry(
        "portable-stop",
        Group.PORTABLE,
        {"ru": "35", "kz": "43"},
        Text("A red rectangular board or a red flag on a pole; at night a red light on a pole"),
        Text("Stop. Do not pass the signal."),
        Posts((Face("wide", "red"),), (Face("lamp", "red"),)),
        _PORTABLE,
    ),
    Entry(
        "portable-slow",
        Group.PORTABLE,
        {"ru": "35", "kz": "43"},
        _YELLOW,
        Text(
            "On the open line or a station's main track: slow down for a dangerous place ahead. On the open "
            "line it may call for a stop."
        ),
        _YELLOW_BOARD,
        _PORTABLE,
    ),
    Entry(
        "portable-slow-siding-ru",
        Group.PORTABLE,
        {"ru": "35"},
        _YELLOW,
        Text(
            "On station tracks other than the main: pass at the speed in the warning. With no warning, at most "
            "25 km/h, or 15 km/h on non-public track."
        ),
        _YELLOW_BOARD,
        _PORTABLE,
    ),
    Entry(
        "portable-slow-siding-kz",
        Group.PORTABLE,
        {"kz": "43"},
        _YELLOW,
        Text(
            "On station tracks other than the main: pass at the speed in the warning. With no warning, at most 25 km/h."
        ),
        _YELLOW_BOARD,
        _PORTABLE,
    ),
    Entry(
        "portable-resume",
        Group.PORTABLE,
        {"ru": "35", "kz": "43"},
        Text("A square green board, the back of the yellow one"),
        Text(
            "On the open line or a station's main track: return to line speed once the whole train is past the "
            "dangerous place."
        ),
        Posts((Face("square", "green"),)),
        _PORTABLE,
    ),
)
