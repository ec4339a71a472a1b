"""Signs that the plan and its legend share. Each tells its meaning by shape, so none depends on colour."""

from math import dist

from operations.plan.drawing.figures import BLADE, NodeFigure, Shed, SignalFigure
from operations.plan.drawing.geometry import Spot, towards
from operations.plan.markup import circle, glyph, outline, path
from operations.rules.station.state import Lie

LOCKS = {
    "latch": "m-4 -2h8v6h-2.6v-3.4h-5.4z",
    "padlock": "m-4 -1h1v-1.5a3 3 0 0 1 6 0v1.5h1v6h-8zm2.4 0h3.2v-1.5a1.6 1.6 0 0 0 -3.2 0z",
}
SECURING = {
    "handbrake": "m-4 0a4 4 0 1 0 8 0a4 4 0 1 0 -8 0h8m-4 -4v8",
    "shoes": "m-4 3.5h8v-7z",
    "attended": "m-1.8 -2.5a1.8 1.8 0 1 0 3.6 0a1.8 1.8 0 1 0 -3.6 0m-2.2 7a4 3.5 0 0 1 8 0z",
    "none": "m0 -4.5v5.5m0 3v.5",
}
BADGES = {
    "blocked": "m-3.5 0h7",
    "error": "m-2.5 -2.5l5 5m0 -5l-5 5",
    "warning": "m0 -3.5v4m0 2.8v.3",
    "added": "m-3.2 0h6.4m-3.2 -3.2v6.4",
    "removed": "m-3.2 0h6.4",
    "changed": "m-3.5 1q1.750 -4 3.5 -1t3.5 -1",
}
BADGE_RADIUS = 6.5
_BARRIER = "m-5 -3.5h10v4h-10zm2 4v4m6 -4v4m-5 -4l2 -4m1.5 4l2 -4"
_SHIELD = "m0 -5l4 1.5v3q0 3.5 -4 5.5q-4 -2 -4 -5.5v-3z"
CONDITIONS = {
    "closed": _BARRIER,
    "unprotected": _BARRIER,
    "admitted": "m-4.5 4.5v-5m-1 1l8 -7.5m-3 7h6m-2.5 -2.5l2.5 2.5l-2.5 2.5",
    "people": SECURING["attended"],
    "protects": _SHIELD,
    "must_protect": _SHIELD,
    "speed": "m3 -4.5l-6 3l6 3m-6 2.5h6",
    "defect": "m1.5 -5l-4.5 5.5h6l-4.5 4.5",
    "out_of_use": "m-3.5 -3.5l7 7m0 -7l-7 7",
    "crank": "m-5 3.5h5v-7h5m0 -1.2v2.4",
    "needs_padlock": "m-3.5 0h7v4.5h-7zm1.3 0v-2.8a2.2 2.2 0 0 1 4.4 0",
    "key": "m-1 0a2.2 2.2 0 1 0 -4.4 0a2.2 2.2 0 1 0 4.4 0h6v3m-2.6 -3v2.2",
    "shoes": SECURING["shoes"],
    "shoe_left": SECURING["shoes"],
    "below_norm": SECURING["shoes"],
}
_BOLT = "m1.5 -5.5l-5 6.5h3l-1 4.5l5 -6.5h-3z"
POWER = {
    "on": _BOLT,
    "unknown": _BOLT,
    "off": "m-5.5 2.5h2.5l5.5 -6m.5 6h2.5",
    "earthed": "m0 -5v5m-4.5 0h9m-7.5 2.3h6m-4.2 2.3h2.4",
    "link": "m-5 -4h4m-2 0v4h6v4m-2 0h4",
    "demand": SECURING["none"],
    "no_collectors": _BOLT + "m-6.5 1l10 9",
}
CABLE = "m-12 0q2 -4 4 0t4 0t4 0t4 0h3m0 -2.5v5h3v-5zm3 1h3m-3 3h3"
RUNNING = "m-4 -3.5l3.5 3.5l-3.5 3.5m4 -7l3.5 3.5l-3.5 3.5"


def along(node: NodeFigure, leg: str, length: float, aside: float = 0) -> Spot:
    way = node.legs[leg]
    return Spot(node.at.x + way.x * length - way.y * aside, node.at.y + way.y * length + way.x * aside)


def blade(node: NodeFigure, leg: str) -> str:
    return outline([(along(node, "toe", 3), node.at, along(node, leg, BLADE + 0.5))])


def legs(node: NodeFigure) -> str:
    """Every way out of a turnout or a diamond."""
    return outline((node.at, along(node, leg, BLADE)) for leg in node.legs)


def blades(node: NodeFigure, lie: Lie | None) -> str:
    """The leg that is not set is left out, so the track behind it ends in a gap."""
    if lie in ("plus", "minus"):
        return path("plan-blade is-set", blade(node, str(lie)))
    return path("plan-blade is-unknown" if lie else "plan-blade", blade(node, "plus") + blade(node, "minus"))


def pivot(at: Spot, lie: Lie | None, *, central: bool) -> str:
    if lie == "unknown":
        question = "m-2.4 -2.2a2.4 2.4 0 1 1 3.6 2.1q-1.2 .7 -1.2 1.7m0 2.5v.3"
        return circle("plan-doubt", at, 7) + glyph("plan-sign", at, question)
    return circle("plan-pivot" if central else "plan-pivot is-hand", at, 3.5)


def track_end(node: NodeFigure) -> str:
    """A joint, buffer stop, boundary or loose end."""
    if node.kind == "loose":
        return circle("plan-loose", node.at, 4)
    corners = {
        "joint": [(0, -5), (0, 5)],
        "buffer": [(-4, -6), (0, -6), (0, 6), (-4, 6)],
        "boundary": [(5, -5), (-2, 0), (5, 5)],
        "continued": [(3, -6), (-3, 6)],
    }.get(node.kind)
    return path("plan-end", outline([[along(node, "", *corner) for corner in corners]])) if corners else ""


def signal(figure: SignalFigure, *, shunting: bool) -> str:
    """The mast lies along the track with its head the way the train goes. No aspect is shown: none is known."""
    foot, heading = figure.foot, figure.heading
    mast = glyph("plan-mast", foot, f"m0 -4.5v9m0 -4.5h{heading * (10 if shunting else 3)}")
    lamps = (15,) if shunting else (7, 15.5)
    return mast + "".join(circle("plan-lamp", Spot(foot.x + heading * x, foot.y), 4.2) for x in lamps)


def arrow(start: Spot, goal: Spot, at: Spot) -> str:
    if not dist(start, goal):
        return ""
    ahead = towards(start, goal, 1)
    x, y = ahead.x - start.x, ahead.y - start.y
    corners = [Spot(at.x + x * on - y * off, at.y + y * on + x * off) for on, off in ((-5, -6), (6, 0), (-5, 6))]
    return path("plan-arrow", outline([corners]) + "z")


def held(shape: str) -> str:
    """A path that an order holds; the stylesheet gives each stage its own pattern."""
    return path("plan-held", shape) + path("plan-held-core", shape)


def red_signal(at: Spot, *, below: bool = False) -> str:
    """A board on a post, the only thing on the plan that stands up out of the rail."""
    board = f"m-6 {4 if below else -12}h12v8h-12z"
    return glyph("plan-red-post", at, "m0 4v-8") + glyph("plan-red-board", at, board)


def shed(building: Shed) -> str:
    left, top, right, bottom = building.floor
    corners = [Spot(left, top), Spot(right, top), Spot(right, bottom), Spot(left, bottom)]
    return path("plan-shed", outline([corners]) + "z") + path("plan-wall", outline(building.walls))


def gap(at: Spot) -> str:
    """Where one section of the contact rail ends."""
    return glyph("plan-gap", at, "m-3.5 -6h7l-7 12h7z")


def closed(shape: str) -> str:
    """Bars across a track or turnout that nothing may be sent over."""
    return path("plan-closed", shape)


def badge(mark: str | None, at: Spot) -> str:
    if mark not in BADGES:
        return ""
    return circle("plan-badge", at, BADGE_RADIUS) + glyph("plan-sign", at, BADGES[mark])
