"""The survey: every point and track on one sheet. Only what was changed on it is recorded."""

from dataclasses import dataclass, field
from typing import Annotated, Literal

from pydantic import Field

from operations.console.clicks import complaint
from operations.console.scene import Scene, digest, number_in
from operations.journal.models import Entry
from operations.rules.act import MOST_POINTS, MOST_TRACKS
from operations.rules.errors import Malformed
from operations.rules.names import name_key
from operations.rules.shapes import Name, Shape, parse
from operations.rules.station import sentences
from operations.rules.station.desk import named
from operations.rules.station.requests import MOST_STOCK_ON_TRACK, Observation, PointSeen
from operations.rules.station.state import PointState, Standing
from operations.rules.text import Joined, Text
from operations.rules.words import element_name


class SurveyedPoint(PointSeen):
    was: str


class SurveyedStock(Shape):
    stock: str
    length_m: str
    secured: str


class SurveyedTrack(Shape):
    was: str
    row: Annotated[list[SurveyedStock], Field(max_length=MOST_STOCK_ON_TRACK)]


class SurveySheet(Shape):
    """`was` marks the record as it stood when the sheet was opened; `settled` marks the clashes that `keep` decides."""

    points: dict[Name, SurveyedPoint] = Field(max_length=MOST_POINTS)
    tracks: dict[Name, SurveyedTrack] = Field(max_length=MOST_TRACKS)
    keep: Literal["", "record", "sheet"] = ""
    settled: str = ""


@dataclass(slots=True)
class Findings:
    """`clashes` say, by element of the sheet, what has been recorded meanwhile."""

    points: dict[str, PointSeen] = field(default_factory=dict)
    tracks: dict[str, tuple[Standing, ...]] = field(default_factory=dict)
    clashes: dict[tuple[str, str], Text] = field(default_factory=dict)

    @property
    def mark(self) -> str:
        return digest([(element, text.say("en")) for element, text in self.clashes.items()])

    def give_way(self) -> None:
        self.points = {name: seen for name, seen in self.points.items() if ("point", name) not in self.clashes}
        self.tracks = {name: row for name, row in self.tracks.items() if ("track", name) not in self.clashes}


def row_mark(row: tuple[Standing, ...]) -> str:
    return digest([(standing.stock, float(standing.length_m), standing.secured) for standing in row])


def never_surveyed(scene: Scene) -> bool:
    state = scene.state
    if state.points or state.tracks or state.orders or state.alarms:
        return False
    return not Entry.objects.filter(station=scene.station, kind="observation").exists()


def read_sheet(scene: Scene, sheet: SurveySheet) -> Findings:
    state, findings = scene.state, Findings()
    for name, said in sheet.points.items():
        point, entered = named(scene.layout.points, name, "point").id, PointState(said.position, said.lock)
        if digest(entered) != said.was and entered != state.point(point):
            findings.points[point] = PointSeen(position=said.position, lock=said.lock)
            if digest(state.point(point)) != said.was:
                findings.clashes["point", point] = sentences.points_standing({point: state.point(point)})
    were = {named(scene.layout.tracks, name, "track").id: track.was for name, track in sheet.tracks.items()}
    altered = {track for track, was in were.items() if row_mark(state.standing(track)) != was}
    places = {name_key(standing.stock): track for track, row in state.tracks.items() for standing in row}
    for track, row in _rows(scene, sheet).items():
        if row_mark(row) in (were[track], row_mark(state.standing(track))):
            continue
        findings.tracks[track] = row
        # Standing a train here also lifts it from wherever it has gone meanwhile.
        touched = dict.fromkeys((track, *(places.get(name_key(standing.stock), track) for standing in row)))
        if news := [sentences.track_standing(other, state.standing(other)) for other in touched if other in altered]:
            findings.clashes["track", track] = Joined(news, " ")
    return findings


def _rows(scene: Scene, sheet: SurveySheet) -> dict[str, tuple[Standing, ...]]:
    rows: dict[str, tuple[Standing, ...]] = {}
    complaints: dict[str, Text] = {}
    first_seen: dict[str, str] = {}
    for name, surveyed in sheet.tracks.items():
        track = named(scene.layout.tracks, name, "track").id
        said = [{**stock.model_dump(), "length_m": number_in(stock.length_m)} for stock in surveyed.row]
        try:
            row = parse(Observation, {"tracks": {track: said}}).tracks[track]
        except Malformed as error:
            complaints[track] = Joined((complaint(path, text) for path, text in error.fields.items()), " ")
            continue
        rows[track] = tuple(Standing(seen.stock.strip(), seen.length_m, seen.secured) for seen in row)
        for seen in row:
            if other := first_seen.get(name_key(seen.stock)):
                complaints[track] = Text(
                    "Train {stock} is also entered on track {track}.", stock=seen.stock, track=other
                )
            first_seen.setdefault(name_key(seen.stock), track)
    if complaints:
        raise Malformed(
            {track: Joined((element_name("track", track), text), ". ") for track, text in complaints.items()}
        )
    return rows
