"""Signals as SVG. Each module here registers the drawing of its kinds of figure with `canvas.draw`."""

from functools import cache
from importlib import import_module
from pkgutil import iter_modules

from django.utils.safestring import SafeString
from django.utils.translation import get_language

from operations.signalling.figures.canvas import draw, rect, tag
from operations.signalling.rulebooks.reference import Entry, Figure


@cache
def _register_drawings() -> None:
    for found in iter_modules(__path__):
        import_module(f"{__name__}.{found.name}")


def svg_of(figure: Figure, described_as: str) -> SafeString:
    _register_drawings()
    drawing = draw(figure)
    return tag(
        "svg",
        rect(0, 0, drawing.width, drawing.height, "day", rx=6),
        *drawing.parts,
        xmlns="http://www.w3.org/2000/svg",
        viewBox=f"0 0 {drawing.width} {drawing.height}",
        width=drawing.width,
        height=drawing.height,
        role="img",
        aria_label=described_as,
        class_="signal-figure",
    )


def figure_of(entry: Entry) -> SafeString:
    """The entry's drawing, described in the active language; empty if it has none."""
    return svg_of(entry.figure, entry.seen.say(get_language() or "en")) if entry.figure else SafeString()
