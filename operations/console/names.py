"""A layout's names in the order that lists offer them."""

from collections.abc import Mapping
from functools import lru_cache

from operations.rules.act.layout import Layout
from operations.rules.names import natural_order


@lru_cache(maxsize=256)
def names_of(layout: Layout) -> Mapping[str, tuple[str, ...]]:
    tracks = sorted(layout.tracks, key=natural_order)
    return {
        "roads": tuple(name for name in tracks if not layout.tracks[name].link),
        "links": tuple(name for name in tracks if layout.tracks[name].link),
        "point_names": tuple(sorted(layout.points, key=natural_order)),
    }
