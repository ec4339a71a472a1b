"""The plot's measurements, in percentages, so that it fits any width and its lettering keeps its size."""

from dataclasses import dataclass

from django.utils.translation import pgettext

from operations.overview.activity import Activity
from operations.overview.counting import KINDS

MOST_TICKS = 4
_BAR_SHARE = 0.72


@dataclass(frozen=True, slots=True)
class Bar:
    when: str
    count: int
    x: str
    y: str
    width: str
    height: str


@dataclass(frozen=True, slots=True)
class Panel:
    """Each series has its own scale: a few wrong repeats would vanish beside a night's orders."""

    name: str
    heading: str
    kind: str
    total: int
    top: int
    bars: list[Bar]


@dataclass(frozen=True, slots=True)
class Plot:
    panels: list[Panel]
    ticks: list[tuple[str, str]]
    rows: list[tuple[str, list[int]]]


def plot_of(activity: Activity) -> Plot:
    headings = {
        "orders": pgettext("overview", "Orders"),
        "wrong_repeats": pgettext("overview", "Wrong repeats"),
        "refusals": pgettext("overview", "Refusals"),
    }
    short, full = ("%H:%M", "%d.%m %H:%M") if activity.period == "24h" else ("%d.%m", "%d.%m.%Y")
    times = [count.since.strftime(full) for count in activity.counts]
    series: dict[str, list[int]] = {name: [getattr(count, name) for count in activity.counts] for name in KINDS}
    slots = len(times)
    step = -(-slots // MOST_TICKS)
    return Plot(
        [_panel(name, headings[name], times, counts) for name, counts in series.items()],
        [(_percent((i + 0.5) / slots), activity.counts[i].since.strftime(short)) for i in range(slots - 1, -1, -step)],
        [(when, [counts[i] for counts in series.values()]) for i, when in enumerate(times)][::-1],
    )


def _panel(name: str, heading: str, times: list[str], counts: list[int]) -> Panel:
    top, slot = max(*counts, 1), 1 / len(counts)
    bars = []
    for i, (when, count) in enumerate(zip(times, counts, strict=True)):
        if count:
            # One among thousands still shows.
            height = max(count / top, 0.02)
            measures = (i + (1 - _BAR_SHARE) / 2) * slot, 1 - height, _BAR_SHARE * slot, height
            bars.append(Bar(when, count, *map(_percent, measures)))
    return Panel(name, heading, KINDS[name], sum(counts), top, bars)


def _percent(share: float) -> str:
    return f"{100 * share:.2f}%"
