"""Where each separate part of a layout goes on the page."""

from collections.abc import Sequence

from operations.plan.drawing.geometry import Box, Spot, hull
from operations.plan.drawing.network import Node

BETWEEN_PARTS = 60
NARROWEST_PAGE = 900


def corners(parts: Sequence[list[Node]], sizes: Sequence[tuple[int, int]], across: int, down: int) -> dict[int, Spot]:
    """The top left corner of each part, by its number, on the page before it is mirrored by `across` and `down`.

    Parts that have places keep their order, and the rest follow.
    """
    before = {at: box for at, nodes in enumerate(parts) if (box := _former_box(nodes, across, down))}
    shelves = _shelves(before)
    new = [at for at in range(len(parts)) if at not in before]
    # The largest part leads, even where it is new.
    if shelves and new and len(parts[new[0]]) > max(len(parts[at]) for at in before):
        shelves.insert(0, [new.pop(0)])
    firsts = {shelf[0] for shelf in shelves}
    found: dict[int, Spot] = {}
    page_width, left, top, bottom = NARROWEST_PAGE, 0, 0, 0
    for at in (*(at for shelf in shelves for at in shelf), *new):
        width, height = sizes[at]
        page_width = max(page_width, width)
        if left and (at in firsts or (at not in before and left + width > page_width)):
            left, top = 0, bottom + BETWEEN_PARTS
        found[at] = Spot(left, top)
        left += width + BETWEEN_PARTS
        bottom = max(bottom, top + height)
    return found


def _former_box(nodes: list[Node], across: int, down: int) -> Box | None:
    places = (node.place for node in nodes)
    spots = [Spot(x * across, y * down) for x, y, *_ in places if x is not None and y is not None]
    return hull(*(Box(*spot, *spot) for spot in spots)) if spots else None


def _shelves(before: dict[int, Box]) -> list[list[int]]:
    """From top to bottom, the parts that stood side by side."""
    shelves: list[list[int]] = []
    for at in sorted(before, key=lambda at: before[at].top):
        box, beside = before[at], [before[other] for other in shelves[-1]] if shelves else []
        apart = all(other.right < box.left or box.right < other.left for other in beside)
        if apart and any(box.top <= other.bottom for other in beside):
            shelves[-1].append(at)
        else:
            shelves.append([at])
    return [sorted(shelf, key=lambda at: before[at].left) for shelf in shelves]
