"""The protection scheme as SVG. The line runs down the page, so that it reads on a phone and fills a sheet."""

from collections.abc import Iterator
from itertools import pairwise

from django.utils.safestring import SafeString
from django.utils.translation import get_language, gettext, pgettext

from operations.signalling.figures.canvas import circle, label, line, rect, tag
from operations.signalling.figures.day_and_night import path
from operations.signalling.rulebooks.open_line import MARK_NAMES, Mark, MarkKind, OpenLineSite, Protection

_WIDTH, _SITE_HALF, _END = 350, 24, 24
_SPANS_X, _STEPS_X, _OTHER_X, _TRACK_X, _ICON_X, _WORDS_X = 20, 62, 84, 116, 146, 172
_FAINT = "#566373"


def diagram_of(site: OpenLineSite, found: Protection) -> SafeString:
    places = _places(found.marks)
    top = max(places.values()) + _END
    bottom = top if found.both_sides else _SITE_HALF + _END
    parts = [rect(0, -top, _WIDTH, top + bottom, "white"), *_line(site, top, bottom)]
    for side in (-1, 1) if found.both_sides else (-1,):
        at = {metres: side * offset for metres, offset in places.items()}
        parts += _dimensions(found, at)
        for mark in found.marks:
            parts += _mark(mark, at[mark.from_site_m], site.tracks == "double_both")
    listed = "; ".join(f"{_name(mark)}, {_metres(mark.from_site_m)}" for mark in found.marks)
    return tag(
        "svg",
        *parts,
        xmlns="http://www.w3.org/2000/svg",
        viewBox=f"0 {-top} {_WIDTH} {top + bottom}",
        role="img",
        aria_label=gettext("From the edge of the site: %(marks)s") % {"marks": listed},
        font_family="sans-serif",
        class_="protection-diagram",
    )


def _places(marks: tuple[Mark, ...]) -> dict[int, int]:
    """How far from the middle each distance is drawn: in order, but not to scale."""
    places = {0: _SITE_HALF}
    for near, far in pairwise(sorted({0, *(mark.from_site_m for mark in marks)})):
        places[far] = places[near] + (32 if far - near <= 50 else 44 if far - near <= 200 else 84)
    return places


def _name(mark: Mark) -> str:
    return MARK_NAMES[mark.kind].say(get_language())


def _metres(metres: int) -> str:
    return gettext("%(metres)s m") % {"metres": metres}


def _words(x: float, y: float, words: str, size: float = 12, fill: str = "black", **more: object) -> SafeString:
    return tag("text", words, x=x, y=y, font_size=size, fill=fill, **more)


def _upright(x: float, y: float, words: str, size: float, fill: str = "black") -> SafeString:
    return tag("g", label(0, 0, words, size, fill), transform=f"translate({x} {y}) rotate(-90)")


def _line(site: OpenLineSite, top: int, bottom: int) -> Iterator[SafeString]:
    protected = (_TRACK_X, _OTHER_X) if site.tracks == "double_both" else (_TRACK_X,)
    for x in (_TRACK_X,) if site.tracks == "single" else (_TRACK_X, _OTHER_X):
        colour = "black" if x in protected else "#9aa5b1"
        yield tag("path", d=f"M{x} {-top}V{bottom}", stroke="#b9c2cc", stroke_width=16, stroke_dasharray="2 6")
        yield path(f"M{x - 5} {-top}V{bottom}M{x + 5} {-top}V{bottom}", stroke=colour, width=1.5)
    left, tint = min(protected) - 13, "yellow" if site.site == "slow" else "red"
    yield rect(left, -_SITE_HALF, _TRACK_X + 13 - left, 2 * _SITE_HALF, tint, fill_opacity=0.45, stroke="black")
    name = gettext("Danger place") if site.site == "slow" else gettext("Obstacle or work site")
    yield _words(_ICON_X - 8, 4, name, 12, font_weight="bold")
    if site.front_m:
        yield from _dimension(_STEPS_X, -_SITE_HALF, _SITE_HALF)
        yield _words(_STEPS_X - 6, 4, str(site.front_m), text_anchor="end")


def _dimension(x: int, start: int, end: int) -> Iterator[SafeString]:
    yield path(f"M{x} {start}V{end}M{x - 4} {start + 4}l8 -8M{x - 4} {end + 4}l8 -8", stroke=_FAINT)


def _dimensions(found: Protection, at: dict[int, int]) -> Iterator[SafeString]:
    for y in at.values():
        yield line((_STEPS_X - 5, y), (_ICON_X, y), "#9aa5b1", 0.7)
    for near, far in pairwise(at):
        yield from _dimension(_STEPS_X, at[near], at[far])
        yield _words(_STEPS_X - 6, (at[near] + at[far]) / 2 + 4, str(far - near), text_anchor="end")
    letters = {"A": pgettext("distance", "A"), "B": pgettext("distance", "B"), "T": pgettext("distance", "T")}
    for span in found.spans:
        start, end, metres = at[span.near_m], at[span.far_m], span.far_m - span.near_m
        yield from _dimension(_SPANS_X, start, end)
        yield from (line((_SPANS_X - 5, y), (_STEPS_X, y), "#9aa5b1", 0.7) for y in (start, end))
        words = f"{letters[span.letter]} = {metres}" if span.letter else str(metres)
        yield _upright(_SPANS_X - 6, (start + end) / 2, words, 13)


def _mark(mark: Mark, y: int, on_both_tracks: bool) -> Iterator[SafeString]:
    if mark.kind == "detonator":
        for x in (_TRACK_X, _OTHER_X) if on_both_tracks else (_TRACK_X,):
            yield circle(x, y, 5, "red", stroke="black")
    else:
        yield tag("g", *_icon(mark.kind), transform=f"translate({_ICON_X} {y})")
    if mark.from_site_m:
        yield _words(_WORDS_X, y - 2, _name(mark))
        yield _words(_WORDS_X, y + 12, _metres(mark.from_site_m), 13, font_weight="bold")
    else:
        yield _words(_WORDS_X, y + 4, _name(mark))


def _icon(kind: MarkKind) -> Iterator[SafeString]:
    if kind in ("red_signal", "guarded_red_signal"):
        yield rect(-13, -6, 19, 12, "red", stroke="black")
    if kind in ("signalman", "guarded_red_signal"):
        x = 0 if kind == "signalman" else 13
        yield path(f"M{x} -5v9l-4 8m4 -8l4 8M{x - 5} 1l5 -4l5 4", width=2)
        yield circle(x, -9, 3.5, "yellow", stroke="black")
    if kind == "signalman":
        yield path("M-5 1v-12h-9v7h9", "red")
    if kind == "speed_board":
        yield rect(-9, -9, 18, 18, "yellow", stroke="black")
    if kind == "danger_sign":
        yield rect(-8, -8, 16, 16, "white", stroke="black", stroke_dasharray="3 2")
