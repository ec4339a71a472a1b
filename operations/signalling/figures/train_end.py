"""The head or tail of a train, seen from the track."""

from collections.abc import Iterator

from django.utils.safestring import SafeString
from django.utils.translation import pgettext

from operations.signalling.figures.canvas import Drawing, circle, draw, label, line, rect
from operations.signalling.figures.day_and_night import flag, glowing, ink, panels, path
from operations.signalling.rulebooks.scenes import Shown, TrainEnd

_LEVELS = {"buffer": 96, "lower": 72, "upper": 46, "roof": 26}
_CAB = "M-32 106V36q0 -19 22 -19h20q22 0 22 19V106z"
_WINDSCREEN = "M-24 40h22v20h-22zM2 40h22v20h-22z"
# The body, then what is drawn on it.
_VEHICLES = {
    "locomotive": (_CAB, _WINDSCREEN),
    "plough": (_CAB, f"{_WINDSCREEN}M-34 84l34 -8l34 8v30l-34 8l-34 -8zM0 76v46"),
    "coach": (_CAB, "M-10 36h20v66h-20zM-6 42h12v20h-12z"),
    "wagon": ("M-32 106V36h64v70z", "M-32 52h64M-32 68h64M-32 84h64M-12 36v70M12 36v70"),
    "trolley": ("M-32 106v-8h64v8z", "M0 98V46"),
}


@draw.register
def _train_end(figure: TrainEnd) -> Drawing:
    day = None if figure.day is None else _vehicle(figure, figure.day, False)
    return panels(day, _vehicle(figure, figure.night, True), schematic=figure.schematic)


def _vehicle(figure: TrainEnd, marks: tuple[Shown, ...], night: bool) -> Iterator[SafeString]:
    body, details = _VEHICLES[figure.vehicle]
    paint, trim, edge = ("#465366", "#364152", "#8c9bb0") if night else ("#8fa0b3", "#c5d2df", "#34465e")
    # A head comes towards us, so its right is on our left.
    right = -1 if figure.end == "head" else 1
    yield line((-42, 128), (42, 128), "grey", 2)
    yield path("M-23 112v12M23 112v12", stroke=edge, width=6)
    yield path(body, paint, edge)
    yield rect(-34, 105, 68, 7, edge, rx=2)
    yield rect(-5, 103, 10, 13, paint, stroke=edge, rx=2)
    yield path(details, trim, edge)
    yield label(right * 43, 13, pgettext("train side", "right"), 10, ink(night))
    yield label(-right * 43, 13, pgettext("train side", "left"), 10, ink(night))
    for mark in marks:
        yield from _mark(mark, {"left": -right, "middle": 0, "right": right}[mark.side])


def _mark(mark: Shown, side: int) -> Iterator[SafeString]:
    y = _LEVELS[mark.level]
    x = side * (22 if mark.level == "buffer" else 33)
    match mark.thing:
        case "lamp":
            yield from glowing(x, y, mark.colour)
        case "flag":
            yield from flag(side * 33, y + 10, mark.colour, side or 1)
        case "disc":
            yield circle(x, y, 10, mark.colour, stroke="black")
        case "board":
            yield rect(x - 18, y - 10, 36, 20, mark.colour, stroke="black")
