"""A person giving a hand signal, seen from the cab."""

from collections.abc import Iterator

from django.utils.safestring import SafeString

from operations.signalling.figures.canvas import Drawing, circle, draw, line, rect, tag
from operations.signalling.figures.day_and_night import flag, glowing, ink, panels, path
from operations.signalling.rulebooks.scenes import Motion, Pose, Signaller

_CLOTHES = {False: "#34465e", True: "#8c9bb0"}
_SKIN, _VEST = "#e9bf9b", "#f58a2e"
# The right arm: its elbow and hand, then the middle of the arrow that shows its movement.
_ARMS = {
    "out": ((-1, 72), (-15, 68), (-48, 62)),
    "up": ((6, 48), (4, 34), (-26, 40)),
    "down": ((2, 78), (-10, 94), (-24, 110)),
    "front": ((1, 79), (-12, 74), (-22, 96)),
}


@draw.register
def _signaller(figure: Signaller) -> Drawing:
    day = _person(figure.day, False, figure.red_cap) if figure.day else None
    night = _person(figure.night, True, figure.red_cap) if figure.night else None
    return panels(day, night, schematic=figure.schematic)


def _person(pose: Pose, night: bool, red_cap: bool) -> Iterator[SafeString]:
    clothes = _CLOTHES[night]
    elbow, (x, y), arrow = _ARMS[pose.arm]
    left_hand = (38, 33) if pose.left_arm_up else (38, 93)
    yield line((-45, 132), (48, 132), "grey", 1)
    yield path("M16 94V128M26 94V128", stroke=clothes, width=8)
    yield path(f"M32 64L37 {(64 + left_hand[1]) / 2}L{left_hand[0]} {left_hand[1]}", stroke=clothes, width=6)
    yield circle(*left_hand, 3.5, _SKIN)
    yield path(f"M11 64L{elbow[0]} {elbow[1]}L{x} {y}", stroke=clothes, width=6)
    yield rect(10, 59, 22, 38, clothes if red_cap else _VEST, rx=5)
    yield rect(10, 83, 22, 3, "day")
    yield circle(21, 49, 8, _SKIN)
    yield path("M12 45q0 -8 9 -8t9 8z", "red" if red_cap else clothes, "none")
    yield from _held(pose, x, y)
    yield circle(x, y, 3.5, _SKIN)
    yield from _movement(pose.motion, *((x - 7, y - 4) if pose.motion == "circle" else arrow), ink(night))


def _held(pose: Pose, x: int, y: int) -> Iterator[SafeString]:
    match pose.holds:
        case "flag":
            yield from flag(x, y, pose.colour, -1)
        case "furled":
            yield line((x, y + 3), (x, y - 27), "black", 1.5)
            yield rect(x - 3, y - 25, 6, 19, pose.colour, stroke="black", rx=2)
        case "disc":
            yield line((x, y + 3), (x, y - 10))
            yield circle(x, y - 18, 10, pose.colour, stroke="black", stroke_width=4 if pose.colour == "white" else 1)
        case "lamp":
            yield rect(x - 14, y - 14, 16, 17, "black", stroke="grey", rx=3)
            yield from glowing(x - 6, y - 6, pose.colour)


def _movement(motion: Motion, x: int, y: int, colour: str) -> Iterator[SafeString]:
    if motion == "circle":
        yield path(f"M{x + 18} {y - 20}A27 27 0 1 0 {x + 19} {y + 19}m-8 1l8 -1l-1 8", stroke=colour, width=2)
        return
    if motion == "cross":
        x, y = -28, 102
    two_heads = path("M-17 0H17M-12 -5l-5 5l5 5M12 -5l5 5l-5 5", stroke=colour, width=2)
    for angle in {"horizontal": (0,), "vertical": (90,), "cross": (0, 90)}.get(motion, ()):
        yield tag("g", two_heads, transform=f"translate({x} {y}) rotate({angle})")
