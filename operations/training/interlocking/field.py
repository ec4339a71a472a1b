"""Where stock stands, and how far it can run over the points as they really lie."""

from collections.abc import Iterator
from itertools import pairwise

from operations.rules.act.layout import Passage, TrackEnd
from operations.training.interlocking.plant import Plant
from operations.training.interlocking.relays import Relays
from operations.training.interlocking.state import Halt, Stock

GAP_MM = 2000


def length_mm(plant: Plant, track: str) -> int:
    return max(1, round(plant.layout.tracks[track].length_m * 1000))


def _tail_mm(plant: Plant, stock: Stock) -> int:
    """How far along its first track the tail is."""
    return sum(length_mm(plant, end.track) for end in stock.tracks[:-1]) + stock.head_mm - stock.length_mm


def stretches(plant: Plant, stock: Stock) -> Iterator[tuple[str, int, int]]:
    """Each track under the stock, with the millimetres that it covers from end `a`."""
    for at, (track, end) in enumerate(stock.tracks):
        length = length_mm(plant, track)
        start = _tail_mm(plant, stock) if at == 0 else 0
        stop = min(stock.head_mm, length) if at == len(stock.tracks) - 1 else length
        yield (track, start, stop) if end == "b" else (track, length - stop, length - start)


def spanned(plant: Plant, stock: Stock) -> Iterator[Passage]:
    for behind, ahead in pairwise(stock.tracks):
        yield next(passage for passage in plant.layout.onward[behind] if passage.enters == ahead.opposite)


def sections_under(plant: Plant, stock: Stock) -> Iterator[str]:
    yield from (plant.section_of_track[end.track] for end in stock.tracks)
    for passage in spanned(plant, stock):
        if passage.point:
            yield plant.section_of_point[passage.point]
        elif passage.crossing:
            yield plant.section_of_crossing[passage.crossing]


def turned(plant: Plant, stock: Stock) -> Stock:
    head = length_mm(plant, stock.tracks[0].track) - _tail_mm(plant, stock)
    return stock._replace(tracks=tuple(end.opposite for end in reversed(stock.tracks)), head_mm=head)


def is_leaving(plant: Plant, stock: Stock) -> bool:
    return stock.head_mm > length_mm(plant, stock.tracks[-1].track)


def drawn_up(plant: Plant, stock: Stock) -> Stock | None:
    """Without the tracks that its tail has left; None once it is all beyond the boundary."""
    while stock.tracks and _tail_mm(plant, stock) >= length_mm(plant, stock.tracks[0].track):
        stock = stock._replace(tracks=stock.tracks[1:])
    return stock if stock.tracks else None


def run(relays: Relays, name: str, reach_mm: int) -> tuple[Stock, int]:
    """Moves the head along one track, or onto the next. Returns the stock and the distance that it has yet to go."""
    plant, stock = relays.plant, relays.state.stock[name]._replace(halted_by=None)
    head = stock.tracks[-1]
    length, port = length_mm(plant, head.track), plant.layout.ports[head]
    if (obstacle := _stock_ahead(relays, name, head, stock.head_mm)) is not None:
        room = max(0, obstacle - GAP_MM - stock.head_mm)
        if room <= reach_mm:
            return stock._replace(head_mm=stock.head_mm + room, halted_by="stock"), 0
    if stock.head_mm < length:
        step = min(reach_mm, length - stock.head_mm)
        return stock._replace(head_mm=stock.head_mm + step), reach_mm - step
    if stock.head_mm == length and not _may_pass(relays, head):
        return stock._replace(halted_by="signal"), 0
    if port.kind == "boundary":
        return stock._replace(head_mm=stock.head_mm + reach_mm), 0
    way = _way_on(relays, name, head)
    if isinstance(way, str):
        return stock._replace(halted_by=way), 0
    return stock._replace(tracks=(*stock.tracks, way), head_mm=1), reach_mm - 1


def _stock_ahead(relays: Relays, name: str, along: TrackEnd, from_mm: int) -> int | None:
    length, ahead = length_mm(relays.plant, along.track), []
    for other, stock in relays.state.stock.items():
        if other != name and any(end.track == along.track for end in stock.tracks):
            for track, start, stop in stretches(relays.plant, stock):
                near, far = (start, stop) if along.end == "b" else (length - stop, length - start)
                if track == along.track and far > from_mm:
                    ahead.append(near)
    return min(ahead, default=None)


def _may_pass(relays: Relays, end: TrackEnd) -> bool:
    signals = relays.plant.layout.stop_signals_at(end)
    if not signals or any(relays.aspect(signal.id) != "stop" for signal in signals):
        return True
    # A train that is on its route does not heed the shunting signals along it.
    return any(
        held.entered
        and end in zip(route.path.tracks[1:-1], route.path.exits[1:-1], strict=True)
        and relays.plant.section_of_track[end.track] in relays.held_sections(route)
        for route, held in relays.set_routes()
    )


def _way_on(relays: Relays, name: str, end: TrackEnd) -> TrackEnd | Halt:
    plant, state = relays.plant, relays.state
    passages = plant.layout.onward[end]
    way = next((p for p in passages if not p.point or state.points[p.point].lies == p.position), None)
    if way is None:
        return "point" if passages else "buffer"
    onward = way.enters.opposite
    crossed = way.crossing and any(p.crossing == way.crossing for s in state.stock.values() for p in spanned(plant, s))
    obstacle = _stock_ahead(relays, name, onward, 0)
    if crossed or onward in state.stock[name].tracks or (obstacle is not None and obstacle <= GAP_MM):
        return "stock"
    return onward
