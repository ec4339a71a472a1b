"""The few SVG elements that the plan is made of. Whatever a user wrote is escaped here."""

from collections.abc import Iterable
from functools import lru_cache
from html import escape

from operations.plan.drawing.figures import text_width
from operations.plan.drawing.geometry import Box, Spot, hull


@lru_cache(maxsize=16384)
def number(value: float) -> str:
    return f"{value:.1f}".removesuffix(".0")


def outline(strokes: Iterable[Iterable[Spot]]) -> str:
    return "".join("M" + "L".join(f"{number(x)} {number(y)}" for x, y in stroke) for stroke in strokes)


def path(style: str, shape: str) -> str:
    return f'<path class="{style}" d="{shape}"/>'


def glyph(style: str, at: Spot, shape: str) -> str:
    """A small shape, written in relative steps from a spot."""
    return path(style, f"M{number(at.x)} {number(at.y)}{shape}")


def circle(style: str, at: Spot, radius: float) -> str:
    return f'<circle class="{style}" cx="{number(at.x)}" cy="{number(at.y)}" r="{radius}"/>'


def rect(style: str, box: Box, rounding: int = 3) -> str:
    return (
        f'<rect class="{style}" x="{number(box.left)}" y="{number(box.top)}" '
        f'width="{number(box.width)}" height="{number(box.height)}" rx="{rounding}"/>'
    )


def text(style: str, centre: Spot, words: str, size: int) -> str:
    baseline = centre.y + 0.36 * size
    return f'<text class="{style}" x="{number(centre.x)}" y="{number(baseline)}">{escape(words)}</text>'


def group(style: str, parts: Iterable[str], attributes: dict[str, str] | None = None) -> str:
    written = "".join(f' {name}="{escape(value)}"' for name, value in (attributes or {}).items())
    return f'<g class="{escape(style)}"{written}>{"".join(parts)}</g>'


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
