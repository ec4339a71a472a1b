"""The act's own plan, lit as a panel."""

from collections.abc import Iterator

from django.utils.safestring import SafeString
from django.utils.translation import get_language

from operations.plan import symbols, wording
from operations.plan.drawing.figures import BLADE, SMALL_FONT, STOCK_HEIGHT, SignalFigure, text_width
from operations.plan.drawing.geometry import Box, Spot, between
from operations.plan.drawing.network import in_order
from operations.plan.fittings import GRIP, draw_crossing, number
from operations.plan.markup import balance, circle, group, outline, path, rect, text
from operations.plan.sheet import Marks, Sheet
from operations.plan.svg import document, drawing_of
from operations.plan.tracks import draw_track
from operations.rules.act.layout import POSITIONS, Layout
from operations.rules.text import Text
from operations.training.aspects import ASPECTS, MAINLINE_SIGNS, draw_aspect, draw_lights, showing_words
from operations.training.lights import Lights, PointLight, SectionLight, TrainLight

BAND_WORDS = {
    "locked": Text("locked in a route"),
    "occupied": Text("shows occupied"),
    "releasing": Text("release timer running"),
}
NO_DETECTION, MOVING, LOCAL = Text("no detection"), Text("being thrown"), Text("under local control")


def bands(light: SectionLight | None) -> list[str]:
    return [band for band in BAND_WORDS if light and getattr(light, band)]


def point_words(light: PointLight) -> list[str]:
    lie = wording.lie(light.position) if light.position else _say(MOVING if light.moving else NO_DETECTION)
    return [lie, _say(LOCAL)] if light.local else [lie]


def render_mimic(layout: Layout, lights: Lights, marks: Marks) -> SafeString:
    sheet = _Mimic(layout, lights, marks)
    drawing = sheet.drawing
    for name in sorted(in_order(drawing.tracks), key=lambda name: layout.tracks[name].link):
        draw_track(sheet, layout.tracks[name], drawing.tracks[name])
        sheet.rails.append(_band(sheet.lit("track", name), outline(drawing.tracks[name].strokes)))
    for name in in_order(drawing.signals):
        _draw_signal(sheet, name, lights.aspects.get(name, "stop"))
    for name in in_order(layout.crossings):
        draw_crossing(sheet, drawing.nodes[f"crossing:{name}"])
    for name in in_order(layout.points):
        _draw_point(sheet, name, lights.points[name])
    for train in lights.trains:
        _draw_train(sheet, train)
    sheet.rails += map(symbols.track_end, drawing.nodes.values())
    return SafeString(document(sheet, standalone=False))


def signs(*, mainline: bool) -> Iterator[tuple[SafeString, Text]]:
    """The legend of what the panel adds to the plan."""
    box, middle = Box(4, 6, 40, 18), Spot(22, 12)
    drawn = [
        (_band(["locked", band] if band == "releasing" else [band], "M4 12h36"), BAND_WORDS[band])
        for band in BAND_WORDS
    ]
    figure = SignalFigure(Spot(10, 12), 1, box, box)
    drawn += [(draw_aspect(figure, aspect, shunting=True), words) for aspect, words in ASPECTS.items()]
    drawn += [(symbols.pivot(middle, "unknown", central=True), NO_DETECTION), (circle("lit-moving", middle, 9), MOVING)]
    if mainline:
        drawn += [(draw_lights(figure, lights, bars), words) for lights, bars, words in MAINLINE_SIGNS]
    for sign, words in drawn:
        yield SafeString(f'<svg class="plan-key" width="44" height="24" aria-hidden="true">{sign}</svg>'), words


class _Mimic(Sheet):
    def __init__(self, layout: Layout, lights: Lights, marks: Marks) -> None:
        super().__init__(layout, drawing_of(layout), None, marks, interactive=True)
        self.lights = lights

    def lit(self, kind: str, name: str) -> list[str]:
        light = self.lights.section_of(kind, name)
        if light and kind == "track" and light.route_tracks and name not in light.route_tracks:
            return ["occupied"] if light.occupied else []
        return bands(light)

    def element(self, kind: str, name: str, words: list[str], parts: list[str], style: str = "", **data: str) -> None:
        lit = self.lit(kind, name)
        words = [*words, *(_say(BAND_WORDS[band]) for band in lit)]
        super().element(kind, name, words, parts, style, lit=" ".join(lit), **data)


def _say(words: Text) -> str:
    return words.say(get_language() or "en")


def _band(lit: list[str], shape: str) -> str:
    style = " ".join(f"lit-{band}" for band in lit)
    return group(style, [path("lit-band", shape), path("lit-core", shape)]) if lit else ""


def _draw_signal(sheet: _Mimic, name: str, aspect: str) -> None:
    signal, figure = sheet.layout.signals[name], sheet.drawing.signals[name]
    if showing := sheet.lights.mainline.get(name):
        shown = showing.aspect
        head = draw_lights(figure, shown.lights, shown.bars) if shown else draw_lights(figure, None, 0)
        words, data = showing_words(showing), {"lights": " ".join(shown.lights) if shown else "none"}
    else:
        head, words, data = draw_aspect(figure, aspect, shunting=signal.kind == "shunting"), ASPECTS[aspect], {}
    parts = [
        rect("plan-grip", figure.box.grown(3), 4),
        head,
        text("plan-signal-name", figure.label.centre, name, SMALL_FONT),
    ]
    _badge(sheet, "signal", name, figure.foot)
    sheet.element("signal", name, [*wording.signal(signal), _say(words)], parts, aspect=aspect, **data)


def _draw_point(sheet: _Mimic, name: str, light: PointLight) -> None:
    point, node = sheet.layout.points[name], sheet.drawing.nodes[f"point:{name}"]
    legs = [light.position] if light.position else POSITIONS
    shape = "".join(symbols.blade(node, leg) for leg in legs)
    sheet.halo("point", name, shape)
    parts = [
        circle("plan-grip", node.at, GRIP),
        symbols.blades(node, light.position or "unknown"),
        _band(sheet.lit("point", name), shape),
        circle("lit-moving", node.at, 9)
        if light.moving
        else symbols.pivot(
            node.at, light.position or "unknown", central=point.control == "central" and not light.local
        ),
    ]
    label = node.label or Box(*node.at, *node.at)
    if node.label:
        parts += number(name, node.label, "none", off_normal=light.local)
    sheet.leader(node.at, label)
    parts.append(balance(node.at, Box.around(node.at, 2 * BLADE + 8, 2 * BLADE + 8), label.grown(2)))
    _badge(sheet, "point", name, node.at)
    words = [wording.point(point, None, off_normal=False)[0], *point_words(light)]
    sheet.element("point", name, words, parts, position=light.position or "unknown")


def _badge(sheet: _Mimic, kind: str, name: str, near: Spot) -> None:
    """Beside the element, because a refusal is often about the very indication that it would cover."""
    if (mark := sheet.marks.get((kind, name))) in symbols.BADGES:
        size = 2 * symbols.BADGE_RADIUS
        sheet.notes.append(group(f"mark-{mark}", [symbols.badge(mark, sheet.room_near(near, size, size).centre)]))


def _draw_train(sheet: _Mimic, train: TrainLight) -> None:
    figure = sheet.drawing.tracks[train.track]
    start, goal = figure.run if train.towards == "b" else figure.run[::-1]
    words = f"{train.name} ►" if start.x <= goal.x else f"◄ {train.name}"
    middle = between(start, goal)
    box = sheet.room_near(middle, text_width(words, SMALL_FONT) + 12, STOCK_HEIGHT)
    sheet.leader(middle, box, beyond=0)
    parts = [
        rect("plan-grip", box.grown(1), 4),
        rect("plan-body", box, 4),
        text("plan-stock-name", box.centre, words, SMALL_FONT),
    ]
    sheet.element("stock", train.name, [train.name, *wording.track(sheet.layout.tracks[train.track], ())[:1]], parts)
