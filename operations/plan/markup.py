"""The few SVG elements that the plan is made of. Whatever a user wrote is escaped here."""

from collections.abc import Iterable
from functools import lru_cache
from html import escape
from itertools import starmap

from operations.plan.drawing.figures import text_width
from operations.plan.drawing.geometry import Box, Spot, hull

# An element that an order holds is drawn again at each step, and nearly all of it is as it was.
_kept = lru_cache(maxsize=16384)


@_kept
def number(value: float) -> str:
    return f"{value:.1f}".removesuffix(".0")


def outline(strokes: Iterable[Iterable[Spot]]) -> str:
    return "".join([_stroke(*stroke) for stroke in strokes])


@_kept
def _stroke(*spots: Spot) -> str:
    return "M" + "L".join(f"{number(x)} {number(y)}" for x, y in spots)


def path(style: str, shape: str) -> str:
    return f'<path class="{style}" d="{shape}"/>'


@_kept
def glyph(style: str, at: Spot, shape: str) -> str:
    """A small shape, written in relative steps from a spot."""
    return path(style, f"M{number(at.x)} {number(at.y)}{shape}")


@_kept
def circle(style: str, at: Spot, radius: float) -> str:
    return f'<circle class="{style}" cx="{number(at.x)}" cy="{number(at.y)}" r="{radius}"/>'


@_kept
def rect(style: str, box: Box, rounding: int = 3) -> str:
    return (
        f'<rect class="{style}" x="{number(box.left)}" y="{number(box.top)}" '
        f'width="{number(box.width)}" height="{number(box.height)}" rx="{rounding}"/>'
    )


@_kept
def text(style: str, centre: Spot, words: str, size: int) -> str:
    baseline = centre.y + 0.36 * size
    return f'<text class="{style}" x="{number(centre.x)}" y="{number(baseline)}">{escape(words)}</text>'


def group(style: str, parts: Iterable[str], attributes: dict[str, str] | None = None) -> str:
    written = "".join(starmap(_attribute, attributes.items())) if attributes else ""
    return f"<g{_attribute('class', style)}{written}>{''.join(parts)}</g>"


@_kept
def _attribute(name: str, value: str) -> str:
    return f' {name}="{escape(value)}"'


@_kept
def balance(centre: Spot, *boxes: Box) -> str:
    """An unseen frame that puts the middle of an element's bounding box on the element itself."""
    extent = hull(*boxes)
    width = 2 * max(centre.x - extent.left, extent.right - centre.x)
    height = 2 * max(centre.y - extent.top, extent.bottom - centre.y)
    return rect("plan-extent", Box.around(centre, width, height))


def shortened(words: str, width: float, size: int) -> str:
    """Stock numbers differ at the end as often as at the start, so the middle is what goes."""
    if text_width(words, size) <= width:
        return words
    for kept in range(len(words) - 1, 1, -1):
        short = f"{words[: kept // 2]}…{words[len(words) - (kept + 1) // 2 :]}"
        if text_width(short, size) <= width:
            return short
    return ""
