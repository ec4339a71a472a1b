"""The plan on paper: one sheet where that is legible, else an overview and a sheet for each busy square."""

import re
from collections.abc import Iterator
from itertools import pairwise
from math import ceil
from typing import NamedTuple
from xml.etree import ElementTree

from django.utils.translation import gettext, pgettext

from operations.plan import symbols, wording
from operations.plan.drawing.figures import SMALL_FONT
from operations.plan.drawing.geometry import Box, Spot, hull
from operations.plan.legend import legend
from operations.plan.markup import group, number, rect, shortened, text
from operations.plan.sheet import Marks
from operations.plan.svg import render_plan
from operations.printing.document import Picture, Section
from operations.rules.act.layout import Layout

# What a turned A4 page holds at half a point to the pixel, which sets the smallest lettering in 6 pt.
SHEET_WIDTH, SHEET_HEIGHT = 1500, 840
# Neighbouring sheets share a margin, so that a name cut on one is whole on the next.
OVERLAP = 60
MARGIN = 50

# Colour is lost on paper: what is added or changed has a solid frame or band, and what is removed a broken one.
_STYLES = """
text { font-family: 'DejaVu Sans Mono' }
.plan-halo { stroke: #000; stroke-opacity: 0.3 }
.mark-removed .plan-halo { stroke-dasharray: 5 4 }
.mark-removed .plan-grip { stroke: #000; stroke-width: 2; stroke-dasharray: 4 3 }
.plan-point .plan-grip { stroke-width: 0.7 }
"""
_CORNER = re.compile(r"[ML](-?[\d.]+) (-?[\d.]+)")
_UNSEEN = ("plan-extent", "plan-reach")
_NOT_XML = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


class Figure(NamedTuple):
    """One element of the drawing, with the spots at which it starts, bends or has lettering."""

    markup: str
    spots: list[Spot]
    box: Box
    is_rail: bool
    is_marked: bool
    track: str


def plan_section(title: str, layout: Layout, marks: Marks | None = None) -> Section:
    """With `marks`, a big plan has sheets only where something is marked."""
    drawn = _NOT_XML.sub(" ", render_plan(layout, marks=marks, standalone=True))
    root = ElementTree.fromstring(re.sub(r' xmlns="[^"]+"', "", drawn, count=1))
    left, top, width, height = map(float, root.attrib["viewBox"].split())
    bounds = Box(left, top, left + width, top + height)
    styles = f"<style>{root.findtext('style')}{_STYLES}</style>"
    figures = list(_figures(root))
    signs = _legend(styles, marks or {}, bool(layout.power_sections))
    if width <= SHEET_WIDTH and height <= SHEET_HEIGHT:
        whole = _svg(bounds, styles + "".join(figure.markup for figure in figures))
        return Section(title, [Picture(whole, width, height, "", signs)], True)

    squares = _squares(bounds, [f for f in figures if not marks or f.is_marked])
    caption = gettext("Overview. Each numbered square has a sheet of its own; elsewhere tracks only run straight on.")
    if marks:
        caption = gettext("Overview. The numbered squares hold the changes, and each has a sheet of its own.")
    pictures = [Picture(_overview(bounds, figures, squares), width, height, caption, signs)]
    for index, square in enumerate(squares, 1):
        caption = gettext("Sheet {sheet} of {sheets}").format(sheet=index, sheets=len(squares))
        caption = ". ".join([caption, *_neighbours(square, squares)])
        pictures.append(_sheet(square, styles, figures, layout, caption))
    return Section(title, pictures, True)


def _figures(root: ElementTree.Element) -> Iterator[Figure]:
    for layer in root.findall("g"):
        style = layer.get("class")
        for element in layer if style in ("plan-under", "plan-notes") else [layer]:
            # What serves only the pointer and the screen reader would take most of the typesetter's time.
            marked = "mark-" in element.get("class", "")
            for part in list(element):
                kinds = part.get("class", "").split()
                if part.tag == "title" or any(k in _UNSEEN or (k == "plan-grip" and not marked) for k in kinds):
                    element.remove(part)
            if spots := [spot for part in element.iter() for spot in _spots(part)]:
                xs, ys = zip(*spots, strict=True)
                box = Box(min(xs), min(ys), max(xs), max(ys)).grown(2 * OVERLAP)
                markup = ElementTree.tostring(element, "unicode")
                yield Figure(markup, spots, box, style == "plan-under", marked, element.get("data-track-of", ""))


def _spots(part: ElementTree.Element) -> list[Spot]:
    x, y = part.get("x") or part.get("cx"), part.get("y") or part.get("cy")
    pairs = [(x, y)] if x and y else _CORNER.findall(part.get("d", ""))
    return [Spot(float(x), float(y)) for x, y in pairs]


def _squares(bounds: Box, figures: list[Figure]) -> list[Box]:
    """The plan is cut into strips, and each strip is covered from the left with as few squares as will do."""
    width = SHEET_WIDTH - 2 * (OVERLAP + MARGIN)
    height = bounds.height / ceil(bounds.height / (SHEET_HEIGHT - 2 * OVERLAP))
    squares: list[Box] = []
    for strip, x in sorted({((y - bounds.top) // height, x) for figure in figures for x, y in figure.spots}):
        top = bounds.top + strip * height
        covered = squares[-1].right if squares and squares[-1].top == top else bounds.left
        if x > covered:
            left = max(covered, min(x - OVERLAP, bounds.right - width))
            squares.append(Box(left, top, left + width, top + height))
    return squares


def _sheet(square: Box, styles: str, figures: list[Figure], layout: Layout, caption: str) -> Picture:
    """A road that runs off the sheet is named in the margin, since its own name may be many sheets away."""
    view = square.grown(OVERLAP)
    seen = [figure for figure in figures if _meet(figure.box, view)]
    parts = [styles, *(figure.markup for figure in seen)]
    roads = [figure for figure in seen if (track := layout.tracks.find(figure.track)) and not track.link]
    for edge, start in ((view.left, view.left - MARGIN), (view.right, view.right)):
        margin = Box(start, view.top, start + MARGIN, view.bottom)
        parts.append(rect("plan-paper", margin.grown(1), 0))
        parts += (
            text("plan-aside", Spot(margin.centre.x, a.y), shortened(road.track, MARGIN, SMALL_FONT), SMALL_FONT)
            for road in roads
            for a, b in pairwise(road.spots)
            if a.y == b.y and min(a.x, b.x) < edge < max(a.x, b.x)
        )
    paper = Box(view.left - MARGIN, view.top, view.right + MARGIN, view.bottom)
    return Picture(_svg(paper, "".join(parts)), paper.width, paper.height, caption)


def _neighbours(square: Box, squares: list[Box]) -> Iterator[str]:
    """The nearest sheet each way, which is where a track that leaves this one is next seen."""
    numbered = list(enumerate(squares, 1))
    row = [(n, other) for n, other in numbered if other.top == square.top]
    near = [(n, other) for n, other in numbered if _meet(other, square.grown(OVERLAP))]
    ways = (
        (gettext("To the left: {sheet}"), [n for n, other in row if other.left < square.left][-1:]),
        (gettext("To the right: {sheet}"), [n for n, other in row if other.left > square.left][:1]),
        (gettext("Above: {sheet}"), [n for n, other in near if other.top < square.top]),
        (gettext("Below: {sheet}"), [n for n, other in near if other.top > square.top]),
    )
    return (words.format(sheet=", ".join(map(str, found))) for words, found in ways if found)


def _overview(bounds: Box, figures: list[Figure], squares: list[Box]) -> str:
    pixel = max(bounds.width / SHEET_WIDTH, bounds.height / SHEET_HEIGHT)
    size = min(28 * pixel, 0.7 * squares[0].height) if squares else 0
    styles = (
        f"<style>path,circle{{fill:none;stroke:#777;stroke-width:{number(min(2 * pixel, 12))}}}"
        f".square{{fill:#fff;fill-opacity:.55;stroke:#000;stroke-width:{number(pixel)}}}"
        f"text{{font-family:'DejaVu Sans Mono';font-weight:700;font-size:{number(size)}px;text-anchor:middle}}</style>"
    )
    lines = (figure.markup for figure in figures if figure.is_rail)
    frames = (
        f'{rect("square", box, 0)}<text x="{number(box.centre.x)}" y="{number(box.centre.y + 0.36 * size)}">{n}</text>'
        for n, box in enumerate(squares, 1)
    )
    return _svg(hull(bounds, *squares).grown(2 * pixel), "".join([styles, *lines, *frames]))


def _legend(styles: str, marks: Marks, power: bool) -> list[tuple[str, str]]:
    signs = [(re.sub(r"</?svg[^>]*>", "", sign), meaning) for sign, meaning in legend(live=False, power=power)]
    for mark in sorted(set(marks.values())):
        parts = [rect("plan-grip", Box(4, 4, 34, 21)), symbols.badge(mark, Spot(34, 12))]
        meaning = pgettext("plan", "removed") if mark == "removed" else wording.mark(mark)
        signs.append((group(f"mark-{mark}", parts), meaning))
    return [(_svg(Box(0, 0, 44, 24), styles + sign), meaning) for sign, meaning in signs]


def _meet(one: Box, other: Box) -> bool:
    return one.left <= other.right and other.left <= one.right and one.top <= other.bottom and other.top <= one.bottom


def _svg(view: Box, content: str) -> str:
    frame = " ".join(map(number, (view.left, view.top, view.width, view.height)))
    return f'<svg xmlns="http://www.w3.org/2000/svg" class="plan" viewBox="{frame}">{content}</svg>'
