"""The survey: every point, track and power section on one sheet. Only what was changed on it is recorded."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Annotated, Literal

from pydantic import Field

from operations.console.clicks import complaint
from operations.console.desk.stabling import collectors_said
from operations.console.desk.tails import in_doubt
from operations.console.scene import Scene, digest, number_in
from operations.journal.models import Entry
from operations.rules.act import MOST_POINTS, MOST_POWER_SECTIONS, MOST_TRACKS
from operations.rules.errors import Malformed
from operations.rules.names import name_key, same_name
from operations.rules.shapes import Name, Shape, parse
from operations.rules.station import sentences
from operations.rules.station.changes import Json
from operations.rules.station.contact_rail import rail_in_words, rail_states
from operations.rules.station.desk import named
from operations.rules.station.requests import MOST_STOCK_ON_TRACK, Observation, PointSeen, StockSeen
from operations.rules.station.state import PointState, Power, Standing, State
from operations.rules.text import Joined, Text
from operations.rules.words import element_name


class SurveyedPoint(PointSeen):
    was: str


class SurveyedStock(Shape):
    stock: str
    length_m: str
    secured: str
    # Left out, they stay as they are recorded.
    tail_on: str | None = None
    attended_by: str | None = None
    collectors: Literal["", "yes", "no"] = ""
    # "yes" confirms the place of a train in doubt.
    here: str = ""


class SurveyedTrack(Shape):
    was: str
    row: Annotated[list[SurveyedStock], Field(max_length=MOST_STOCK_ON_TRACK)]


class SurveyedSection(Shape):
    was: str
    state: Power


class SurveySheet(Shape):
    """`was` marks the record as it stood when the sheet was opened; `settled` marks the clashes that `keep` decides."""

    points: dict[Name, SurveyedPoint] = Field(max_length=MOST_POINTS)
    tracks: dict[Name, SurveyedTrack] = Field(max_length=MOST_TRACKS)
    power: dict[Name, SurveyedSection] = Field(default={}, max_length=MOST_POWER_SECTIONS)
    keep: Literal["", "record", "sheet"] = ""
    settled: str = ""
    correction: bool = False


Row = tuple[StockSeen, ...]


@dataclass(slots=True)
class Findings:
    """`clashes` say, by element of the sheet, what has been recorded meanwhile."""

    points: dict[str, PointSeen] = field(default_factory=dict)
    tracks: dict[str, Row] = field(default_factory=dict)
    power: dict[str, Power] = field(default_factory=dict)
    # By name key: the trains of which the sheet says something new.
    seen: set[str] = field(default_factory=set)
    clashes: dict[tuple[str, str], Text] = field(default_factory=dict)

    @property
    def mark(self) -> str:
        return digest([(element, text.say("en")) for element, text in self.clashes.items()])

    def give_way(self) -> None:
        self.points = {name: seen for name, seen in self.points.items() if ("point", name) not in self.clashes}
        self.tracks = {name: row for name, row in self.tracks.items() if ("track", name) not in self.clashes}
        self.power = {name: seen for name, seen in self.power.items() if ("power_section", name) not in self.clashes}

    @property
    def observation(self) -> Json:
        listed = (one.stock for row in self.tracks.values() for one in row)
        unseen = [stock for stock in listed if name_key(stock) not in self.seen]
        return {
            "points": {name: seen.model_dump() for name, seen in self.points.items()},
            "tracks": {name: [one.model_dump(exclude_none=True) for one in row] for name, row in self.tracks.items()},
            **({"as_recorded": unseen} if unseen else {}),
            **({"power": self.power} if self.power else {}),
        }


def row_mark(row: Iterable[Standing | StockSeen]) -> str:
    return digest([_line(one) for one in row])


def _line(one: Standing | StockSeen) -> tuple[object, ...]:
    """What the sheet shows of a train."""
    attendant = one.attended_by if isinstance(one, StockSeen) else one.attendant and one.attendant.login
    return one.stock.strip(), float(one.length_m), one.secured, one.tail_on, attendant, one.collectors is not False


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
    _read_power(scene, sheet, findings)
    were = {named(scene.layout.tracks, name, "track").id: track.was for name, track in sheet.tracks.items()}
    altered = {track for track, was in were.items() if row_mark(state.standing(track)) != was}
    places = {name_key(standing.stock): track for track, row in state.tracks.items() for standing in row}
    rows, confirmed = _rows(scene, sheet)
    for track, row in rows.items():
        recorded = state.standing(track)
        is_confirmed = any(name_key(one.stock) in confirmed for one in row)
        if not is_confirmed and row_mark(row) in (were[track], row_mark(recorded)):
            continue
        findings.tracks[track] = row
        for one in row:
            key, is_new = name_key(one.stock), _line(one) not in map(_line, recorded)
            if is_new and key not in confirmed and track in state.tracks_of(one.stock) and in_doubt(state, one.stock):
                message = Text("Train {stock} is in doubt. To change its line, say that it is here.", stock=one.stock)
                raise Malformed({track: message})
            if is_new or key in confirmed:
                findings.seen.add(key)
        # Standing a train here also lifts it from wherever it has gone meanwhile.
        touched = dict.fromkeys((track, *(places.get(name_key(standing.stock), track) for standing in row)))
        if news := [sentences.track_standing(other, state.standing(other)) for other in touched if other in altered]:
            findings.clashes["track", track] = Joined(news, " ")
    return findings


def _read_power(scene: Scene, sheet: SurveySheet, findings: Findings) -> None:
    rails = rail_states(scene.layout, scene.state)
    for name, said in sheet.power.items():
        section = named(scene.layout.power_sections, name, "section").id
        if said.state not in (said.was, rails[section]):
            findings.power[section] = said.state
            if rails[section] != said.was:
                findings.clashes["power_section", section] = rail_in_words(section, rails[section])


def _rows(scene: Scene, sheet: SurveySheet) -> tuple[dict[str, Row], set[str]]:
    """Also the name keys of the trains that are said to be here. Their other places are struck out."""
    state, confirmed = scene.state, {name_key(one.stock) for t in sheet.tracks.values() for one in t.row if one.here}
    rows: dict[str, Row] = {}
    complaints: dict[str, Text] = {}
    first_seen: dict[str, str] = {}
    for name, surveyed in sheet.tracks.items():
        track = named(scene.layout.tracks, name, "track").id
        lines = [one for one in surveyed.row if one.here or name_key(one.stock) not in confirmed]
        said = [_as_said(state, track, one) for one in lines]
        try:
            rows[track] = tuple(parse(Observation, {"tracks": {track: said}}).tracks[track])
        except Malformed as error:
            complaints[track] = Joined((complaint(path, text) for path, text in error.fields.items()), " ")
            continue
        for one in lines:
            if not one.here and track in state.tracks_of(one.stock) and in_doubt(state, one.stock):
                continue
            if other := first_seen.get(name_key(one.stock)):
                complaints[track] = Text(
                    "Train {stock} is also entered on track {track}.", stock=one.stock, track=other
                )
            first_seen.setdefault(name_key(one.stock), track)
    if complaints:
        raise Malformed(
            {track: Joined((element_name("track", track), text), ". ") for track, text in complaints.items()}
        )
    return rows, confirmed


def _as_said(state: State, track: str, said: SurveyedStock) -> Json:
    was = next((one for one in state.standing(track) if same_name(one.stock, said.stock)), None)
    tail = was.tail_on if was and said.tail_on is None else said.tail_on
    attendant = was.attendant.login if was and was.attendant and said.attended_by is None else said.attended_by
    found = state.locate(said.stock)
    return {
        "stock": said.stock,
        "length_m": number_in(said.length_m),
        "secured": said.secured,
        "tail_on": tail or None,
        "attended_by": attendant if attendant and said.secured == "attended" else None,
        **collectors_said(said.collectors, was or (found[1] if found else None)),
    }
