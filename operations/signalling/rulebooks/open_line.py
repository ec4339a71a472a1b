"""Protecting a site on the open line: what stands how far from it."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Annotated, Literal

from pydantic import Field

from operations.rules.act.rulebooks import Rulebook
from operations.rules.errors import Malformed
from operations.rules.shapes import LONGEST_TRACK_M, Shape
from operations.rules.text import Text
from operations.signalling.rulebooks import open_line_notes as notes
from operations.signalling.rulebooks.distances import Row, TrainKind, rows_for
from operations.signalling.rulebooks.open_line_notes import Note

SiteKind = Literal["stop", "slow", "sudden"]
Tracks = Literal["single", "double_one", "double_both"]
MarkKind = Literal["red_signal", "guarded_red_signal", "signalman", "detonator", "speed_board", "danger_sign"]
Outcome = Literal["given", "left_to_owner", "not_covered"]

LONG_FRONT_ABOVE_M = 200
MARGIN_M = 50
NON_PUBLIC_MARGIN_M = 15
SIGNALMAN_M = 20
DETONATORS_APART_M = 20
BOARD_PAST_DETONATOR_M = 200
FAST_LINE_ABOVE_KMH = 120

MARK_NAMES: dict[MarkKind, Text] = {
    "red_signal": Text("Red stop signal"),
    "guarded_red_signal": Text("Red signal, signalman"),
    "signalman": Text("Signalman"),
    "detonator": Text("Detonator"),
    "speed_board": Text("Yellow speed board"),
    "danger_sign": Text("Danger-place sign"),
}
_CLAUSES: dict[Rulebook, dict[SiteKind, str]] = {
    "ru": {"stop": "36, 39", "sudden": "37, 39", "slow": "33, 40"},
    "kz": {"stop": "44, 47", "sudden": "45, 47", "slow": "39, 48"},
}

_Speed = Annotated[int, Field(gt=0, le=500)]
_Length = Annotated[int, Field(gt=0, le=LONGEST_TRACK_M)]


class OpenLineSite(Shape):
    rulebook: Rulebook
    site: SiteKind = Field(description="Trains must stop, must slow down, or meet a sudden obstacle.")
    tracks: Tracks = Field("single", description="Single track, or one or both tracks of a double line.")
    front_m: _Length | None = Field(None, description="The length of the site. A stop site needs it.")
    gradient_permille: Annotated[float, Field(ge=0, le=100)] | None = Field(
        None, description="The ruling down gradient: 6 for 0.006. Public track needs it."
    )
    freight_kmh: _Speed | None = Field(None, description="The highest speed allowed. Give each kind that runs.")
    passenger_kmh: _Speed | None = None
    refrigerated_kmh: _Speed | None = None
    non_public: bool = Field(False, description="Non-public track, which only the Russian book provides for.")
    braking_m: _Length | None = Field(None, description="The braking distance T set by a non-public track's owner.")

    @property
    def speeds(self) -> dict[TrainKind, int]:
        given: dict[TrainKind, int | None] = {
            "freight": self.freight_kmh,
            "passenger": self.passenger_kmh,
            "refrigerated": self.refrigerated_kmh,
        }
        return {kind: speed for kind, speed in given.items() if speed is not None}

    @property
    def has_long_front(self) -> bool:
        return self.site == "stop" and (self.front_m or 0) > LONG_FRONT_ABOVE_M


@dataclass(frozen=True, slots=True)
class Mark:
    kind: MarkKind
    from_site_m: int


@dataclass(frozen=True, slots=True)
class Span:
    """A distance that the book names, between two places measured from the site."""

    letter: Literal["A", "B", "T", ""]
    near_m: int
    far_m: int


@dataclass(frozen=True, slots=True)
class Protection:
    """`marks` run outwards from the site's edge. Unless the outcome is "given" there are none, and a note says why."""

    outcome: Outcome
    notes: tuple[Note, ...]
    clause: str = ""
    marks: tuple[Mark, ...] = ()
    spans: tuple[Span, ...] = ()
    row: Row | None = None
    both_sides: bool = True
    whistle_signs_m: tuple[int, int] | None = None


def protection_of(site: OpenLineSite) -> Protection:
    """Raises Malformed when the question lacks a figure that the answer depends on."""
    _require_figures(site)
    return _non_public(site) if site.non_public else _public(site)


def _require_figures(site: OpenLineSite) -> None:
    missing = {}
    if site.site == "stop" and site.front_m is None:
        missing["front_m"] = Text("Give the length of the site: a long one needs more signalmen.")
    if not site.non_public:
        if site.gradient_permille is None:
            missing["gradient_permille"] = Text("Give the ruling gradient.")
        elif 0 < site.gradient_permille < 0.1:
            # The books write 0.008 for 8 per mille; taken at its word, that would give distances too short.
            missing["gradient_permille"] = Text("Give the gradient in per mille: 8 for 0.008, and 0 on the level.")
        if not site.speeds:
            missing["freight_kmh"] = Text("Give the speed of at least one kind of train.")
        if site.braking_m is not None:
            missing["braking_m"] = Text("The braking distance T applies to non-public track only.")
    if missing:
        raise Malformed(missing)


def _public(site: OpenLineSite) -> Protection:
    rows = rows_for(site.rulebook, site.gradient_permille or 0)
    if not rows:
        return Protection("left_to_owner", (notes.TOO_STEEP[site.rulebook],))
    found = {kind: next((row for row in rows if row.covers(kind, kmh)), None) for kind, kmh in site.speeds.items()}
    if beyond := [notes.too_fast(site.rulebook, kind, site.speeds[kind]) for kind, row in found.items() if row is None]:
        return Protection("not_covered", tuple(beyond))
    # The site must be safe from whichever train needs the longest run to stop.
    row = max(filter(None, found.values()), key=lambda row: row.b_m)
    marks, spans = _slow_site(MARGIN_M, "A", row.a_m) if site.site == "slow" else _stop_site(site, row.b_m)
    said = list(_public_notes(site))
    if site.rulebook == "ru" and any(
        other.b_m > row.b_m and other.covers(kind, kmh + 1) for other in rows for kind, kmh in site.speeds.items()
    ):
        said.insert(0, notes.SHARED_END)
    whistle = _whistle_signs(site) if _needs_whistle_signs(site) else None
    return Protection("given", tuple(said), _CLAUSES[site.rulebook][site.site], marks, spans, row, True, whistle)


_Scheme = tuple[tuple[Mark, ...], tuple[Span, ...]]


def _slow_site(margin_m: int, letter: Literal["A", "T"], run_m: int) -> _Scheme:
    board_m = margin_m + run_m
    return (Mark("danger_sign", margin_m), Mark("speed_board", board_m)), (Span(letter, margin_m, board_m),)


def _red_signal(site: OpenLineSite, at_m: int) -> Mark:
    return Mark("guarded_red_signal" if site.has_long_front else "red_signal", at_m)


def _stop_site(site: OpenLineSite, b_m: int) -> _Scheme:
    red_m = 0 if site.site == "sudden" else MARGIN_M
    first_m = red_m + b_m
    marks = [_red_signal(site, red_m), Mark("signalman", first_m - SIGNALMAN_M)]
    marks += [Mark("detonator", first_m + n * DETONATORS_APART_M) for n in range(3)]
    spans = [Span("B", red_m, first_m)]
    if site.site == "stop":
        marks.append(Mark("speed_board", first_m + BOARD_PAST_DETONATOR_M))
        spans.append(Span("", first_m, first_m + BOARD_PAST_DETONATOR_M))
    return tuple(marks), tuple(spans)


def _needs_whistle_signs(site: OpenLineSite) -> bool:
    return site.tracks == "double_one" and site.site != "sudden"


def _whistle_signs(site: OpenLineSite) -> tuple[int, int] | None:
    if max(site.speeds.values()) > FAST_LINE_ABOVE_KMH:
        return 800, 1500
    # The Kazakh book has this distance only in a drawing, which we lack.
    return (500, 1500) if site.rulebook == "ru" else None


def _public_notes(site: OpenLineSite) -> Iterator[Note]:
    book = site.rulebook
    if site.site == "slow":
        yield from (notes.SIGN_FACES[book], notes.SLOW_SPEED[book], notes.LASTING[book])
    else:
        yield from (notes.DETONATORS[book], notes.FIRST_SIDE[book] if site.site == "sudden" else _watch(site))
    if _needs_whistle_signs(site):
        yield notes.whistle_signs(book, _whistle_signs(site))
    if site.site != "sudden":
        yield (notes.SLOW_NEAR_STATION if site.site == "slow" else notes.STOP_NEAR_STATION)[book]


def _watch(site: OpenLineSite) -> Note:
    return (notes.LONG_FRONT if site.has_long_front else notes.SHORT_FRONT)[site.rulebook]


def _non_public(site: OpenLineSite) -> Protection:
    if site.rulebook != "ru":
        return Protection("not_covered", (notes.NO_NON_PUBLIC,))
    if (t_m := site.braking_m) is None:
        return Protection("left_to_owner", (notes.OWNER_SETS_T,))
    if site.site == "sudden":
        marks = (Mark("red_signal", 0), Mark("red_signal", t_m))
        said = [notes.EXPECTED_SIDE_ONLY, notes.FIRST_SIDE["ru"], notes.PROPELLED]
        return Protection("given", tuple(said), "37", marks, (Span("T", 0, t_m),), both_sides=False)
    said = [notes.PROPELLED]
    if _needs_whistle_signs(site):
        said.append(notes.whistle_signs("ru", (t_m, t_m)))
    whistle = (t_m, t_m) if _needs_whistle_signs(site) else None
    if site.site == "slow":
        said += [notes.SIGN_FACES["ru"], notes.NON_PUBLIC_SPEED, notes.SLOW_NEAR_STATION["ru"]]
        scheme = _slow_site(NON_PUBLIC_MARGIN_M, "T", t_m)
        return Protection("given", tuple(said), "33, 40", *scheme, whistle_signs_m=whistle)
    if t_m <= SIGNALMAN_M:
        return Protection("not_covered", (notes.NO_ROOM,))
    board_m = NON_PUBLIC_MARGIN_M + t_m
    red = _red_signal(site, NON_PUBLIC_MARGIN_M)
    scheme = (
        (red, Mark("signalman", board_m - SIGNALMAN_M), Mark("speed_board", board_m)),
        (Span("T", NON_PUBLIC_MARGIN_M, board_m),),
    )
    said += [_watch(site), notes.STOP_NEAR_STATION["ru"]]
    return Protection("given", tuple(said), "36", *scheme, whistle_signs_m=whistle)
