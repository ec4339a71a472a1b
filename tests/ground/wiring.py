"""Power sections in the act: drawn at random, and then regrouped and renamed by new acts."""

from contextlib import suppress
from copy import copy, deepcopy

from tests.ground.accidents import Accident
from tests.ground.voltage import harm, switch_on
from tests.ground.world import OPERATORS, event
from tests.ground.yard import Yard


def electrify(chance, act):
    """Sections grow outwards from a few tracks. Some dead ends have a trailing cable instead."""
    yard = Yard(act)
    for name in yard.roads:
        if any(yard.node[name, end].kind == "buffer" for end in "ab") and chance.random() < 0.25:
            yard.tracks[name]["cable"] = True
    railed = [name for name, track in yard.tracks.items() if not track.get("cable")]
    seeds = chance.sample(railed, min(len(railed), chance.randint(2, 4)))
    fed, growing = {track: f"F{number}" for number, track in enumerate(seeds, 1)}, list(seeds)
    while growing:
        track = growing.pop(chance.randrange(len(growing)))
        for (other, _), _ in (*yard.beyond[track, "a"], *yard.beyond[track, "b"]):
            if other in railed and other not in fed:
                fed[other] = fed[track]
                growing.append(other)
    act["power_sections"] = [
        {
            "id": fed[seed],
            "tracks": [track for track in fed if fed[track] == fed[seed]],
            "operators": chance.sample(OPERATORS, chance.randint(1, 2)),
        }
        for seed in seeds
    ]
    links = [{"id": f"Z{number}", "kind": "shorting_link"} for number in range(1, chance.randint(4, 7))]
    act["equipment"] = [*act.get("equipment", ()), *links]


def rename_track(rail, act, old, new):
    rail.wire(act)
    rail.links = {link: new if track == old else track for link, track in rail.links.items()}
    rail.demands = {key: [new if one == old else one for one in tracks] for key, tracks in rail.demands.items()}
    rail.was_live = {new if track == old else track for track in rail.was_live}


@event(1.5, needs_rail=True)
def regroup_sections(world):
    """A section that gains a track is off for the work, and is put back on only if that hurts nobody."""
    if world.orders:
        return
    chance, ground, act = world.chance, world.ground, deepcopy(world.yard.act)
    sections = act["power_sections"]
    before = [(section, section["id"], set(section["tracks"])) for section in sections]
    held = [one for one in sections if one["id"] not in ground.rail.closed]
    change = chance.choice([_rename, _respell, _swap_names, _take_a_track, _give_a_track, _split])
    change(world, act, chance.choice(held if held and world.maybe(0.7) else sections))
    act["power_sections"] = [section for section in sections if section["tracks"]]

    trial = copy(ground)
    trial.rail = rail = deepcopy(ground.rail)
    rail.wire(act)
    fed = [(one, tracks) for one, name, tracks in before if name in ground.rail.closed and one["tracks"]]
    rail.closed = {one["id"] for one, tracks in fed if tracks.issuperset(one["tracks"])}
    if harm(trial) or not world.product.enact(act):
        return
    ground.yard = Yard(act)
    vars(ground.rail).update(vars(rail))
    world.note("sections regrouped", f"{change.__name__}: {rail.sections}")
    for section, _ in fed:
        with suppress(Accident):
            switch_on(ground, section["id"])
    world.read_alarms()


def _rename(world, act, section):
    section["id"] = f"F{world.new_name()}"


def _respell(world, act, section):
    section["id"] = section["id"].swapcase()


def _swap_names(world, act, section):
    other = world.chance.choice(act["power_sections"])
    section["id"], other["id"] = other["id"], section["id"]


def _move_track(act, track, section):
    for other in act["power_sections"]:
        other["tracks"] = [one for one in other["tracks"] if one != track]
    section["tracks"].append(track)


def _take_a_track(world, act, section):
    """Perhaps one that had no contact rail."""
    _move_track(act, world.chance.choice(list(world.yard.tracks)), section)


def _give_a_track(world, act, section):
    _move_track(act, world.chance.choice(section["tracks"]), world.chance.choice(act["power_sections"]))


def _split(world, act, section):
    act["power_sections"].append(new := section | {"id": f"F{world.new_name()}", "tracks": []})
    _move_track(act, world.chance.choice(section["tracks"]), new)
