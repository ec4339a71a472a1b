"""One seed is one shift: a station, a few hundred steps, and the rescue of every train at the end."""

import json
from copy import deepcopy
from random import Random

from tests.ground import dispatcher, forming, office, power, wiring, works
from tests.ground.accidents import Accident
from tests.ground.rescue import rescue
from tests.ground.telling import observe
from tests.ground.trains import Piece, Train
from tests.ground.world import World
from tests.layouts import random_act

# Importing a module is what puts its events in `EVENTS`.
EVENT_MODULES = dispatcher, forming, office, power, wiring, works


def read_acts(folder):
    files = (json.loads(path.read_text()) for path in sorted(folder.glob("*.json")))
    return [act for act in files if isinstance(act, dict) and act.get("format") == 1 and "tracks" in act]


def station(chance, acts):
    """A random layout or one of the acts given, with norms of securing, and perhaps shoes and a contact rail."""
    act = deepcopy(chance.choice(acts)) if acts and chance.random() < 0.4 else random_act(chance, chance.randint(2, 8))
    for track in act["tracks"]:
        if not track.get("link") and chance.random() < 0.25:
            track |= {"securing_shoes": chance.choice([1, 2]), "gradient_permille": chance.choice([0.0, 3.0])}
    if chance.random() < 0.5:
        act["equipment"] = [{"id": f"S{number}", "kind": "brake_shoe"} for number in range(1, 5)]
    if chance.random() < 0.75:
        wiring.electrify(chance, act)
    return act | {"exit_procedure": "By the dispatcher's leave.", "leaders": ["station_chief"]}


def open_station(world):
    chance, yard = world.chance, world.yard
    world.product.enact(yard.act)
    for post in yard.act["posts"]:
        office.staff_post(world, post)
    for road in chance.sample(yard.roads, min(4, len(yard.roads) // 2 + 1)):
        if lengths := [length for length in forming.LENGTHS if length <= yard.length[road]]:
            length = chance.choice(lengths)
            low = chance.randint(0, int(yard.length[road] - length))
            world.ground.trains.append(Train(world.new_name(), length, [Piece(road, low, low + length, "b")]))
            world.ground.trains[-1].collectors = world.maybe(0.75)
    observe(world, yard.roads, yard.points)
    power.see_power(world, world.ground.rail.sections)


def step(world):
    """Someone gets on with a job, or something new happens."""
    chance = world.chance
    if chance.random() < len(world.jobs) / (len(world.jobs) + 1.5):
        world.advance(chance.choice(world.jobs))
    else:
        (happen,) = chance.choices(list(world.events), world.events.values())
        if job := happen(world):
            world.jobs.append(job)
            world.advance(job)
    world.check()


def work_shift(seed, acts=()):
    """The world as the shift left it, and the accident that ended it, if one did."""
    chance = Random(seed)
    world = World(station(chance, acts), chance)
    try:
        open_station(world)
        for _ in range(chance.randint(50, 450)):
            step(world)
        rescue(world)
    except Accident as accident:
        return world, accident
    except Exception as error:
        error.add_note(f"Seed {seed}.\n{world.story()}")
        raise
    return world, None
