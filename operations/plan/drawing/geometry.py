"""Spots and boxes. Units are pixels at natural size; y grows downwards."""

from math import dist
from typing import NamedTuple


class Spot(NamedTuple):
    x: float
    y: float


class Box(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float

    @classmethod
    def around(cls, centre: Spot, width: float, height: float) -> "Box":
        return cls(centre.x - width / 2, centre.y - height / 2, centre.x + width / 2, centre.y + height / 2)

    @property
    def centre(self) -> Spot:
        return Spot((self.left + self.right) / 2, (self.top + self.bottom) / 2)

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.bottom - self.top

    def overlaps(self, other: "Box") -> bool:
        return (
            self.left < other.right and other.left < self.right and self.top < other.bottom and other.top < self.bottom
        )

    def grown(self, by: float) -> "Box":
        return Box(self.left - by, self.top - by, self.right + by, self.bottom + by)

    def nearest(self, spot: Spot) -> Spot:
        return Spot(min(max(spot.x, self.left), self.right), min(max(spot.y, self.top), self.bottom))

    def distance(self, spot: Spot) -> float:
        return dist(spot, self.nearest(spot))


def hull(*boxes: Box) -> Box:
    lefts, tops, rights, bottoms = zip(*boxes, strict=True)
    return Box(min(lefts), min(tops), max(rights), max(bottoms))


def between(one: Spot, other: Spot) -> Spot:
    return Spot((one.x + other.x) / 2, (one.y + other.y) / 2)


def towards(start: Spot, goal: Spot, length: float) -> Spot:
    share = length / (dist(start, goal) or 1)
    return Spot(start.x + (goal.x - start.x) * share, start.y + (goal.y - start.y) * share)
