"""At the end of a shift, every train must be got to a road by commands that the product takes.

The ground is searched for jobs that are plainly safe. If there are some and the product refuses them all, it is at
fault. If there are none, the train is boxed in, which is only counted.
"""

from tests.ground.accidents import Accident
from tests.ground.dispatcher import move_body, points_under, set_point
from tests.ground.forming import bring_in, couple, divide
from tests.ground.power_rescue import get_every_section_dead, get_every_section_live
from tests.ground.staff import give
from tests.ground.telling import observe
from tests.ground.trains import spanned

ROUNDS = 60


def settle(world):
    while world.jobs:
        world.advance(world.jobs[0])
        world.jobs = world.jobs[1:] + world.jobs[:1]
        world.check()


def rescue(world):
    ground, world.calm = world.ground, True
    get_every_section_dead(world)
    # Whatever is on its way stops where it is, and the works are finished.
    for order in list(world.orders):
        world.ask(world.director, "cancel_order", {"reason": "end of the shift"}, order)
    settle(world)
    _tidy_up(world)
    get_every_section_live(world)
    for _ in range(ROUNDS):
        foul = [train for train in ground.trains if not ground.on_a_road(train)]
        if not foul:
            return
        refused = []
        if any(_carry_out(world, job, refused) for train in foul for job in _jobs(world, train)):
            world.seen["rescue moves"] += 1
        elif refused:
            raise Accident("stuck", f"the product refuses each of {len(refused)} safe moves; the last: {refused[-1]}")
        elif not _make_room(world, foul):
            break
    world.note("boxed in")


def _tidy_up(world):
    """Staff lock what is loose and lift the shoes, and the director has everything looked at."""
    ground = world.ground
    for point in world.yard.points:
        ground.lock[point] = ground.lock_needed(point)
        ground.lie[point] = "plus" if ground.lie[point] == "unknown" else ground.lie[point]
    observe(world, world.yard.tracks, world.yard.points)
    for _ in world.yard.shoes:
        for shoe, stock, track in world.product.shoes()[:1]:
            lift = {"kind": "shoes", "to": "chief", "action": "lift", "left_as": "attended", "shoes": [shoe]}
            if not (answer := give(world, lift | {"stock": stock, "track": track})):
                raise Accident("stuck", f"shoe {shoe} cannot be lifted: {answer}")
            settle(world)
            observe(world, world.yard.tracks)


def _jobs(world, train):
    if not train.failed:
        yield from ((train, way, None) for way in _ways_to_a_road(world, train))
        return
    for helper in [other for other in world.ground.trains if not other.failed]:
        for way in _open_ways(world, helper, but=train):
            head = next(pieces[-1] for pieces in helper.ends() if way.tracks[0] == (pieces[-1].track, pieces[-1].faces))
            ahead = world.ground.gap(head, [train])[1] if len(way.tracks) == 1 else way.last in train.tracks
            if ahead and not any(track in train.tracks for track, _ in way.tracks[:-1]):
                yield helper, way, train


def _ways_to_a_road(world, train):
    yard = world.yard
    for way in _open_ways(world, train):
        fits = train.length <= yard.length[way.last] or _leaves(world, way)
        alone = world.ground.on_track(way.last) in ([], [train])
        if way.last not in yard.links and fits and alone and train.tracks != [way.last]:
            yield way


def _leaves(world, way):
    return world.yard.node[way.tracks[-1]].kind == "boundary"


def _open_ways(world, train, but=None):
    """Those with nothing on or beside them, and whose points can be set."""
    ground, yard = world.ground, world.yard
    others = [other for other in ground.trains if other is not train and other is not but]
    taken = {track for other in others for track in other.tracks}
    # Nobody can tell the product where on a link a train stands.
    near = {yard.node[track, end][:2] for track in (taken & yard.links) - set(train.tracks) for end in "ab"}
    near |= {node[:2] for other in others for node in spanned(yard, other.pieces)}
    for pieces in train.ends():
        under = {point: ground.lie[point] for point in points_under(yard, pieces)}
        alike = all(under[member] == lie for point, lie in under.items() for member in yard.gang(point))
        gap, _ = ground.gap(pieces[-1], others)
        for way in yard.ways(pieces[-1]) if alike and gap is None else ():
            passed = [(piece.track, piece.faces) for piece in pieces[:-1]] + list(way.tracks[:-1])
            clear = taken.isdisjoint(track for track, _ in way.tracks[1:])
            clear &= not any(track in train.tracks for track, _ in way.tracks[1:])
            clear &= near.isdisjoint(yard.node[place][:2] for place in passed if yard.node[place].leg)
            if clear and all(ground.lie[point] == lie or ground.free(point) for point, lie in way.points.items()):
                yield way


def _carry_out(world, job, refused):
    train, way, failed = job
    for point, lie in way.points.items():
        if world.ground.lie[point] != lie:
            if not (answer := set_point(world, point, lie)):
                refused.append(answer)
                return False
            settle(world)
    more = {"approach": failed.name} if failed else {"for_service": _leaves(world, way)}
    origin = next((track for track in (train.head.track, *train.tracks) if track != way.last), way.last)
    more |= {"draw_up": way.tracks[-1][1]} if origin == way.last and not failed else {}
    if not (answer := give(world, move_body(train, origin, way.last, "driver1", occupied_warning=True, **more))):
        refused.append(answer)
        return False
    settle(world)
    if failed and any(other is failed for _, other in world.ground.touching(train)):
        if not couple(world, train, failed):
            raise Accident("stuck", f"{train} cannot be coupled to {failed}")
        world.seen["failed trains fetched"] += 1
    observe(world, world.yard.tracks)
    return True


def _make_room(world, foul):
    """Do anything that may help. These jobs are not plainly safe on the record, so the product may refuse them."""
    ground, chance = world.ground, world.chance
    failed, working = ([train for train in ground.trains if train.failed == state] for state in (True, False))
    needs_help = any(train.failed for train in foul)
    ways = [(train, way, None) for train in working for way in _loose_ways(world, train)]
    out = [job for job in ways if _leaves(world, job[1]) and (not needs_help or world.maybe(0.3))]
    own = [job for job in ways if job[0] in foul]
    fetches = [job for train in failed for job in _jobs(world, train)]
    if needs_help and (not working or world.maybe(0.2)) and _send_for_a_locomotive(world):
        return True
    if world.maybe(0.3) and _divide_a_long_one(world, foul):
        return True
    for jobs in (own if world.maybe(0.7) else [], out, fetches, ways):
        if any(_carry_out(world, job, []) for job in chance.sample(jobs, len(jobs))):
            return True
    return _divide_a_long_one(world, foul) or (needs_help and _send_for_a_locomotive(world))


def _loose_ways(world, train):
    """To any road at all, clear or not."""
    for pieces in train.ends():
        for way in world.yard.ways(pieces[-1]):
            turnable = all(world.ground.lie[one] == lie or world.ground.free(one) for one, lie in way.points.items())
            passable = all(world.ground.on_track(track) in ([], [train]) for track, _ in way.tracks[1:-1])
            goes = [way.last] != train.tracks or (_leaves(world, way) and not _in_front(world, train, pieces))
            if way.last not in world.yard.links and turnable and passable and goes:
                yield way


def _in_front(world, train, pieces):
    return world.ground.gap(pieces[-1], [other for other in world.ground.trains if other is not train])[1]


def _send_for_a_locomotive(world):
    gates = world.yard.gates
    return any(bring_in(world, gate, 12) for gate in world.chance.sample(gates, len(gates)))


def _divide_a_long_one(world, foul):
    long = (train for train in foul if train.length >= 60 and not train.failed)
    if divided := any(divide(world, train, train.length // 2) for train in long):
        observe(world, world.yard.tracks)
    return divided
