"""Discs, boards and indicators on posts, by day and by night."""

from django.utils.safestring import SafeString

from operations.signalling.figures.canvas import Drawing, circle, draw, lamp, line, rect, tag
from operations.signalling.rulebooks.appearance import Face, Posts

_HEIGHT, _PANEL = 120, 80
_BOARDS = {"square": (38, 38), "wide": (52, 30), "narrow": (18, 30), "edge": (4, 30)}


def sun() -> SafeString:
    rays = (tag("path", d="M4 12h16", stroke="grey", transform=f"rotate({turn} 12 12)") for turn in range(0, 180, 45))
    return tag("g", *rays, circle(12, 12, 4, "day", stroke="grey"))


def night_panel(left: float, width: float, height: float) -> list[SafeString]:
    moon = [circle(left + 12, 12, 6, "grey"), circle(left + 15, 10, 5, "night")]
    return [rect(left, 0, width, height, "night", rx=6), *moon]


@draw.register
def _posts(figure: Posts) -> Drawing:
    left = _PANEL if figure.day else 0
    parts = _faces(figure.day, 0)
    if figure.night:
        parts += [sun()] if figure.day else []
        parts += [*night_panel(left, _PANEL, _HEIGHT), *_faces(figure.night, left)]
    return Drawing(left + (_PANEL if figure.night else 0), _HEIGHT, parts)


def _faces(faces: tuple[Face, ...], left: int) -> list[SafeString]:
    """Of two, the far one stands higher and smaller."""
    places = [(40, 48, 1.0)] if len(faces) == 1 else [(27, 76, 0.8), (58, 34, 0.55)]
    return [
        tag("g", *_face(face), transform=f"translate({left + x} {y}) scale({scale})")
        for face, (x, y, scale) in zip(faces, places, strict=False)
    ]


def _face(face: Face) -> list[SafeString]:
    if face.shape == "swung arm":
        return [rect(-30, -10, 9, 62, "grey", stroke="black"), rect(-30, -16, 60, 9, face.colour, stroke="black")]
    parts = [rect(-2, 0, 4, 50, "grey")]
    radius = 20 if face.shape == "disc" else 14
    if face.shape in {"disc", "lamp"}:
        parts.append(lamp(0, 0, face.colour, radius))
    elif face.shape == "arrow":
        parts.append(tag("path", d="M-26-12H12L28 0 12 12H-26L-16 0z", fill=face.colour, stroke="black"))
    else:
        width, height = _BOARDS[face.shape]
        parts.append(rect(-width / 2, -height / 2, width, height, face.colour, stroke="black"))
    if face.stripe:
        x, y = (radius, 0) if face.stripe == "horizontal" else (0, radius)
        parts.append(line((-x, -y), (x, y), width=radius / 2.5))
    return parts
