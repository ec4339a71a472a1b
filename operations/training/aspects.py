"""How a signal's aspect is drawn and said."""

from operations.plan.drawing.figures import SignalFigure
from operations.plan.drawing.geometry import Spot
from operations.plan.markup import circle, glyph, group, text
from operations.rules.text import Text
from operations.signalling.rulebooks.aspect import Light
from operations.signalling.rulebooks.catalogue.lights import entry_of
from operations.signalling.rulebooks.chain import Showing

ASPECTS = {
    "stop": Text("at stop"),
    "proceed": Text("shows proceed"),
    "calling_on": Text("shows calling-on"),
}
NO_ASPECT = Text("the rule book has no aspect for this case")
MAINLINE_SIGNS: tuple[tuple[tuple[Light, ...] | None, int, Text], ...] = (
    (("yellow",), 0, Text("yellow light")),
    (("yellow_flashing", "yellow"), 0, Text("the upper light is farthest from the mast; a broken ring means flashing")),
    (("yellow", "yellow"), 1, Text("with a green bar")),
    (None, 0, NO_ASPECT),
)
# By how many lamps must fit in the room that the plan leaves for a signal.
_RADII = {1: 6.2, 2: 4.8}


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


def showing_words(showing: Showing) -> Text:
    return entry_of(showing.aspect).seen if showing.aspect else NO_ASPECT


def draw_lights(figure: SignalFigure, lights: tuple[Light, ...] | None, bars: int) -> str:
    """A main-line signal, laid along the track with its top farthest from the mast. None is for no aspect at all."""
    foot, heading = figure.foot, figure.heading
    lamps = lights or ("dark",)
    radius = _RADII.get(len(lamps), 3.4)
    parts = [glyph("plan-mast", foot, f"m0 -4.5v9m0 -4.5h{heading * 9}")]
    parts += [glyph("aspect-bar", Spot(foot.x - heading * 3 * bar, foot.y), "m0 -6v12") for bar in range(bars)]
    for place, light in enumerate(lamps):
        colour, _, flashing = light.partition("_")
        at, half = Spot(foot.x + heading * (22 - radius * (2 * place + 1)), foot.y), round(radius / 2, 1)
        signs = {
            "red": f"m{-half} 0h{2 * half}",
            "green": f"m{-half * heading / 2} {-half}l{half * heading} {half}l{-half * heading} {half}",
            "yellow": f"m{-half} {half}l{2 * half} {-2 * half}",
            "blue": f"m0 {-half}v{2 * half}",
        }
        lamp = [circle("aspect-lamp", at, radius)]
        lamp += [glyph("aspect-sign", at, signs[colour])] if colour in signs else []
        lamp += [text("aspect-unknown", at, "?", 9)] if lights is None else []
        parts.append(group(f"light-{colour} light-flashing" if flashing else f"light-{colour}", lamp))
    return group("aspect-mainline", parts)
