"""A part is mirrored before its rows and columns are set, since its signals stay on the driver's right."""

from operations.plan.drawing.sweep import Sweep


def mirror(swept: Sweep, across: int, down: int) -> None:
    """-1 mirrors that axis."""
    for node in swept.order:
        x, y, *_ = node.place
        node.place = node.place._replace(x=x and x * across, y=y and y * down)
        for leg in node.east:
            leg.piece.place = leg.piece.place._replace(y=leg.piece.place.y and leg.piece.place.y * down)
        for leg in node.legs:
            leg.lean *= down
        if down < 0:
            node.mirror()
        if across < 0:
            node.west, node.east = node.east, node.west
    if down < 0:
        swept.neighbours = [(below, above) for above, below in swept.neighbours]
    if across < 0:
        swept.order = swept.order[::-1]
        swept.stage = {node: -stage for node, stage in swept.stage.items()}
