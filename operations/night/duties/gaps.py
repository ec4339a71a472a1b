"""What a sheet still lacks before its night can be planned."""

from collections.abc import Iterator

from operations.acts.commands import look
from operations.night.models import FleetTrain
from operations.night.sheet_content import Content
from operations.people.models import Station
from operations.rules.names import name_key
from operations.rules.text import Joined, Text


def gaps_of(station: Station, content: Content) -> Iterator[Text]:
    desk = look(station)
    arrivals, departures, jobs, others = (
        content.get(part, []) for part in ("arrivals", "departures", "jobs", "trains")
    )
    types = dict(FleetTrain.objects.values_list("key", "type"))
    types |= {name_key(row["id"]): row.get("type", "") for row in others}
    standing = {name_key(one.stock) for row in desk.state.tracks.values() for one in row}
    coming = {name_key(row["train"]): row["train"] for row in arrivals if "train" in row}
    here, unnamed = standing | coming.keys(), len(arrivals) - len(coming)
    if unnamed:
        yield Text("Arrivals with no train: {count}.", count=unnamed)
    if unknown := [name for key, name in coming.items() if key not in types and key not in standing]:
        yield Text(
            "These trains have no length. Add them to the fleet, or under “Stock outside the fleet”: {trains}.",
            trains=Joined(unknown),
        )
    wanted = {name_key(row["train"]): row["train"] for row in (*departures, *jobs) if "train" in row}
    if absent := [name for key, name in wanted.items() if key not in here]:
        yield Text(
            "These trains have a duty or a job, but neither stand here nor arrive: {trains}.", trains=Joined(absent)
        )
    if len(departures) > len(here) + unnamed:
        yield Text(
            "Departures: {departures}. Trains that stand here now or arrive: only {trains}.",
            departures=len(departures),
            trains=len(here) + unnamed,
        )
    if not unnamed and (lacking := {row["type"] for row in departures if "type" in row} - set(map(types.get, here))):
        yield Text("No train of these types stands here or arrives: {types}.", types=Joined(sorted(lacking)))
    places = {one.job for one in desk.act_layout.act.facilities} if desk.act_layout else set()
    if homeless := {row["job"] for row in jobs} - places:
        yield Text("The act names no washer or pit for these jobs: {jobs}.", jobs=Joined(sorted(homeless)))
