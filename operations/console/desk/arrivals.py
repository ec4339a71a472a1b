"""The trains that can be recorded with one click on a track that leads in from the line."""

from operations.console.scene import Scene
from operations.night.duties.times import shown_time
from operations.night.fleet.services import whole_fleet
from operations.night.models import FleetTrain, NightSheet
from operations.night.sheets import sheet_of, tonight
from operations.night.tonight import Tonight
from operations.people.models import Station
from operations.rules.act import End, Track
from operations.rules.names import name_key

NEXT_ARRIVALS = 3


def way_in(track: Track) -> End | None:
    return "a" if track.a == "boundary" else "b" if track.b == "boundary" else None


def known_train(station: Station, number: str) -> FleetTrain | None:
    return _known(sheet_of(station, tonight(station))).get(name_key(number))


def _known(sheet: NightSheet) -> dict[str, FleetTrain]:
    """The fleet, and the night's visitors. A length that the sheet gives is tonight's, and comes first."""
    trains = {train.key: train for train in whole_fleet()}
    for row in sheet.content.get("trains", ()):
        trains.setdefault(name_key(row["id"]), FleetTrain(number=row["id"])).length_m = row["length_m"]
    return trains


def arrivals_offer(scene: Scene, name: str) -> dict[str, object] | None:
    if not (scene.directs and way_in(scene.layout.tracks[name])):
        return None
    sheet = sheet_of(scene.station, tonight(scene.station))
    here = {name_key(one.stock) for row in scene.state.tracks.values() for one in row}
    if not (away := {key: train for key, train in _known(sheet).items() if key not in here}):
        return None
    listed = [row for row in sheet.content.get("arrivals", ()) if name_key(row.get("train", "")) in away]
    night = Tonight(sheet, scene.desk) if listed else None
    due = [row for row in listed if row["track"] == name and night and night.is_awaited(row["train"])]
    return {
        "due": [(row["train"], shown_time(row["at"])[:5]) for row in due[:NEXT_ARRIVALS]],
        "others": [train.number for train in away.values()],
    }
