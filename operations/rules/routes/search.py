"""Every way from a signal to where a route may end."""

from collections.abc import Iterator
from typing import NamedTuple

from operations.rules.act import Position, Signal
from operations.rules.act.layout import Layout, Passage, TrackEnd
from operations.rules.routes.limits import Budget
from operations.rules.routes.table import RouteKind
from operations.rules.station.paths import path_of
from operations.rules.station.state import Path

# Dead ends on which trains are received.
_RECEPTION_KINDS = ("main", "station")


class Way(NamedTuple):
    kind: RouteKind
    from_signal: str
    to_signal: str | None
    path: Path


def kind_of(signal: Signal) -> RouteKind:
    return "shunting" if signal.kind == "shunting" else "train"


def _signal_at(layout: Layout, end: TrackEnd, kind: RouteKind) -> str | None:
    return min((signal.id for signal in layout.stop_signals_at(end) if kind_of(signal) == kind), default=None)


class Search:
    def __init__(self, layout: Layout, budget: Budget) -> None:
        self._layout, self._budget = layout, budget
        # For a point, the signals from which some way on would need it, or its pair, both ways.
        self.both_ways: dict[str, set[str]] = {}

    def ways_from(self, signal: Signal) -> Iterator[Way]:
        layout = self._layout
        if not (signal.can_stop and (track := layout.tracks.spelling(signal.track))):
            return
        start = TrackEnd(track, signal.end)
        passages: list[Passage] = []
        visited = {track}
        # By the first point of each gang: its position, and the depth at which the way took it.
        laid: dict[str, tuple[Position, int]] = {}
        pending = [(passage, 0, False) for passage in layout.onward[start]]
        while pending:
            passage, depth, past_shunting = pending.pop()
            self._budget.spend(1, signal.id)
            while len(passages) > depth:
                undone = passages.pop()
                visited.remove(undone.enters.track)
                if undone.point and laid[gang := layout.gang(undone.point)[0]][1] == len(passages):
                    del laid[gang]
            if passage.point and passage.position:
                gang = layout.gang(passage.point)[0]
                if gang in laid and laid[gang][0] != passage.position:
                    self.both_ways.setdefault(passage.point, set()).add(signal.id)
                    continue
            if passage.enters.track in visited:
                continue
            if passage.point and passage.position:
                laid.setdefault(gang, (passage.position, depth))
            passages.append(passage)
            visited.add(passage.enters.track)

            here = passage.enters.opposite
            for kind, to_signal in self._endings(signal, start, here, past_shunting):
                self._budget.spend(len(passages), signal.id)
                yield Way(kind, signal.id, to_signal, path_of(start, passages))
            ahead = layout.stop_signals_at(here)
            if not ahead or (kind_of(signal) == "train" and not _signal_at(layout, here, "train")):
                pending += [(onward, depth + 1, past_shunting or bool(ahead)) for onward in layout.onward[here]]

    def _endings(
        self, signal: Signal, start: TrackEnd, here: TrackEnd, past_shunting: bool
    ) -> Iterator[tuple[RouteKind, str | None]]:
        layout = self._layout
        port = layout.ports[here].kind
        last = port in ("buffer", "boundary")
        if not last and not layout.stop_signals_at(here):
            return
        train, shunting = _signal_at(layout, here, "train"), _signal_at(layout, here, "shunting")
        if kind_of(signal) == "shunting":
            yield "shunting", shunting or train
        elif train:
            yield "train", train
        elif last:
            # Beyond the boundary stands the next train signal; on a reception track the buffer stop serves as one.
            if port == "boundary" or layout.tracks[here.track].kind in _RECEPTION_KINDS or not past_shunting:
                yield "train", shunting
        elif not past_shunting and not _signal_at(layout, start, "shunting"):
            yield "shunting", shunting
