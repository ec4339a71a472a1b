"""The table as JSON, for the call and for `depot routes`."""

from typing import Any

from pydantic import BaseModel, Field

from operations.acts.api import FindingAnswer
from operations.rules.act import Position
from operations.rules.routes.table import RouteKind, RouteTable


class RouteAnswer(BaseModel):
    id: str
    kind: RouteKind
    variant: bool
    from_signal: str
    to_signal: str | None
    to_track: str
    from_track: str = Field(description="The track before the signal, which is no part of the route.")
    tracks: list[str] = Field(description="Beyond the signal, in running order.")
    points: dict[str, Position]
    crossings: list[str]
    flank: dict[str, Position] = Field(description="Points off the path that are held with it, partners included.")
    flank_signals: list[str] = Field(description="Held at stop.")
    approach: str = Field(description="The section before the signal.")
    sections: list[str] = Field(description="Beyond the signal, in running order.")
    conflicts: list[str]


class SectionAnswer(BaseModel):
    id: str
    tracks: list[str]
    points: list[str]
    crossings: list[str]
    detected: bool = Field(description="False where the act lists its track circuits and gives this piece none.")


class RouteTableAnswer(BaseModel):
    results: list[RouteAnswer]
    sections: list[SectionAnswer]
    findings: list[FindingAnswer]


def table_json(table: RouteTable, language: str) -> dict[str, Any]:
    """A RouteTableAnswer, built directly: checking a million conflicts again would take longer than finding them."""
    return {
        "results": [
            {
                "id": route.id,
                "kind": route.kind,
                "variant": route.variant,
                "from_signal": route.from_signal,
                "to_signal": route.to_signal,
                "to_track": route.to_track,
                "from_track": route.path.tracks[0],
                "tracks": route.path.tracks[1:],
                "points": route.path.points,
                "crossings": route.path.crossings,
                "flank": route.flank,
                "flank_signals": route.flank_signals,
                "approach": route.approach,
                "sections": route.sections,
                "conflicts": route.conflicts,
            }
            for route in table.routes.values()
        ],
        "sections": [
            {field: getattr(section, field) for field in SectionAnswer.model_fields}
            for section in table.sections.values()
        ],
        "findings": [finding.as_json(language) for finding in table.findings],
    }
