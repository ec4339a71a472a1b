"""How far trains reach, element by element. What they occupy and foul is for the rules to say."""

from dataclasses import dataclass, field, replace

from operations.rules.act.layout import Layout
from operations.rules.names import name_key
from operations.rules.station.fouling import Rows, occupancy, overhangs, parts_of
from operations.rules.station.paths import path_along
from operations.rules.station.state import Standing, State

Stock = dict[tuple[str, str], list[str]]


@dataclass(frozen=True, slots=True)
class Extents:
    """`rows` have all that has any part on each track. The others name the stock by (kind, id)."""

    rows: Rows = field(default_factory=dict)
    # Points and crossings that a train is known to stand across.
    under: Stock = field(default_factory=dict)
    # What stock may reach, or stands too near.
    fouled: Stock = field(default_factory=dict)


def extents_of(layout: Layout, state: State) -> Extents:
    rows = occupancy(state)
    if not all(track in layout.tracks for track in rows):
        # The rules cannot measure stock on a track that this act lacks. The rest is still drawn.
        listed = {track: tuple(replace(one, astride=()) for one in row) for track, row in state.tracks.items()}
        return Extents(listed)
    extents = Extents(_with_doubt(rows))
    for overhang in overhangs(layout, state):
        certain = parts_of(path_along(layout, overhang.astride)) if overhang.astride else []
        for part in overhang.fouls | overhang.beside:
            if part not in certain:
                extents.fouled.setdefault(part, []).extend(overhang.stock)
            elif part[0] != "track":
                extents.under.setdefault(part, []).extend(overhang.stock)
    return extents


def is_listed_on(track: str, standing: Standing) -> bool:
    """Otherwise only its middle or its tail is there."""
    return not standing.astride or standing.astride[0].track == track


def _with_doubt(rows: Rows) -> Rows:
    """A train that counts in two places is no surer of the first than of the second."""
    doubted = {name_key(one.stock) for row in rows.values() for one in row if one.doubted}
    if not doubted:
        return rows
    return {
        track: tuple(replace(one, doubted=True) if name_key(one.stock) in doubted else one for one in row)
        for track, row in rows.items()
    }
