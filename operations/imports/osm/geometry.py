"""Places, boxes and directions. A direction is a complex number: metres east, plus metres north times j."""

import cmath
import math
import re
from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import NamedTuple

from operations.rules.errors import Malformed
from operations.rules.text import Text

# The WGS 84 ellipsoid, at the equator.
METRES_PER_DEGREE = 111_319.49
ECCENTRICITY_SQUARED = 0.00669438
# Over less than this, a direction is noise.
TINY_M = 0.5


class Place(NamedTuple):
    lon: float
    lat: float

    def to(self, other: "Place") -> complex:
        east = (other.lon - self.lon + 180) % 360 - 180
        latitude = math.radians((self.lat + other.lat) / 2)
        flattening = 1 - ECCENTRICITY_SQUARED * math.sin(latitude) ** 2
        north = (other.lat - self.lat) * (1 - ECCENTRICITY_SQUARED) / flattening
        return complex(east * math.cos(latitude), north) * METRES_PER_DEGREE / math.sqrt(flattening)

    def towards(self, other: "Place", share: float) -> "Place":
        east = (other.lon - self.lon + 180) % 360 - 180
        return Place(self.lon + east * share, self.lat + (other.lat - self.lat) * share)

    def is_within(self, ring: Sequence["Place"]) -> bool:
        """A line drawn east from inside a ring crosses it an odd number of times."""
        crossed = [
            one.towards(other, (self.lat - one.lat) / (other.lat - one.lat)).lon > self.lon
            for one, other in pairwise([*ring, ring[0]])
            if (one.lat > self.lat) != (other.lat > self.lat)
        ]
        return sum(crossed) % 2 == 1


def unit(direction: complex) -> complex:
    return direction / abs(direction) if direction else 1


def swing(one: complex, other: complex) -> float:
    """Degrees from one direction to the other; above 0 to the left."""
    return math.degrees(cmath.phase(other * one.conjugate()))


def turn(one: complex, other: complex) -> float:
    """How far a train turns between two tracks that leave a node in these directions."""
    return abs(swing(-one, other))


class Box(NamedTuple):
    west: float
    south: float
    east: float
    north: float

    @classmethod
    def around(cls, places: Iterable[Place], metres: float = 0) -> "Box":
        lons, lats = zip(*places, strict=True)
        north = metres / METRES_PER_DEGREE
        east = north / max(math.cos(math.radians(lats[0])), 0.01)
        return cls(min(lons) - east, min(lats) - north, max(lons) + east, max(lats) + north)

    def checked(self) -> "Box":
        if not all(abs(degrees) <= most for degrees, most in zip(self, (180, 90, 180, 90), strict=True)):
            raise Malformed({"bbox": Text("Longitudes go from -180 to 180, and latitudes from -90 to 90.")})
        if self.west >= self.east or self.south >= self.north:
            raise Malformed({"bbox": Text("In the box, west must be less than east, and south less than north.")})
        return self

    def surrounds(self, place: Place) -> bool:
        return self.west < place.lon < self.east and self.south < place.lat < self.north

    def touches(self, start: Place, end: Place) -> bool:
        """Whether any of the straight line lies in the box, even with both ends outside."""
        enters, leaves = 0.0, 1.0
        for first, last, low, high in zip(start, end, self[:2], self[2:], strict=True):
            if max(first, last) < low or min(first, last) > high:
                return False
            if first != last:
                near, far = sorted(((low - first) / (last - first), (high - first) / (last - first)))
                enters, leaves = max(enters, near), min(leaves, far)
        return enters <= leaves


def parse_bbox(text: str) -> Box:
    """W,S,E,N in degrees. Decimal commas do too, if semicolons or spaces part the numbers."""
    plain = text.replace("−", "-").strip(" \t\r\n()[]")
    for separator in (r"\s*,\s*", r"\s*;\s*|,?\s+"):
        parts = re.split(separator, plain) if len(plain) <= 200 else []
        if len(parts) == 4 and all(re.fullmatch(r"[-+]?(\d+([.,]\d*)?|\.\d+)", part) for part in parts):
            return Box(*(float(part.replace(",", ".")) for part in parts)).checked()
    message = Text("Expected four numbers: west, south, east, north, such as 37.60,55.75,37.62,55.76.")
    raise Malformed({"bbox": message})
