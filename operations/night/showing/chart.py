"""The night as a chart of roads against time. Times are percentages, so it fits any width with text at one size."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping
from html import escape

from django.utils.safestring import SafeString
from django.utils.translation import get_language

from operations.night.showing.timeline import Itinerary, PlannedStay, Timeline, time_of_day
from operations.plan.drawing.network import in_order
from operations.rules.text import Text

# Forty lanes fit a laptop's screen. With more, they keep the least height at which a number can be read.
_ROOM_PX, _LEAST_LANE_PX, _MOST_LANE_PX, _HEAD_PX = 560, 14, 26, 20
_MARGIN_S, _HALF_HOUR_S, _HOUR_S = 600, 1800, 3600
_MOST_HOURS_NAMED = 16
_LONGEST_NAME = 12
# An hour's name gives way to "now" within this many per cent of the width.
_WORD_SHARE = 6
_PATTERNS = (
    '<defs><pattern id="chart-hatch" width="6" height="6" patternUnits="userSpaceOnUse">'
    '<path class="chart-hatch" d="M0 0L6 6M6 0L0 6"/></pattern></defs>'
)


def _tag(name: str, style: str, inner: str = "", **attributes: object) -> str:
    written = "".join(f' {key.replace("_", "-")}="{escape(str(value))}"' for key, value in attributes.items())
    return f'<{name} class="{style}"{written}>{inner}</{name}>'


def _title(words: Text) -> str:
    return f"<title>{escape(words.say(get_language()))}</title>"


class Chart:
    """`signs` go before a train's number. `late` is by train: when its next move was due, and how late it is."""

    def __init__(
        self,
        timeline: Timeline,
        *,
        now: int,
        shut: Collection[str] = (),
        signs: Mapping[str, str] | None = None,
        changed: Collection[str] = (),
        late: Mapping[str, tuple[int, int]] | None = None,
    ) -> None:
        self.timeline, self.now, self.signs, self.changed, self.late = timeline, now, signs or {}, changed, late or {}
        spans = [(one.start, one.end) for one in timeline.moves] + [(one.start, one.end) for one in timeline.plan.jobs]
        events = [at for span in spans for at in span] or [max(now, 0)]
        first = min(min(events), now) if now > min(events) - _HOUR_S else min(events)
        self.start = max((first - _MARGIN_S) // _HALF_HOUR_S * _HALF_HOUR_S, 0)
        self.end = -(-(max(events) + _MARGIN_S) // _HALF_HOUR_S) * _HALF_HOUR_S
        self.closures = [PlannedStay(one.track, one.since, one.until) for one in timeline.night.closed]
        self.closures += [PlannedStay(track, self.start, self.end) for track in shut]
        self._lay_out()

    def _lay_out(self) -> None:
        """Trains that share a road have a lane each. The ways out come first."""
        night, ends = self.timeline.night, defaultdict[str, list[int]](list)
        self._lanes: dict[tuple[str, int], int] = {}
        stays = [(stay, own.train) for own in self.timeline.trains.values() for stay in own.stays]
        for stay, train in sorted(stays, key=lambda pair: pair[0].since):
            lanes = ends[stay.track]
            lane = next((place for place, until in enumerate(lanes) if until <= stay.since), len(lanes))
            lanes[lane : lane + 1] = [stay.until]
            self._lanes[train, stay.since] = lane
        gates = {one.track for one in night.arrivals} | {one.track for one in night.departures}
        roads = [*in_order(gates), *in_order({*ends, *(one.track for one in self.closures)} - gates)]
        depths = {road: max(len(ends[road]), 1) for road in roads}
        self._lane_px = min(max(_ROOM_PX // max(sum(depths.values()), 1), _LEAST_LANE_PX), _MOST_LANE_PX)
        self._rows: dict[str, tuple[int, int]] = {}
        self.height = _HEAD_PX
        for road, depth in depths.items():
            self._rows[road] = self.height, depth * self._lane_px
            self.height += depth * self._lane_px

    def _share(self, at: int) -> float:
        return 100 * (min(max(at, self.start), self.end) - self.start) / (self.end - self.start)

    def _x(self, at: int) -> str:
        return f"{self._share(at):.2f}%"

    def _width(self, since: int, until: int) -> str:
        return f"{self._share(until) - self._share(since):.2f}%"

    def _top(self, track: str, train: str, since: int) -> int:
        return self._rows[track][0] + self._lanes.get((train, since), 0) * self._lane_px

    @property
    def names(self) -> SafeString:
        """Apart from the rest, so that they stay in sight while it scrolls."""
        parts = []
        for road, (top, height) in self._rows.items():
            short = road if len(road) <= _LONGEST_NAME else f"{road[:5]}…{road[-6:]}"
            name = f"<title>{escape(road)}</title>{escape(short)}"
            parts.append(_tag("text", "chart-road", name, x="100%", dx=-5, y=top + height // 2))
            parts.append(_tag("line", "chart-rule", x1=0, x2="100%", y1=top, y2=top))
        width = 14 + 8 * min(max(map(len, self._rows), default=1), _LONGEST_NAME)
        return SafeString(_tag("svg", "chart-names", "".join(parts), width=width, height=self.height))

    @property
    def body(self) -> SafeString:
        parts = [_PATTERNS, *self._grid(), *map(self._closure, self.closures)]
        parts += [self._train(own, self._moves(own)) for own in self.timeline.trains.values()]
        parts += [self._train(own, self._stays(own)) for own in self.timeline.trains.values()]
        parts += [delay for own in self.timeline.trains.values() for delay in self._delays(own)]
        if self.start <= self.now <= self.end:
            x = self._x(self.now)
            parts.append(_tag("line", "chart-now", x1=x, x2=x, y1=0, y2=self.height))
            parts.append(_tag("text", "chart-now-name", escape(Text("now").say(get_language())), x=x, dx=4, y=9))
        parts.append(_tag("line", "chart-cursor", x1=0, x2=0, y1=0, y2=self.height))
        label = Text("The night's chart. The table of trains below says the same.").say(get_language())
        sizes = {"height": self.height, "data_start": self.start, "data_end": self.end}
        return SafeString(_tag("svg", "chart-body", "".join(parts), role="img", aria_label=label, **sizes))

    def _grid(self) -> Iterator[str]:
        for place, (top, height) in enumerate(self._rows.values()):
            yield _tag("rect", "chart-row" + " is-odd" * (place % 2), x=0, y=top, width="100%", height=height)
        step = _HOUR_S * (1 + (self.end - self.start) // (_MOST_HOURS_NAMED * _HOUR_S))
        step = _HALF_HOUR_S if self.end - self.start <= 4 * _HOUR_S else step
        for at in range(-(-self.start // step) * step, self.end, step):
            yield _tag("line", "chart-rule", x1=self._x(at), x2=self._x(at), y1=4, y2=self.height)
            if not self.start <= self.now <= self.end or abs(self._share(at) - self._share(self.now)) > _WORD_SHARE:
                yield _tag("text", "chart-hour", time_of_day(at), x=self._x(at), dx=3, y=11)

    def _closure(self, closure: PlannedStay) -> str:
        top, height = self._rows[closure.track]
        said = _title(Text("Track {track} is closed.", track=closure.track))
        width = self._width(closure.since, closure.until)
        return _tag("rect", "chart-closed", said, x=self._x(closure.since), y=top, width=width, height=height)

    def _train(self, own: Itinerary, parts: Iterator[str]) -> str:
        style = "chart-train" + " is-changed" * (own.train in self.changed)
        return _tag("g", style, "".join(parts), data_train=own.train)

    def _moves(self, own: Itinerary) -> Iterator[str]:
        since, half = 0, self._lane_px // 2
        for move in own.moves:
            y1, y2 = self._top(move.tracks[0], own.train, since), self._top(move.tracks[-1], own.train, move.end)
            yield _tag("line", "chart-move", x1=self._x(move.start), x2=self._x(move.end), y1=y1 + half, y2=y2 + half)
            since = move.end

    def _stays(self, own: Itinerary) -> Iterator[str]:
        name = f"{self.signs.get(own.train, '')}{own.train}"
        for stay in own.stays:
            top, since, until = self._top(stay.track, own.train, stay.since), stay.since, stay.until
            span = f"{time_of_day(since) if since else ''}–{time_of_day(until) if until <= self.end else ''}"
            said = Text("Train {stock}, track {track}: {span}", stock=own.train, track=stay.track, span=span)
            jobs = [job for job in own.jobs if since <= job.start < until]
            duty = own.duty if stay is own.stays[-1] and stay.track == own.road else None
            yield self._bar("chart-stay", top, since, until, said, name, duty)
            for job in jobs:
                span = f"{time_of_day(job.start)}–{time_of_day(job.end)}"
                said = Text("Train {stock}, {job}: {span}", stock=own.train, job=job.job, span=span)
                yield self._bar("chart-job", top, job.start, job.end, said, f"{name} {job.job}")

    def _bar(self, style: str, top: int, since: int, until: int, said: Text, name: str, duty: str | None = None) -> str:
        """An SVG of its own, which cuts off words that do not fit."""
        inner = _title(said) + '<rect width="100%" height="100%" rx="2"/>'
        inner += _tag("text", "chart-number", escape(name), x=3, y="52%")
        if duty and self._share(until) - self._share(since) > 12:
            inner += _tag("text", "chart-duty", escape(f"{duty} →"), x="100%", dx=-3, y="52%")
        width = self._width(since, until)
        return _tag("svg", style, inner, x=self._x(since), y=top + 1, width=width, height=self._lane_px - 2)

    def _delays(self, own: Itinerary) -> Iterator[str]:
        due, running = self.late.get(own.train, (None, 0))
        since = 0
        for move in own.moves:
            planned = own.late_out_s if move.duty else own.late_in_s if move is own.moves[0] else 0
            if minutes := (planned + running * (move.start == due)) // 60:
                road, came = (move.tracks[0], since) if move.duty else (move.tracks[-1], move.end)
                y = self._top(road, own.train, came) + self._lane_px // 2
                side, dx = ("chart-delay", 3) if move.duty else ("chart-delay is-before", -3)
                yield _tag("text", side, f"▲+{minutes}", x=self._x(move.start if move.duty else move.end), dx=dx, y=y)
            since = move.end
