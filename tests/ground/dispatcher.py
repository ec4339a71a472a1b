"""A director who tries anything. He leaves it to the product to say what is unsafe."""

from tests.ground.accidents import Accident
from tests.ground.forming import couple
from tests.ground.staff import FLIPPED, give, padlocked
from tests.ground.telling import observe
from tests.ground.trains import spanned
from tests.ground.world import DRIVERS, MANAGERS, ROLES, event


def points_under(yard, pieces):
    nodes = spanned(yard, pieces)
    return [member for node in nodes if node.kind == "point" for member in yard.gang(node.name)]


def worker_of(world, point):
    listed = world.yard.points[point]
    if point in world.ground.cranked:
        return world.ground.cranked[point]
    if listed.get("post"):
        return world.product.holder(listed["post"])
    return next(login for login, roles in ROLES.items() if roles[0] in listed["operators"])


def set_point(world, point, lie, purpose="shunting"):
    """From the panel or by order. Gives the product's answer."""
    ground, worker = world.ground, worker_of(world, point)
    body = {"points": {point: lie}, "purpose": purpose}
    if not world.mishap(0.03):
        body["clear_confirmed_by"] = "panel"
    if (not ground.by_hand(point) and not world.mishap(0.15)) or world.mishap(0.03):
        if answer := world.ask(
            world.product.holder(world.yard.points[point].get("post")) or worker, "throw_points", body
        ):
            _throw(world, point, lie)
        return answer
    for key in filter(None, (world.yard.points[member].get("key") for member in world.yard.gang(point))):
        if world.product.key_holder(key) != worker and not world.mishap(0.05):
            world.ask(world.director, "return_key", {"key": key})
            world.ask(world.director, "issue_key", {"key": key, "to": worker})
    return give(world, {"kind": "points", "to": worker, **body})


def _throw(world, point, lie):
    """The record now says that it has gone over. A point that no motor can move has not."""
    ground = world.ground
    world.seen["throws"] += 1
    if padlocked(ground, point) and ground.lie[point] != lie and not ground.by_hand(point):
        raise Accident("point forced", f"point {point} is driven against its padlock")
    for member in world.yard.gang(point):
        if not ground.by_hand(member):
            ground.move_point(member, lie)


def ready_on_record(world, point, lie):
    recorded, lock = world.product.point(point)
    return recorded == lie and world.ground.lock_needed(point) in (lock, "none")


def set_points(world, points, purpose="shunting"):
    """One after another, waiting for each. False if the product would not have it."""
    for point, lie in points.items():
        if ready_on_record(world, point, lie) or world.mishap(0.04):
            continue
        if not (answer := set_point(world, point, lie, purpose)):
            return False
        while answer.id in world.orders:
            yield
    return True


def move_body(train, origin, goal, driver, **more):
    return {
        "kind": "shunt",
        "to": driver,
        "stock": train.name,
        "from_track": origin,
        "to_track": goal,
        "cab": "leading",
        "authority": "order",
        "calling_on_failed": True,
        "brakes_tested": True,
        "exception": "as the act allows",
        **more,
    }


def order_move(world, train, way, **more):
    chance, (goal, onward) = world.chance, way.tracks[-1]
    busy = [world.product.page(order).to for order in world.orders]
    drivers = chance.sample(DRIVERS, len(DRIVERS))
    drivers.sort(key=lambda driver: driver in busy and world.maybe(0.8))
    body = move_body(train, chance.choice(train.tracks), goal, drivers[0], **more)
    if len(way.tracks) == 1 and "approach" not in more and (len(train.pieces) == 1 or world.maybe(0.3)):
        body |= {"from_track": goal, "draw_up": onward}
    if world.maybe(0.85):
        body["occupied_warning"] = True
    if world.yard.node[goal, onward].kind == "boundary" and world.maybe(0.6):
        body["for_service"] = True
    if world.maybe(0.15):
        body |= {"cab": "trailing", "assistant": drivers[1]} if world.maybe(0.8) else {"cab": "trailing"}
    if not world.yard.cabled.isdisjoint((goal, *train.tracks)) and world.maybe(0.7):
        body["conditions"] = ["trailing_cable"]
    if world.maybe(0.02):
        del body["brakes_tested"]
    if world.maybe(0.03) and "draw_up" not in body:
        body["from_track"] = chance.choice(list(world.yard.tracks))
    if world.ground.sites and world.maybe(0.05):
        body.setdefault("leader", chance.choice(MANAGERS))
    return give(world, body)


def send(world, train, way, **more):
    """Set the points and give the move, unless a new act has come in meanwhile."""
    yard = world.yard
    for _ in set_points(world, way.points):
        yield
        if yard is not world.yard:
            return None
    return order_move(world, train, way, **more)


def some_way(world, wanted):
    """A train and a way for it, of those for which `wanted(train, way)` holds."""
    trains, sensible = world.ground.trains, world.maybe(0.65)
    held = {track for order in world.orders for track, _ in world.product.page(order).way}
    for train in world.chance.sample(trains, len(trains)):
        ways = [way for pieces in train.ends() for way in world.yard.ways(pieces[-1]) if wanted(train, way)]
        if sensible:
            ways = [] if train.failed or train.shoes else [way for way in ways if _looks_free(world, train, way, held)]
        if ways:
            return train, world.chance.choice(ways)
    return None, None


def _looks_free(world, train, way, held):
    tracks = [track for track, _ in way.tracks]
    in_the_way = (track for other in world.ground.trains if other is not train for track in other.tracks)
    return held.isdisjoint(tracks) and set(tracks[1:-1]).isdisjoint(in_the_way)


@event(22)
def shunt(world):
    yard, anywhere = world.yard, world.maybe(0.15)

    def wanted(train, way):
        fits = way.last not in yard.links and (train.length <= yard.length[way.last] or world.maybe(0.3))
        return anywhere or (fits and (len(way.tracks) > 1 or len(train.pieces) > 1 or world.maybe(0.2)))

    train, way = some_way(world, wanted)
    if train:
        yield from send(world, train, way)


@event(7)
def go_up_to_a_train(world):
    ground, trains = world.ground, world.ground.trains
    if not trains:
        return
    target = world.chance.choice([train for train in trains if train.failed] or trains)
    train, way = some_way(world, lambda train, way: train is not target and way.last in target.tracks)
    if train and (answer := (yield from send(world, train, way, approach=target.name))):
        while answer.id in world.orders:
            yield
        if train in ground.trains:
            couple(world, train)


@event(5)
def turn_any_point(world):
    """Often the worst that he could pick: one that a move needs, or that is under a train."""
    worst = [point for order in world.orders for point in world.product.page(order).points]
    worst += [point for train in world.ground.trains for point in points_under(world.yard, train.pieces)]
    if world.yard.points:
        point = world.chance.choice(worst if worst and world.maybe(0.6) else list(world.yard.points))
        purpose = "maintenance" if world.maybe(0.2) else "shunting"
        set_point(world, point, FLIPPED.get(world.ground.lie[point], "plus"), purpose)


@event(1)
def cancel_an_order(world):
    if world.orders:
        world.ask(world.director, "cancel_order", {"reason": "plans change"}, world.chance.choice(list(world.orders)))


@event(3)
def work_shoes(world):
    chance, shoes = world.chance, world.yard.shoes
    if not (shoes and world.ground.trains):
        return
    train = chance.choice([one for one in world.ground.trains if one.shoes and world.maybe(0.8)] or world.ground.trains)
    body = {"kind": "shoes", "to": "chief", "stock": train.name, "track": chance.choice(train.tracks)}
    if train.shoes and world.maybe(0.9):
        left_as = chance.choice([{}, {"left_as": "handbrake"}, {"left_as": "attended"}, {"left_as": "attended"}])
        give(world, body | {"action": "lift", "shoes": train.shoes[chance.choice([0, 0, -1]) :], **left_as})
    else:
        give(world, body | {"action": "lay", "shoes": chance.sample(shoes, min(len(shoes), chance.choice([1, 2])))})


@event(3)
def look_round(world):
    chance, yard = world.chance, world.yard
    doubted = [point for point in yard.points if world.product.point(point)[0] == "unknown"]
    tracks = list(yard.tracks) if world.maybe(0.3) else chance.sample(list(yard.tracks), min(2, len(yard.tracks)))
    observe(world, tracks, doubted[:3], **({"correction": True} if world.maybe(0.2) else {}))
