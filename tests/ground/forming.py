"""Trains come in from the line, are coupled and divided, and lose their attendants."""

from tests.ground.accidents import Accident
from tests.ground.staff import board
from tests.ground.telling import observe, stock_row
from tests.ground.trains import Piece, Train, front, turned
from tests.ground.world import DRIVERS, event
from tests.ground.yard import OTHER

LENGTHS = [12, 19, 39, 39, 78, 78, 117, 155]
MOST_TRAINS = 6


def bring_in(world, gate, length):
    """A train comes in from the line, if there is room for all of it just inside the station."""
    (track, end), ground = gate, world.ground
    # Some stations begin with a token metre of track.
    inner = world.yard.beyond[track, OTHER[end]]
    if length > world.yard.length[track] and world.yard.node[track, OTHER[end]].kind == "joint":
        (((further, ahead), _),) = inner
        return None if ground.on_track(track) else bring_in(world, (further, OTHER[ahead]), length)
    at = 0 if end == "a" else world.yard.length[track]
    head = Piece(track, at, at, OTHER[end])
    gap, _ = ground.gap(head, ground.trains)
    if track in world.yard.links or length > (world.yard.length[track] if gap is None else gap):
        return None
    ground.trains.append(train := Train(world.new_name(), length, [head.longer(length)]))
    train.collectors = ground.rail.under([track]) <= ground.rail.closed and world.maybe(0.75)
    world.note("trains came", train)
    observe(world, [track])
    return train


@event(3)
def train_comes(world):
    """For choice, onto a track that a move is bound for."""
    goals = [track for order in world.orders for track, _ in world.product.page(order).way[-1:]]
    gates = [gate for gate in world.yard.gates if gate[0] in goals]
    if gates or (world.yard.gates and len(world.ground.trains) < MOST_TRAINS):
        bring_in(world, world.chance.choice(gates or world.yard.gates), world.chance.choice(LENGTHS))


def couple(world, train, other=None):
    """The coupled train, if one is touching this and the product takes the coupling."""
    ground = world.ground
    for pieces, touched in ground.touching(train):
        if other in (None, touched):
            name = world.chance.choice([train.name, touched.name, world.new_name()])
            names = world.chance.sample([train.name, touched.name], 2)
            ahead = ground.ahead(pieces)[-1]
            far = next(way for way in touched.ends() if (way[0].track, way[0].faces) == (ahead.track, ahead.faces))
            whole = Train(
                name, train.length + touched.length, _joined(pieces, far), failed=train.failed & touched.failed
            )
            for part in (train, touched):
                whole.attendants += part.attendants
                whole.shoes += part.shoes
                whole.plain_shoes |= part.plain_shoes
            whole.handbrake = train.handbrake or touched.handbrake
            whole.collectors = train.collectors or touched.collectors
            return _reform(world, [train, touched], [whole], "couple_stock", {"stock": names, "name": name}) and whole
    return None


def _joined(behind, ahead):
    one, other = behind[-1], ahead[0]
    if one.track != other.track:
        return [*behind, *ahead]
    return [*behind[:-1], one._replace(low=min(one.low, other.low), high=max(one.high, other.high)), *ahead[1:]]


def _reform(world, old, new, command, body):
    """The new trains stand there while the product is asked, so that its alarms find them."""
    ground = world.ground
    before, ground.trains = ground.trains, [train for train in ground.trains if train not in old] + new
    if not world.ask(world.director, command, body):
        ground.trains = before
        return None
    if any(train.in_hand for train in old):
        raise Accident("crushed", f"people go between the cars of {new[0].name} while it is under orders to move")
    world.note("couplings" if len(new) == 1 else "divisions", "; ".join(map(str, new)))
    world.seen["formed with a diesel"] += len({train.collectors for train in (*old, *new)}) > 1
    world.seen["formed astride"] += len({track for train in new for track in train.tracks}) > 1
    return True


@event(2)
def couple_some(world):
    if world.ground.trains:
        couple(world, world.chance.choice(world.ground.trains))


@event(0.5)
def name_the_wrong_trains(world):
    """A slip that the record can show: they stand on roads that do not meet."""
    alone = [train for train in world.ground.trains if len(train.pieces) == 1 and world.ground.on_a_road(train)]
    if len(alone) > 1:
        one, other = world.chance.sample(alone, 2)
        near = [track for end in "ab" for (track, _), _ in world.yard.beyond[one.head.track, end]]
        fit = all(
            sum(t.length for t in world.ground.on_track(track)) <= world.yard.length[track]
            for track in (*one.tracks, *other.tracks)
        )
        if fit and other.head.track not in (one.head.track, *near):
            world.ask(world.director, "couple_stock", {"stock": [one.name, other.name], "name": one.name})


def divide(world, train, metres):
    """The parts are listed from end `a` of the track on which the product shows the train."""
    shown_on = world.product.track_of(train.name)
    pieces = next((way for way in train.ends() if (shown_on, "b") in [(p.track, p.faces) for p in way]), None)
    if pieces is None:
        return None
    first = Train(train.name, metres, turned(front(turned(pieces), metres)), train.handbrake, list(train.attendants))
    first.shoes, first.plain_shoes, first.failed = list(train.shoes), train.plain_shoes, train.failed
    rest = train.length - metres
    second = Train(world.new_name(), rest, front(pieces, rest), not world.mishap(0.1), failed=train.failed)
    both = [(True, True)] * 4 + [(True, False), (False, True)]
    first.collectors, second.collectors = world.chance.choice(both) if train.collectors else (False, False)
    parts = [stock_row(world, part) | {"shoes": part.shoes} for part in (first, second)]
    return _reform(world, [train], [first, second], "divide_stock", {"stock": train.name, "parts": parts})


@event(1.5)
def divide_some(world):
    trains = [train for train in world.ground.trains if train.length >= 38]
    if trains and len(world.ground.trains) < MOST_TRAINS:
        train = world.chance.choice(trains)
        divide(world, train, world.chance.choice([19, train.length // 2, train.length - 19]))


@event(1)
def attendant_goes_off_duty(world):
    attended = [train for train in world.ground.trains if train.attendants and not train.in_hand]
    if attended:
        train = world.chance.choice(attended)
        train.attendants, train.handbrake = [], not world.mishap(0.2)
        world.note("off duty", train)
        observe(world, train.tracks)


@event(0.4)
def driver_is_dismissed(world):
    """Between moves. Someone of the same name is taken on, so that the shift has its drivers."""
    driver = world.chance.choice(DRIVERS)
    if not any(train.in_hand and driver in train.attendants for train in world.ground.trains):
        world.note("dismissals", driver)
        board(world, driver, None)
        world.product.dismiss(driver)
        world.read_alarms()


@event(0.3)
def train_is_mended(world):
    for train in world.ground.trains:
        train.failed = False
