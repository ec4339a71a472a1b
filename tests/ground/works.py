"""Work on the track: sites, defects, hand working and padlocks. Each is a job that lasts for a while."""

from tests.ground.dispatcher import send, set_points, some_way
from tests.ground.ground import Site
from tests.ground.power import count_those_protected, earth_for
from tests.ground.staff import FLIPPED, padlocked
from tests.ground.telling import observe
from tests.ground.world import MANAGERS, event

GANG = ["engineer", "chief"]


def _some_element(world):
    yard = world.yard
    kinds = {"track": list(yard.tracks), "point": list(yard.points), "crossing": yard.crossings}
    kind = world.chance.choice([kind for kind in ("track", "track", "point", "point", "crossing") if kinds[kind]])
    return kind, world.chance.choice(kinds[kind])


def _a_while(world, odds=0.8):
    yield
    while world.mishap(odds):
        yield


def _leave_point_anyhow(world, element):
    """Whoever has worked on a point has moved it, and does not say how it is left."""
    ground, (kind, point) = world.ground, element
    if kind == "point" and ground.free(point) and not padlocked(ground, point):
        lie = FLIPPED.get(ground.lie[point], "plus")
        for member in (point,) if ground.by_hand(point) else world.yard.gang(point):
            ground.move_point(member, lie)
        world.note("points left anyhow", point)


@event(1.6)
def work_site(world):
    ground, manager = world.ground, world.chance.choice(MANAGERS)
    kind, name = _some_element(world)
    body = {kind: name, "manager": manager, "reason": "new sleepers", "non_public": world.maybe(0.2)}
    body["power_off"] = bool(ground.rail.sections) and world.maybe(0.6)
    if len(ground.sites) > 1 or not (answer := world.ask(world.director, "declare_site", body)):
        return
    number, (points, signals) = answer.id, world.product.site(answer.id)
    ground.sites[number] = site = Site((kind, name), manager, body["power_off"])
    ground.put_up_red_signals(site, signals)
    world.note("sites", site)
    yield from set_points(world, points, "protection")
    yield from earth_for(world, number)
    while world.mishap(0.85):
        yield
        doings = [_come_or_go, _come_or_go, _admit_a_train, _admit_a_train, _send_a_train_near, _try_to_give_back]
        yield from world.chance.choice(doings)(world, number)
        if number not in ground.sites:
            return
    for who in list(site.people):
        yield from _come_or_go(world, number, who)
    yield from _try_to_give_back(world, number)


def _come_or_go(world, number, who=None):
    people, who = world.ground.sites[number].people, who or world.chance.choice(GANG)
    leaving = who in people
    (people.remove if leaving else people.append)(who)
    world.seen["people on the track"] += not leaving
    if not leaving:
        count_those_protected(world, world.ground.sites[number])
    world.tell(who, "sign_off" if leaving else "sign_on", on=number)
    yield


def _admit_a_train(world, number):
    site = world.ground.sites[number]
    for who in list(site.people) if world.maybe(0.8) else ():
        yield from _come_or_go(world, number, who)
    if world.ask(site.manager, "admit_train", {"withdraw": True} if world.maybe(0.1) else {}, number):
        world.seen["admissions"] += 1

    def touches(train, way):
        ends = [world.yard.node[place][:2] for place in way.tracks[:-1]] + [("track", t) for t, _ in way.tracks]
        return site.element in ends and way.last not in world.yard.links

    train, way = some_way(world, touches)
    leader = {"leader": site.manager} if world.maybe(0.8) else {}
    if train and (answer := (yield from send(world, train, way, **leader))):
        while answer.id in world.orders and world.mishap(0.9):
            yield


def _send_a_train_near(world, number):
    near = {track for track, _, _ in world.ground.sites[number].red_signals}
    train, way = some_way(world, lambda _, way: way.last in near and way.last not in world.yard.links)
    if train:
        yield from send(world, train, way)


def _try_to_give_back(world, number):
    ground = world.ground
    site = ground.sites[number]
    if not world.ask(site.manager, "give_back", on=number):
        return
    _leave_point_anyhow(world, site.element)
    # Anyone whom the manager has overlooked works on for a while, with no red signal.
    site.red_signals, site.given_back = [], True
    while site.people and world.mishap(0.95):
        yield
    del ground.sites[number]


@event(1)
def defect(world):
    if len(world.ground.defects) > 1:
        return
    kind, name = _some_element(world)
    body = {"element_kind": kind, "element": name, "text": "broken", "service": "track", "out_of_use": True}
    number = world.tell("foreman1", "report_defect", body).id
    world.ground.defects[number] = kind, name
    world.note("defects")
    yield from _a_while(world, 0.85)
    _leave_point_anyhow(world, world.ground.defects.pop(number))
    if world.maybe(0.3):
        world.tell("foreman1", "set_use", {"out_of_use": False}, number)
        yield
    world.ask("foreman1", "clear_defect", {"how": "mended"}, number)


def _central_points(world):
    return [point for point in world.yard.points if not world.ground.by_hand(point)]


@event(0.7)
def hand_working(world):
    ground = world.ground
    if not (central := _central_points(world)):
        return
    point = world.chance.choice(central)
    handles = [item["id"] for item in world.yard.act.get("equipment", ()) if item["kind"] == "crank_handle"]
    body = {"point": point, "worker": "engineer", "reason": "no detection", "handle": next(iter(handles), None)}
    if not world.ask(world.director, "start_hand_working", body):
        return
    ground.cranked |= dict.fromkeys(world.yard.gang(point), "engineer")
    world.note("hand workings")
    yield from _a_while(world, 0.9)
    while not world.ask("engineer", "restore_point", {"point": point}):
        yield
    for member in world.yard.gang(point):
        del ground.cranked[member]
    yield from _padlock_comes_off(world, point)


@event(0.5)
def padlock_a_central_point(world):
    if central := _central_points(world):
        point = world.chance.choice(central)
        world.ground.lock[point] = "padlock"
        observe(world, points=[point])
        yield from _padlock_comes_off(world, point)


def _padlock_comes_off(world, point):
    yield from _a_while(world)
    if not world.ground.by_hand(point):
        world.ground.lock |= dict.fromkeys(world.yard.gang(point), "none")
        observe(world, points=world.yard.gang(point))
