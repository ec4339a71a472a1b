"""Route, point, track-barrier and other indicators, and what is fixed to a signal's mast."""

from dataclasses import replace

from operations.rules.text import Text
from operations.signalling.rulebooks.appearance import Face, Mast, Posts
from operations.signalling.rulebooks.reference import Entry, Figure, Group

_ROUTE = Text("Route indicators")
_MAST = Text("On a signal's mast")
_POINT = Text("Point indicators")
_SLIP = Text("Indicators of a double slip")
_BARRIER = Text("Derailers and track barriers")
_OTHER = Text("Other indicators")

_NARROW, _WIDE = Face("narrow", "white"), Face("wide")
_WHITE, _YELLOW = Face("lamp", "white"), Face("lamp", "yellow")
_STRAIGHT = Text("The point lies for the straight track.")
_SIDE = Text("The point lies for the side track.")


def _indicator(name: str, ru: str, kz: str, topic: Text, figure: Figure | None, seen: Text, meaning: Text) -> Entry:
    """An empty clause leaves the entry out of that book."""
    entry = Entry(f"indicator-{name}", Group.INDICATORS, {"ru": ru, "kz": kz}, seen, meaning, figure, topic)
    return replace(entry, clauses={book: clause for book, clause in entry.clauses.items() if clause})


ENTRIES = (
    _indicator(
        "route-white",
        "58",
        "70",
        _ROUTE,
        Mast(fitting="white route"),
        Text("A lit white number, letter or position mark"),
        Text("Names the track that receives the train or shunting move, or the direction it will take."),
    ),
    _indicator(
        "route-green",
        "58",
        "71",
        _ROUTE,
        Mast(fitting="green route"),
        Text("A lit green number on a group exit or route signal"),
        Text(
            "Names the track from which the train may move; with a lunar white light, the track from which a "
            "shunting move may."
        ),
    ),
    _indicator(
        "two-arrows",
        "20",
        "29",
        _MAST,
        Mast(fitting="two arrows"),
        Text("Two lit white vertical arrows"),
        Text(
            "Three-aspect automatic block: the main-track section behind this signal is shorter than the "
            "braking distance."
        ),
    ),
    _indicator(
        "one-arrow",
        "20",
        "29",
        _MAST,
        Mast(fitting="arrow"),
        Text("One lit white vertical arrow"),
        Text("Three-aspect automatic block: the section behind the next signal is shorter than the braking distance."),
    ),
    _indicator(
        "out-of-use",
        "32",
        "37",
        _MAST,
        Mast(fitting="crossed"),
        Text("Two slats crossed over an unlit signal"),
        Text("The signal is not in use."),
    ),
    _indicator(
        "point-straight",
        "59",
        "72",
        _POINT,
        Posts((_NARROW,), (_WHITE,)),
        Text("The narrow side, a white rectangle; at night a milk-white light"),
        _STRAIGHT,
    ),
    _indicator(
        "point-side",
        "59",
        "72",
        _POINT,
        Posts((_WIDE,), (_YELLOW,)),
        Text("The wide side of the indicator; at night a yellow light"),
        _SIDE,
    ),
    _indicator(
        "unlit-straight",
        "61",
        "73",
        _POINT,
        Posts((Face("edge"),)),
        Text("An unlit arrow-shaped indicator, seen edge on"),
        _STRAIGHT,
    ),
    _indicator(
        "unlit-side",
        "61",
        "73",
        _POINT,
        Posts((Face("arrow"),)),
        Text("An unlit arrow-shaped indicator points towards the side track"),
        _SIDE,
    ),
    _indicator(
        "cab-worked-straight",
        "60",
        "",
        _POINT,
        Posts((_WHITE,), (_WHITE,)),
        Text("A milk-white light by day and night, at a point worked from the locomotive"),
        Text("On non-public track: the point lies for the straight track."),
    ),
    _indicator(
        "cab-worked-side",
        "60",
        "",
        _POINT,
        Posts((_YELLOW,), (_YELLOW,)),
        Text("A yellow light by day and night, at a point worked from the locomotive"),
        Text("On non-public track: the point lies for the side track."),
    ),
    _indicator(
        "slip-straight",
        "60",
        "72",
        _SLIP,
        Posts((_NARROW, _NARROW), (_WHITE, _WHITE)),
        Text("Both indicators show the narrow white side; at night two milk-white lights"),
        Text("The double slip lies along the straight track."),
    ),
    _indicator(
        "slip-across",
        "60",
        "72",
        _SLIP,
        Posts((_WIDE, _WIDE), (_YELLOW, _YELLOW)),
        Text("Both indicators show the wide side; at night two yellow lights"),
        Text("The double slip lies across the straight track."),
    ),
    _indicator(
        "slip-to-side",
        "60",
        "72",
        _SLIP,
        Posts((_WIDE, _NARROW), (_YELLOW, _WHITE)),
        Text("The near indicator is wide, the far one narrow; at night yellow near and milk-white far"),
        Text("The double slip leads from the straight track to the side track."),
    ),
    _indicator(
        "slip-to-straight",
        "60",
        "72",
        _SLIP,
        Posts((_NARROW, _WIDE), (_WHITE, _YELLOW)),
        Text("The near indicator is narrow, the far one wide; at night milk-white near and yellow far"),
        Text("The double slip leads from the side track to the straight track."),
    ),
    _indicator(
        "barred",
        "62",
        "74",
        _BARRIER,
        Posts((Face("disc", "white", "horizontal"),), (Face("lamp", "white", "horizontal"),)),
        Text("A white circle with a horizontal black stripe; at night a milk-white light with that stripe"),
        Text("The track is barred. A buffer stop carries this indicator at the right end of its beam."),
    ),
    _indicator(
        "unbarred",
        "62",
        "74",
        _BARRIER,
        Posts((Face("disc", "white", "vertical"),), (Face("lamp", "white", "vertical"),)),
        Text("A white circle or rectangle with a vertical black stripe; at night a milk-white light with that stripe"),
        Text("The barrier is off the track."),
    ),
    _indicator(
        "column-across",
        "63",
        "76",
        _OTHER,
        Posts((Face("swung arm", "red"),), (Face("lamp", "red"),)),
        Text("The red arm of a water column across the track; at night a red light"),
        Text("Stop: the water column is swung over the track."),
    ),
    _indicator(
        "column-along",
        "63",
        "77",
        _OTHER,
        Posts(night=(_WHITE,)),
        Text("At night, a clear white light on a water column"),
        Text("The column's arm lies along the track."),
    ),
    _indicator(
        "faulty-wagons",
        "64",
        "79",
        _OTHER,
        None,
        Text("Lit clear white stripes on a contact-line support or a mast of their own"),
        Text(
            "The train has faulty wagons. As told by radio, either slow smoothly to 20 km/h and stop in the "
            "station whatever the exit signal shows, or stop on the open line, warn other drivers, inspect and "
            "report."
        ),
    ),
    _indicator(
        "pantograph",
        "66",
        "83",
        _OTHER,
        None,
        Text("A flashing clear white stripe before an air gap in a direct-current contact line"),
        Text("Pass the air gap with the pantographs lowered. Unlit, the indicator means nothing."),
    ),
    _indicator(
        "block-boundary",
        "65",
        "81",
        _OTHER,
        None,
        Text("A reflecting marker with a number plate"),
        Text("The boundary of a block section, where trains run on cab signals alone."),
    ),
    _indicator(
        "contaminated",
        "108",
        "125",
        _OTHER,
        None,
        Text("A “Contaminated” marker, lit at night"),
        Text(
            "Contaminated ground lies ahead: nobody enters unprotected. The driver sounds the radiation or "
            "chemical alarm before the first marker and runs through at the speed laid down."
        ),
    ),
)
