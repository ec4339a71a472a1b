"""One rendering in progress: its layers, and what is common to every element."""

from collections.abc import Mapping
from html import escape

from operations.plan import symbols, wording
from operations.plan.conditions import conditions_of, red_signal_at, red_signal_words
from operations.plan.drawing import Drawing
from operations.plan.drawing.figures import SMALL_FONT, text_width
from operations.plan.drawing.geometry import Box, Spot, hull
from operations.plan.drawing.label_room import WITHIN_REACH
from operations.plan.extents import Extents, extents_of
from operations.plan.holds import Hold, holds_of
from operations.plan.markup import group, outline, path, rect, text
from operations.rules.act.guesses import made_up_lengths
from operations.rules.act.layout import Layout
from operations.rules.station.contact_rail import rail_states
from operations.rules.station.state import State

Marks = Mapping[tuple[str, str], str]
TAG_HEIGHT = 14
_CLOSING = ("closed", "unprotected", "admitted", "out_of_use")


class Sheet:
    """Layers from the bottom up: `halos`, `rails`, `elements`, `notes`. Only elements take the focus."""

    def __init__(self, layout: Layout, drawing: Drawing, state: State | None, marks: Marks, interactive: bool) -> None:
        self.layout, self.drawing, self.state = layout, drawing, state
        self.marks, self.interactive = marks, interactive
        self.unmeasured = made_up_lengths(layout.act) if layout.act.guesses else set()
        self.holds = holds_of(layout, state) if state else {}
        self.conditions = conditions_of(layout, state) if state else {}
        self.extents = extents_of(layout, state) if state else Extents()
        self.power = rail_states(layout, state) if state else {}
        sites = state.sites.values() if state else ()
        self.red_signals = [one for site in sites for one in site.red_signals if one.track in drawing.tracks]
        self.halos: list[str] = [*map(symbols.shed, drawing.sheds)]
        self.rails: list[str] = []
        self.elements: list[str] = []
        self.notes: list[str] = []
        self._floating: list[Box] = []

    @property
    def bounds(self) -> Box:
        return hull(self.drawing.bounds, *(box.grown(6) for box in self._floating))

    @property
    def floating(self) -> tuple[Box, ...]:
        return tuple(self._floating)

    @property
    def placed(self) -> int:
        """How many things have been given room around the drawing."""
        return len(self._floating)

    def style(self, kind: str, name: str) -> str:
        hold, mark = self.holds.get((kind, name)), self.marks.get((kind, name))
        return (f" held-{hold.phase}" if hold else "") + (f" mark-{mark}" if mark else "")

    def element(self, kind: str, name: str, words: list[str], parts: list[str], style: str = "", **data: str) -> None:
        hold, mark = self.holds.get((kind, name)), self.marks.get((kind, name))
        if stock := self.extents.under.get((kind, name)):
            words, style = [*words, wording.under(stock)], f"{style} is-under"
        if stock := self.extents.fouled.get((kind, name)):
            words = [*words, wording.fouled(stock)]
        words = [*words, *(condition.words for condition in self.conditions.get((kind, name), ()))]
        words += [
            red_signal_words(self.layout, signal)
            for signal in self.red_signals
            if (kind, name) == red_signal_at(signal)
        ]
        title = ", ".join(
            filter(None, [*words, wording.hold(hold) if hold else "", wording.mark(mark) if mark else ""])
        )
        attributes = {f"data-{key}": value for key, value in {"kind": kind, "id": name, **data}.items()}
        if hold:
            attributes["data-order"] = hold.order.id
        if self.interactive:
            attributes |= {"role": "button", "tabindex": "0", "aria-label": title}
        style = f"plan-{kind}{style}{self.style(kind, name)}"
        self.elements.append(group(style, [f"<title>{escape(title)}</title>", *parts], attributes))

    def is_closed(self, kind: str, name: str) -> bool:
        return any(condition.sign in _CLOSING for condition in self.conditions.get((kind, name), ()))

    def halo(self, kind: str, name: str, shape: str) -> None:
        if mark := self.marks.get((kind, name)):
            self.halos.append(group(f"mark-{mark}", [path("plan-halo", shape)]))

    def foul(self, kind: str, name: str, shape: str) -> None:
        if (kind, name) in self.extents.fouled:
            self.halos.append(path("plan-fouled", shape))

    def leader(self, at: Spot, box: Box, beyond: float = WITHIN_REACH) -> None:
        if box.distance(at) > beyond:
            self.rails.append(path("plan-leader", outline([(at, box.nearest(at))])))

    def room_near(self, at: Spot, width: float, height: float) -> Box:
        """A place for something that comes and goes, clear of the drawing and of its like."""
        box = self.drawing.ground.room_near(at, width, height, avoid=self._floating[-50:])
        return self.take(box)

    def room_along(self, track: str, at: Spot, width: float, height: float) -> Box | None:
        """The free place nearest to a spot on a track's level stretch, clear of its name and signals."""
        figure = self.drawing.tracks[track]
        start, goal = figure.run
        if start.y != goal.y:
            return None
        west, east = sorted((start.x, goal.x))
        taken = [box for box in self._floating if box.top - height < start.y < box.bottom + height]
        taken += [figure.label.grown(2)] if figure.label else []
        taken += [one.box for one in self.drawing.signals.values() if abs(one.foot.y - start.y) < height]
        edges = [x for box in taken for x in (box.left - width / 2 - 1, box.right + width / 2 + 1)]
        for x in sorted((at.x, west + width / 2, east - width / 2, *edges), key=lambda x: abs(x - at.x)):
            box = Box.around(Spot(x, start.y), width, height)
            if west <= box.left and box.right <= east and not any(map(box.overlaps, taken)):
                return self.take(box)
        return None

    def take(self, box: Box) -> Box:
        self._floating.append(box.grown(1))
        return box

    def tag(self, hold: Hold, at: Spot, space: float = 0, lowered: float = 0) -> None:
        """The order's number: on the spot if that much `space` is enough for it, else nearby."""
        words = wording.tag(hold)
        width = text_width(words, SMALL_FONT) + 8
        at = at._replace(y=at.y + lowered)
        box = self.take(Box.around(at, width, TAG_HEIGHT)) if width <= space else self.room_near(at, width, TAG_HEIGHT)
        self.leader(at, box)
        parts = [rect("plan-tag", box, 7), text("plan-tag-text", box.centre, words, SMALL_FONT)]
        self.notes.append(group(f"held-{hold.phase}", parts))
