"""What hand signals and train marks share: the day and night panels, and the things shown."""

from collections.abc import Iterable

from django.utils.safestring import SafeString
from django.utils.translation import gettext, pgettext

from operations.signalling.figures.canvas import Drawing, circle, label, lamp, line, rect, tag

WIDTH, HEIGHT = 240, 150
Parts = Iterable[SafeString]


def ink(night: bool) -> str:
    return "white" if night else "black"


def path(shape: str, fill: str = "none", stroke: str = "black", width: float = 1) -> SafeString:
    return tag(
        "path", d=shape, fill=fill, stroke=stroke, stroke_width=width, stroke_linecap="round", stroke_linejoin="round"
    )


def panels(day: Parts | None, night: Parts | None, *, schematic: bool = False) -> Drawing:
    """Each panel is drawn about x = 0. One alone takes the whole width."""
    shown = [(parts, dark) for parts, dark in ((day, False), (night, True)) if parts is not None]
    width = WIDTH / len(shown)
    drawn = []
    for index, (parts, dark) in enumerate(shown):
        caption = pgettext("signal", "night") if dark else pgettext("signal", "day")
        if schematic:
            caption = gettext("%(time)s, schematic") % {"time": caption}
        backdrop = rect(-width / 2, 0, width, HEIGHT, "night" if dark else "day", rx=6)
        words = label(0, HEIGHT - 6, caption, 11, ink(dark))
        drawn.append(tag("g", backdrop, *parts, words, transform=f"translate({(index + 0.5) * width:g})"))
    return Drawing(WIDTH, HEIGHT, drawn)


def glowing(x: float, y: float, colour: str, radius: float = 6) -> Parts:
    return circle(x, y, radius + 4, colour, opacity=0.3), lamp(x, y, colour, radius)


def flag(x: float, y: float, colour: str, towards: int = 1) -> Parts:
    """An open flag whose staff is held at (x, y)."""
    half = 11 * towards
    cloth = f"M{x} {y - 22}q{half / 2} -4 {half} 0t{half} 0v15q{-half / 2} 4 {-half} 0t{-half} 0z"
    return path(cloth, colour), line((x, y + 3), (x, y - 24), "black", 1.5)
