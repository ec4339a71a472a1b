"""A planned move's way through the layout."""

from collections.abc import Sequence

from operations.rules.act.layout import ENDS, Layout, Passage, TrackEnd
from operations.rules.station.paths import path_of
from operations.rules.station.state import Path


def path_over(layout: Layout, tracks: Sequence[str]) -> Path | None:
    """None where the act has changed, and no longer joins these tracks."""
    for start in (TrackEnd(tracks[0], end) for end in ENDS):
        here, passages = start, list[Passage]()
        for track in tracks[1:]:
            passage = next((one for one in layout.onward.get(here, ()) if one.enters.track == track), None)
            if passage is None:
                break
            passages.append(passage)
            here = passage.enters.opposite
        else:
            return path_of(start, passages)
    return None
