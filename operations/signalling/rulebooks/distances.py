"""The books' table of distances A and B, by ruling gradient and the highest speeds allowed."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

from operations.rules.act.rulebooks import Rulebook

TrainKind = Literal["freight", "passenger", "refrigerated"]

GENTLE_BELOW_PERMILLE = 6
STEEPEST_PERMILLE = 10


@dataclass(frozen=True, slots=True)
class Row:
    """`speeds` gives each kind of train a band in km/h: above the first figure, up to and including the second."""

    speeds: Mapping[TrainKind, tuple[int, int]]
    a_m: int
    b_m: int

    def covers(self, kind: TrainKind, speed_kmh: float) -> bool:
        above, up_to = self.speeds.get(kind, (0, 0))
        return above < speed_kmh <= up_to


_USUAL: Mapping[TrainKind, tuple[int, int]] = {"freight": (0, 80), "passenger": (0, 100), "refrigerated": (0, 100)}
_FAST: Mapping[TrainKind, tuple[int, int]] = {"passenger": (100, 140), "refrigerated": (100, 120)}

_GENTLE = (Row(_USUAL, 800, 1000), Row(_FAST, 1000, 1200), Row({"freight": (80, 90)}, 1100, 1300))
_GENTLE_BY_BOOK = {
    "ru": (*_GENTLE, Row({"passenger": (140, 160)}, 1400, 1600)),
    "kz": (*_GENTLE, Row({"passenger": (140, 160), "freight": (90, 100)}, 1400, 1600)),
}
_STEEP = (
    Row(_USUAL, 1000, 1200),
    Row(_FAST, 1100, 1300),
    Row({"freight": (80, 90)}, 1300, 1500),
    Row({"passenger": (140, 160)}, 1500, 1700),
)


def rows_for(book: Rulebook, gradient_permille: float) -> tuple[Row, ...]:
    """Empty where the line is so steep that the book sets no distance."""
    if gradient_permille > STEEPEST_PERMILLE:
        return ()
    return _GENTLE_BY_BOOK[book] if gradient_permille < GENTLE_BELOW_PERMILLE else _STEEP
