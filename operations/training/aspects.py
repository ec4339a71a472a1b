"""How a signal's aspect is drawn and said."""

from operations.plan.markup import circle, glyph, group
from operations.rules.drawing.figures import SignalFigure
from operations.rules.drawing.geometry import Spot
from operations.rules.text import Text

ASPECTS = {
    "stop": Text("at stop"),
    "proceed": Text("shows proceed"),
    "calling_on": Text("shows calling-on"),
}


def draw_aspect(figure: SignalFigure, aspect: str, *, shunting: bool) -> str:
    """Each aspect has a sign of its own inside the lamp, so none is told by colour alone."""
    foot, heading = figure.foot, figure.heading
    signs = {
        "stop": "m-3.2 0h6.4",
        "proceed": f"m{-1.5 * heading} -3.2l{3.5 * heading} 3.2l{-3.5 * heading} 3.2",
        "calling_on": "m-3.2 0h6.4m-4.8 -2.8l3.2 5.6m0 -5.6l-3.2 5.6",
    }
    lamp = Spot(foot.x + heading * 14.5, foot.y)
    parts = [glyph("plan-mast", foot, f"m0 -4.5v9m0 -4.5h{heading * 9}")]
    if not shunting:
        parts.append(circle("plan-lamp", Spot(foot.x + heading * 5.5, foot.y), 3))
    parts += [circle("aspect-lamp", lamp, 6.2), glyph("aspect-sign", lamp, signs[aspect])]
    return group(f"aspect-{aspect}", parts)
