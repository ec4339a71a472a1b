"""Light signals, cab signals and semaphores. Only the lit lamps are drawn: heads differ from signal to signal."""

from collections.abc import Iterator

from django.utils.safestring import SafeString

from operations.signalling.figures.canvas import Drawing, circle, draw, label, lamp, line, rect, tag
from operations.signalling.figures.posts import night_panel, sun
from operations.signalling.rulebooks.appearance import CabLight, Mast, Semaphore

_WIDTH, _HEIGHT, _AXIS, _PITCH = 96, 150, 48, 27


@draw.register
def _mast(figure: Mast) -> Drawing:
    lamps = figure.lamps[:-1] if figure.fitting == "diamond" else figure.lamps
    foot = 14 + _PITCH * max(len(lamps), 1)
    height = max(_HEIGHT, foot + 12 * figure.bars + 24)
    parts = [rect(_AXIS - 3, 20, 6, height - 26, "white" if figure.striped else "grey", stroke="black")]
    if figure.striped:
        parts += [line((_AXIS - 3, y + 5), (_AXIS + 3, y), width=5) for y in range(foot + 4, height - 14, 13)]
    parts += [rect(_AXIS - 12, height - 10, 24, 4, "black"), rect(_AXIS - 15, 10, 30, foot - 7, "black", rx=15)]
    parts += [lamp(_AXIS, 27 + _PITCH * n, glow.colour, 10, flashing=glow.flashing) for n, glow in enumerate(lamps)]
    if not figure.lamps:
        parts.append(circle(_AXIS, 27, 10, "night", stroke="grey"))
    parts += [
        rect(_AXIS - 20, foot + 9 + 12 * n, 40, 8, "green", stroke="black", stroke_width=2) for n in range(figure.bars)
    ]
    if figure.letter:
        parts += [
            rect(_AXIS - 14, foot + 12, 28, 28, "black", rx=3),
            label(_AXIS, foot + 34, figure.letter, 22, "white"),
        ]
    return Drawing(_WIDTH, height, [*parts, *_fitting(figure.fitting, foot + 14)])


def _fitting(fitting: str, top: int) -> Iterator[SafeString]:
    if fitting == "crossed":
        yield from _cross(_AXIS, 30)
    elif fitting == "diamond":
        yield tag("path", d=f"M{_AXIS} {top}l22 22-22 22-22-22z", fill="grey", stroke="black")
        yield lamp(_AXIS, top + 22, "red", 8)
    elif fitting:
        yield rect(_AXIS - 18, top, 36, 38, "black", rx=3)
    if fitting.endswith("route"):
        yield label(_AXIS, top + 30, "3", 30, fitting.split()[0])
    for x in {"arrow": (_AXIS,), "two arrows": (_AXIS - 8, _AXIS + 8)}.get(fitting, ()):
        # The text does not say which way an arrow points, so it is drawn as an upright strip.
        yield rect(x - 2, top + 5, 4, 28, "white")


def _cross(x: float, y: float) -> list[SafeString]:
    pens = (("black", 7), ("white", 4))
    return [line((x - 22, y - slope), (x + 22, y + slope), *pen) for pen in pens for slope in (-22, 22)]


@draw.register
def _cab_light(figure: CabLight) -> Drawing:
    parts = [
        rect(20, 14, 56, 68, "black", rx=10),
        circle(_AXIS, 48, 20, figure.lamps[0].colour if figure.lamps else "night", stroke="grey"),
    ]
    parts += [tag("path", d="M28 48a20 20 0 0 0 40 0z", fill=glow.colour) for glow in figure.lamps[1:]]
    return Drawing(_WIDTH, 96, parts)


@draw.register
def _semaphore(figure: Semaphore) -> Drawing:
    parts = [sun(), rect(29, 40, 6, 104, "grey", stroke="black")]
    for n, raised in enumerate(figure.raised):
        y = 52 + 36 * n
        arm = rect(26, y - 5, 54, 10, "grey", stroke="black", transform=f"rotate({-45 if raised else 0} 32 {y})")
        parts += [arm, circle(32, y, 3, "black")]
    if figure.crossed:
        parts += _cross(36, 56)
    if not figure.lamps:
        return Drawing(_WIDTH, _HEIGHT, parts)
    parts += [*night_panel(_WIDTH, 60, _HEIGHT), rect(124, 40, 4, 104, "grey")]
    parts += [lamp(126, 52 + 36 * n, glow.colour, 10) for n, glow in enumerate(figure.lamps)]
    return Drawing(_WIDTH + 60, _HEIGHT, parts)
