"""An interlocking with trains on its track circuits, for training."""

from operations.rules.act import End
from operations.rules.act.layout import ENDS, TrackEnd
from operations.training.interlocking import field
from operations.training.interlocking.automatics import checked_ms
from operations.training.interlocking.commands import Interlocking, known
from operations.training.interlocking.refusals import refusal
from operations.training.interlocking.state import Stock

# Stock moves on the beats of the model's own clock, so it does not matter how callers slice the time.
BEAT_MS = 250
MOST_STOCK = 50
TOP_SPEED_KMH = 160


class Simulator(Interlocking):
    def place(self, name: str, track: str, facing: End, length_m: float, speed_kmh: float) -> None:
        """Stands stock with its head at the end that it faces."""
        known(track, self.plant.layout.tracks)
        known(facing, ENDS)
        if name in self.state.stock:
            raise refusal("stock-exists", name)
        limits = ((length_m, 10_000), (speed_kmh, TOP_SPEED_KMH), (len(self.state.stock) + 1, MOST_STOCK))
        for value, most in limits:
            if not 1 <= value <= most:
                raise refusal("out-of-range", value)
        if self.locked_by(self.plant.section_of_track[track]):
            raise refusal("track-locked", track)
        length = field.length_mm(self.plant, track)
        stock = Stock((TrackEnd(track, facing),), length, round(length_m * 1000), float(speed_kmh))
        _, start, stop = next(field.stretches(self.plant, stock))
        taken = (stretch for other in self.state.stock.values() for stretch in field.stretches(self.plant, other))
        if stock.length_mm > length or any(on == track and a < stop and start < b for on, a, b in taken):
            raise refusal("no-room", track)
        self.note("stock-placed", name)
        self._put(name, stock)

    def drive(self, name: str, reverse: bool = False) -> None:
        known(name, self.state.stock)
        stock = self.state.stock[name]
        if reverse and field.is_leaving(self.plant, stock):
            raise refusal("stock-leaving", name)
        stock = field.turned(self.plant, stock) if reverse else stock
        self.state.stock[name] = stock._replace(running=True, halted_by=None)
        self.note("stock-started", name)

    def halt(self, name: str) -> None:
        known(name, self.state.stock)
        self.state.stock[name] = self.state.stock[name]._replace(running=False, halted_by=None)
        self.note("stock-halted", name)

    def remove(self, name: str) -> None:
        known(name, self.state.stock)
        self.note("stock-removed", name)
        self._put(name, None)

    def extent(self, name: str) -> list[tuple[str, float, float]]:
        """From tail to head, each track under the stock with the metres that it covers from end `a`."""
        return [(track, a / 1000, b / 1000) for track, a, b in field.stretches(self.plant, self.state.stock[name])]

    def advance(self, seconds: float) -> None:
        """Moves everything on by up to an hour, taken to the millisecond."""
        until = self.state.now_ms + checked_ms(seconds)
        while (beat := (self.state.now_ms // BEAT_MS + 1) * BEAT_MS) <= until:
            self.elapse(beat - self.state.now_ms)
            before, noted = dict(self.state.stock), len(self.events)
            for name, stock in sorted(before.items()):
                if stock.running:
                    self.move(name, round(stock.speed_kmh * BEAT_MS / 3.6))
            if self.state.stock == before and len(self.events) == noted:
                # Nothing can stir before the next timer ends.
                left = until - self.state.now_ms
                self.elapse(min(left, (self.next_timer_ms() or left + 1) - 1))
        self.elapse(until - self.state.now_ms)

    def move(self, name: str, reach_mm: int) -> None:
        """The head goes first and the tail follows, so that no circuit is skipped however short."""
        waited = self.state.stock[name].halted_by
        while reach_mm and name in self.state.stock:
            stock, reach_mm = field.run(self, name, reach_mm)
            if stock.halted_by in ("buffer", "stock"):
                stock = stock._replace(running=False)
            self._put(name, stock)
            self._put(name, field.drawn_up(self.plant, stock))
            if name not in self.state.stock:
                self.note("stock-left", name)
            elif stock.halted_by not in (None, waited):
                self.note(f"halt-{stock.halted_by}", name)
            waited = stock.halted_by

    def _put(self, name: str, stock: Stock | None) -> None:
        before = self.state.stock.pop(name, None)
        if stock:
            self.state.stock[name] = stock
        if not (before and stock and before.tracks == stock.tracks):
            standing = self.state.stock.values()
            self.set_occupied(frozenset(s for other in standing for s in field.sections_under(self.plant, other)))
