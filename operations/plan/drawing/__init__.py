"""A schematic plan from the topology alone: `draw(layout)`. docs/internals.md describes the steps."""

from operations.plan.drawing.figures import Drawing
from operations.plan.drawing.page import Offsets, draw

__all__ = ["Drawing", "Offsets", "draw"]
