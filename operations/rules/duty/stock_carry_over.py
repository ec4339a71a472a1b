"""Carrying stock over to a new act. Trains do not move because their tracks are written down differently."""

from collections.abc import Iterator
from dataclasses import replace

from operations.rules.act import Port
from operations.rules.act.layout import ENDS, Layout, TrackEnd
from operations.rules.names import name_key
from operations.rules.station.paths import path_along
from operations.rules.station.state import Standing, State
from operations.rules.text import Text


def carry_over_stock(state: State, old: Layout, new: Layout) -> list[tuple[str, Text]]:
    """Returns the trains whose place the new act lacks. Each counts, in doubt, on whatever has taken that place."""
    rows, lost = state.tracks, []
    state.tracks = {}
    doubted: list[tuple[str, Standing]] = []
    for name, row in rows.items():
        track, kept = new.tracks.spelling(name), []
        for standing in row:
            astride = _respelt(old, new, standing)
            if track and astride is not None:
                kept.append(replace(standing, astride=astride))
                continue
            lost.append((standing.stock, _lost_in_words(new, name, standing)))
            heirs = (heir for was in standing.tracks or (name,) for heir in _heirs(old, was, new))
            doubted += _counted_on(new, list(dict.fromkeys(heirs)), standing)
        if track:
            state.stand(track, tuple(kept[::-1] if _turned_round(old, name, new, track) else kept))
    for heir, standing in doubted:
        state.stand(heir, (*state.standing(heir), standing))
    return lost


def _counted_on(new: Layout, heirs: list[str], standing: Standing) -> Iterator[tuple[str, Standing]]:
    """On each of these tracks, and across each point or diamond at which two of them meet."""
    for place, heir in enumerate(heirs):
        across: list[tuple[TrackEnd, ...]] = [
            (end, passage.enters.opposite)
            for end in (TrackEnd(heir, end) for end in ENDS)
            for passage in new.onward[end]
            if (passage.point or passage.crossing) and passage.enters.track in heirs[place + 1 :]
        ]
        yield from ((heir, replace(standing, astride=astride, doubted=True)) for astride in across or [()])


def _lost_in_words(new: Layout, track: str, standing: Standing) -> Text:
    for name in standing.tracks or (track,):
        if not new.tracks.find(name):
            return Text(
                "Train {stock} stood on track {track}, which the new act lacks.", stock=standing.stock, track=name
            )
    return Text(
        "The new act joins the tracks under train {stock} differently. Record where it stands.", stock=standing.stock
    )


def _respelt(old: Layout, new: Layout, standing: Standing) -> tuple[TrackEnd, ...] | None:
    ends = []
    for was, end in standing.astride:
        if (track := new.tracks.spelling(was)) is None:
            return None
        ends.append(TrackEnd(track, end).opposite if _turned_round(old, was, new, track) else TrackEnd(track, end))
    try:
        return tuple(ends) if not ends or path_along(new, ends) else None
    except LookupError:
        return None


def _heirs(old: Layout, was: str, new: Layout) -> Iterator[str]:
    """The track itself, or each new one that ends where it did, with the new ones that carry those on."""
    if track := new.tracks.spelling(was):
        yield track
        return
    ports = {_meaning(old.ports[TrackEnd(was, end)]) for end in ENDS}
    neighbours = {name_key(p.enters.track) for end in ENDS for p in old.onward[TrackEnd(was, end)]}
    pending = [end for end, port in new.ports.items() if port.id and _meaning(port) in ports]
    seen = set()
    while pending:
        end = pending.pop()
        if end.track not in seen and name_key(end.track) not in neighbours:
            seen.add(end.track)
            yield end.track
            if new.ports[end.opposite].kind == "joint":
                pending += [p.enters for p in new.onward[end.opposite] if not old.tracks.find(p.enters.track)]


def _meaning(port: Port) -> Port:
    return port._replace(id=name_key(port.id))


def _turned_round(old: Layout, was: str, new: Layout, now: str) -> bool:
    old_a, old_b = (_meaning(old.ports[TrackEnd(was, end)]) for end in ENDS)
    new_a, new_b = (_meaning(new.ports[TrackEnd(now, end)]) for end in ENDS)

    def likeness(one: Port, other: Port) -> int:
        # A named point or joint says more about which end is which than a buffer stop does.
        return (2 if one.id else 1) * (one == other)

    return likeness(old_a, new_b) + likeness(old_b, new_a) > likeness(old_a, new_a) + likeness(old_b, new_b)
