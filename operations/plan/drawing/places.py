"""Where something stood on an earlier plan. An act keeps these, so that an edit leaves the rest of the plan alone."""

from typing import NamedTuple


class Place(NamedTuple):
    """Always as on the plan before any mirroring or nudge. None is for the drawing to choose.

    Only the order of `x`, of `y` and of `swept` counts. A track has only a `y` and a `pose`: 1 if it doubles
    back or passes over another, and 0 if it is new.
    """

    x: int | None = None
    y: int | None = None
    # Its turn in the sweep from west to east, or SHORT.
    swept: int | None = None
    # 1 if the node's first leg is on its west side, else -1. Twice that for a crossing whose a1 is beside b2.
    heading: int | None = None
    # 1 if the plus leg is the upper one, or a crossing's line a falls to the east; else -1.
    hand: int | None = None
    # How many times it is turned by 45 degrees from level.
    pose: int | None = None
    # For a dead end that other tracks close in: when that was done, and by its sign on which side. Else 0.
    closed: int | None = None

    @classmethod
    def read(cls, text: str) -> "Place":
        return cls(*(None if word == "?" else int(word) for word in text.split()))

    def __str__(self) -> str:
        return " ".join("?" if value is None else str(value) for value in self).rstrip("? ") or "?"


NOWHERE = Place()
# A new node that keeps its row no longer than it must.
SHORT = -1
# By a node's key, or by "track:ID". detours.py adds keys of its own.
Places = dict[str, Place]


def read_places(arrangement: dict[str, str]) -> Places:
    return {key: Place.read(text) for key, text in arrangement.items()}
