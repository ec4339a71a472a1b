"""What every drawing is made of. Colours are attributes, not styles: a signal looks the same in any theme."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import singledispatch
from math import cos, radians, sin

from django.utils.html import format_html, format_html_join
from django.utils.safestring import SafeString

from operations.signalling.rulebooks.reference import Figure

COLOURS = {
    "red": "#e5251f",
    "yellow": "#ffcc00",
    "green": "#12b85a",
    "blue": "#2f6bff",
    "white": "#ffffff",
    "black": "#16191d",
    "grey": "#78828c",
    "day": "#e3ebf2",
    "night": "#27303f",
}


@dataclass(frozen=True)
class Drawing:
    width: float
    height: float
    parts: Iterable[SafeString]


@singledispatch
def draw(figure: Figure) -> Drawing:
    raise NotImplementedError(f"No drawing is registered for {type(figure).__name__}")


def tag(name: str, *inside: str, **attributes: object) -> SafeString:
    """An SVG element. `stroke_width` gives stroke-width, `class_` class; fill and stroke take names of COLOURS."""
    pairs = ((key.rstrip("_").replace("_", "-"), _written(key, value)) for key, value in attributes.items())
    content = format_html_join("", "{}", ((part,) for part in inside))
    return format_html("<{0}{1}>{2}</{0}>", name, format_html_join("", ' {}="{}"', pairs), content)


def _written(key: str, value: object) -> str:
    if isinstance(value, float):
        return f"{round(value, 2):g}"
    return COLOURS.get(str(value), str(value)) if key in {"fill", "stroke"} else str(value)


def rect(x: float, y: float, width: float, height: float, fill: str, **more: object) -> SafeString:
    return tag("rect", x=x, y=y, width=width, height=height, fill=fill, **more)


def circle(x: float, y: float, radius: float, fill: str, **more: object) -> SafeString:
    return tag("circle", cx=x, cy=y, r=radius, fill=fill, **more)


def line(start: tuple[float, float], end: tuple[float, float], colour: str = "black", width: float = 2) -> SafeString:
    return tag("line", x1=start[0], y1=start[1], x2=end[0], y2=end[1], stroke=colour, stroke_width=width)


def label(x: float, y: float, words: str, size: float = 12, fill: str = "black") -> SafeString:
    return tag("text", words, x=x, y=y, font_size=size, fill=fill, text_anchor="middle", font_family="sans-serif")


def lamp(x: float, y: float, colour: str, radius: float = 9, *, flashing: bool = False) -> SafeString:
    """A lit lamp. A flashing one also has rays, which show on paper and with animation switched off."""
    if not flashing:
        return circle(x, y, radius, colour, stroke="black")
    turns = [radians(angle) for angle in (-36, 0, 36, 144, 180, 216)]
    ends = [[(x + reach * cos(a), y + reach * sin(a)) for reach in (radius + 3, radius + 14)] for a in turns]
    rays = [line(near, far, *pen) for pen in (("black", 4), (colour, 2)) for near, far in ends]
    return tag("g", *rays, circle(x, y, radius, colour, stroke="black", class_="flashing"))
