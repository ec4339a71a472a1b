"""Lineside signs: the striped marker as described, and for the others a schematic of where they stand."""

from django.utils.safestring import SafeString
from django.utils.translation import get_language, gettext

from operations.signalling.figures.canvas import Drawing, draw, label, line, rect
from operations.signalling.figures.day_and_night import HEIGHT, WIDTH, path
from operations.signalling.rulebooks.scenes import SignPlace, StripedBoard

_POSTS = {"ahead": (28,), "before": (62,), "at": (130,), "after": (198,), "around": (62, 198)}


def _blank_board(x: int, lettering: str = "") -> list[SafeString]:
    board = rect(x - 17, 20, 34, 34, "none", stroke="black", stroke_dasharray="4 3", stroke_width=1.5, rx=3)
    return [line((x, 54), (x, 90), "grey", 3), board, label(x, 45, lettering, 22)]


@draw.register
def _sign_place(figure: SignPlace) -> Drawing:
    parts = [
        rect(85, 82, 90, 16, "#a9b8c8", rx=3),
        line((8, 90), (232, 90), "black", 3),
        path("M8 102h26m-6 -4l6 4l-6 4", width=1.5),
        *(part for x in _POSTS[figure.where] for part in _blank_board(x, figure.lettering)),
        label(130, 118, figure.place.say(get_language() or "en"), 12),
        label(120, HEIGHT - 6, gettext("Schematic: the place, not the look"), 11, "#4a5563"),
    ]
    return Drawing(WIDTH, HEIGHT, parts)


@draw.register
def _striped_board(figure: StripedBoard) -> Drawing:
    parts = [rect(114, 8, 12, 120, "grey")]
    parts += [rect(100, 22 + 12 * n, 40, 12, "white" if n % 2 else "black") for n in range(7)]
    parts.append(rect(100, 22, 40, 84, "none", stroke="black"))
    if figure.upright_stripe:
        parts.append(rect(116, 22, 8, 84, "black"))
    parts.append(label(120, HEIGHT - 6, gettext("Schematic: not to scale"), 11, "#4a5563"))
    return Drawing(WIDTH, HEIGHT, parts)
