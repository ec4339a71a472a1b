"""What a station's main-line signals show, each following from its route and from the signal ahead."""

from collections.abc import Mapping
from typing import NamedTuple, get_args

from operations.rules.act.layout import Layout, TrackEnd
from operations.rules.act.rulebooks import Rulebook, Turnout
from operations.rules.routes.table import Route
from operations.rules.station.paths import signal_announced
from operations.rules.text import Text
from operations.signalling.rulebooks.aspect import SIGNAL_NAMES, Aspect, Next, Show, SignalKind
from operations.signalling.rulebooks.aspects import NotProvided, as_next, aspect_for

_SLOWEST_FIRST: tuple[Turnout, ...] = get_args(Turnout)
_KINDS: dict[str, SignalKind] = {kind: kind for kind in SIGNAL_NAMES}
_STOP_KINDS = ("entry", "route", "exit", "block")
_SHOWS: dict[str, Show] = {"stop": "stop", "calling_on": "calling_on", "shunt": "shunt"}
_NOT_PROVIDED = {
    "stop": Text("No route is open from it, and the rule book gives this kind of signal no stop aspect."),
    "calling_on": Text("The rule book gives this kind of signal no calling-on aspect."),
    "shunt": Text("A shunting route is set, and the rule book gives this kind of signal no shunting aspect."),
}
_MOST_LAPS = 4


def _flatness(mark: str) -> float:
    across, along = mark.split("/")
    return float(along) / float(across)


def _signalled_as(mark: str) -> Turnout:
    """The books know four marks. Any other is signalled as the next sharper, and never faster than it allows."""
    return next((one for one in reversed(_SLOWEST_FIRST) if _flatness(one) <= _flatness(mark)), _SLOWEST_FIRST[0])


class Cleared(NamedTuple):
    """A signal that the interlocking has opened: `to` is proceed, shunt or calling_on."""

    to: str
    route: Route


class Showing(NamedTuple):
    """No `aspect` means that the book has none for the case. `notes` say what it follows from."""

    aspect: Aspect | None
    notes: tuple[Text, ...] = ()


def showings(layout: Layout, cleared: Mapping[str, Cleared]) -> dict[str, Showing]:
    """For every main-line signal. A signal that is not in `cleared` is at stop."""
    if not layout.act.rulebook:
        return {}
    chain = _Chain(layout, layout.act.rulebook, cleared)
    for signal in layout.signals.values():
        if signal.mainline:
            chain.settle(signal.id)
    return chain.shown


class _Chain:
    def __init__(self, layout: Layout, book: Rulebook, cleared: Mapping[str, Cleared]) -> None:
        self.layout, self.book, self.cleared = layout, book, cleared
        self.laid = {point: lie for one in cleared.values() for point, lie in one.route.path.points.items()}
        self.shown: dict[str, Showing] = {}

    def settle(self, first: str) -> None:
        """Walk forward to a signal that depends on no other, then work back."""
        walked: dict[str, None] = {}
        name: str | None = first
        while name and name not in self.shown and name not in walked:
            walked[name] = None
            name = self._follows(name)
        names = list(walked)
        if name in walked:
            self._settle_ring(names[names.index(name) :])
        for name in reversed(names):
            if name not in self.shown:
                self.shown[name] = self._showing(name, self._allows(self._follows(name)))

    def _settle_ring(self, ring: list[str]) -> None:
        """Begin as if the first were at stop, and keep a better guess only if going round bears it out."""
        guess: Next = "stop"
        for _ in range(_MOST_LAPS):
            if (found := self._go_round(ring, guess)) == guess:
                return
            guess = found
        self._go_round(ring, "stop")

    def _go_round(self, ring: list[str], allows: Next) -> Next:
        for name in reversed(ring):
            self.shown[name] = self._showing(name, allows)
            allows = self._allows(name)
        return allows

    def _allows(self, name: str | None) -> Next:
        aspect = self.shown[name].aspect if name else None
        return as_next(aspect) if aspect else "stop"

    def _proceeds_by(self, name: str | None) -> Route | None:
        cleared = self.cleared.get(name or "")
        return cleared.route if cleared and cleared.to == "proceed" else None

    def _way(self, name: str) -> list[Route]:
        """The routes from an open signal up to the next one that counts."""
        way: dict[str, Route] = {}
        while name not in way and (route := self._proceeds_by(name)):
            way[name] = route
            ahead = self.layout.signals.get(route.to_signal or "")
            # The signal before an obstruction signal answers to the one beyond it.
            if not (ahead and ahead.mainline and ahead.kind == "obstruction"):
                break
            name = ahead.id
        return list(way.values())

    def _follows(self, name: str) -> str | None:
        if not (signal := self.layout.signals[name]).can_stop:
            main = signal_announced(self.layout, signal, self.laid)
            return main.id if main and main.mainline and main.kind in (*_STOP_KINDS, "protecting") else None
        way = self._way(name)
        ahead = self.layout.signals.get(way[-1].to_signal or "") if way else None
        return ahead.id if ahead and ahead.mainline and ahead.kind in _STOP_KINDS else None

    def _showing(self, name: str, allows: Next) -> Showing:
        kind = _KINDS.get(self.layout.signals[name].kind)
        if not kind:
            return Showing(None, (Text("The rule book knows no signal of this kind."),))
        if not self.layout.signals[name].can_stop:
            return self._warning(name, kind, allows)
        to = self.cleared[name].to if name in self.cleared else "stop"
        try:
            if way := self._way(name):
                return self._open(name, kind, way, allows)
            show = "proceed" if (kind, to) == ("shunting", "shunt") else _SHOWS[to]
            return Showing(aspect_for(self.book, kind, block=self.layout.act.block, show=show))
        except NotProvided:
            return Showing(None, (_NOT_PROVIDED.get(to) or Text("The rule book has no aspect for this route."),))

    def _warning(self, name: str, kind: SignalKind, allows: Next) -> Showing:
        main = self._follows(name)
        notes = (Text("The next signal is {signal}.", signal=main),) if main else ()
        try:
            return Showing(aspect_for(self.book, kind, next=allows, block=self.layout.act.block), notes)
        except NotProvided:
            return Showing(None, (Text("The rule book has no aspect for this route."),))

    def _open(self, name: str, kind: SignalKind, way: list[Route], allows: Next) -> Showing:
        points = [self.layout.points[p] for route in way for p, lie in route.path.points.items() if lie == "minus"]
        mark = min((point.turnout or "1/9" for point in points), key=_flatness, default=None)
        turnout = _signalled_as(mark) if mark else None
        notes = [
            Text("The route diverges; its slowest turnout is {turnout}.", turnout=mark)
            if mark
            else Text("The route is straight."),
            self._ahead(name, way[-1]),
        ]
        if unknown := next((point for point in points if not point.turnout), None):
            notes.append(Text("The act gives no frog number for point {point}, so 1/9 is taken.", point=unknown.id))

        def aspect(ahead: Next) -> Aspect:
            return aspect_for(
                self.book, kind, "diverging" if turnout else "straight", turnout, ahead, self.layout.act.block
            )

        try:
            return Showing(aspect(allows), tuple(notes))
        except NotProvided:
            instead = Text(
                "The rule book has no aspect for this route with that next signal, "
                "so it is shown as if the next were at stop."
            )
            return Showing(aspect("stop"), (*notes, instead))

    def _ahead(self, name: str, last: Route) -> Text:
        if self._follows(name):
            return Text("The next signal is {signal}.", signal=last.to_signal)
        if self.layout.ports[TrackEnd(last.to_track, last.path.exits[-1])].kind == "boundary" and not last.to_signal:
            return Text("The next signal is beyond the boundary and is not known, so it is taken to be at stop.")
        if last.to_signal:
            return Text(
                "Signal {signal} promises no main-line speed, so it is taken to be at stop.", signal=last.to_signal
            )
        return Text("The route ends at a buffer stop.")
