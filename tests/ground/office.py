"""What happens off the track: reports sent again, changes of shift, work on paper, and new acts."""

from copy import deepcopy

from tests.ground.accidents import Accident
from tests.ground.dispatcher import some_way
from tests.ground.driving import Run, drive, set_out
from tests.ground.ground import Ground
from tests.ground.staff import board, padlocked, secure
from tests.ground.telling import observe, points_seen, securing, whereabouts
from tests.ground.trains import Piece
from tests.ground.wiring import rename_track
from tests.ground.world import DRIVERS, RELIEFS, event
from tests.ground.yard import OTHER, Yard


@event(1.5)
def answer_twice(world):
    """A phone sends again what it has sent before, perhaps long ago."""
    if world.said:
        world.seen["second reports"] += 1
        world.ask(*world.chance.choice(world.said[-8:]))


def staff_post(world, post, who=None):
    who = who or RELIEFS["points" if post["kind"] == "points" else "other"][0]
    world.tell(who, "take_post", {"post": post["id"]})


@event(1)
def change_shift(world):
    post = world.chance.choice(world.yard.act["posts"])
    holder, body = world.product.holder(post["id"]), {"post": post["id"]}
    relief = next(who for who in RELIEFS["points" if post["kind"] == "points" else "other"] if who != holder)
    if world.maybe(0.3):
        if world.ask(holder, "leave_post", body):
            staff_post(world, post, relief)
        return
    world.ask(holder, "hand_over", body | {"to": relief})
    if world.ask(relief, "accept_post", body | {"acknowledged": world.product.sheet()[world.mishap(0.1) :]}):
        world.note("handovers")


@event(1)
def work_on_paper(world):
    """The product is out of reach. Open orders wait, and a director who sees the ground makes some safe moves."""
    book = [entry for _ in range(world.chance.randint(1, 3)) for entry in _paper_move(world)]
    for entry in book:
        world.enter_late(entry)
    if book and world.maybe(0.6):
        observe(world, world.yard.tracks, world.yard.points)


def _paper_move(world):
    ground = world.ground
    train, way = some_way(world, lambda _, way: len(way.tracks) > 1 and way.last not in world.yard.links)
    at_work = [who for one in ground.trains if one.in_hand for who in one.attendants]
    driver = world.chance.choice(DRIVERS)
    if not train or driver in at_work or train.in_hand or train.failed or train.shoes:
        return
    for point, lie in way.points.items():
        stuck = not ground.free(point) or (padlocked(ground, point) and not ground.by_hand(point))
        if ground.lie[point] != lie and (stuck or _being_worked(world, point)):
            return
    if moved := [point for point, lie in way.points.items() if ground.lie[point] != lie]:
        for point in moved:
            ground.move_point(point, way.points[point])
            ground.lock[point] = ground.lock_needed(point)
        yield {"to": "pointsman1", "points": points_seen(world, moved)}
    tracks = set_out(world.yard, train, way.tracks)
    board(world, driver, train)
    train.attendants, train.plain_shoes = [driver], False
    try:
        for _ in drive(ground, train, Run(tracks, warned=True), world.chance):
            if world.mishap(0.05):
                break
    except Accident:
        pass  # he saw it in time
    secure(world, train, driver)
    world.note("paper moves", train)
    track, tail = whereabouts(world, train)
    row = ground.on_track(track)
    end = {} if len(row) == 1 else {"end": "a"} if row[0] is train else {"end": "b"} if row[-1] is train else {}
    left = {"stock": train.name, "length_m": train.length, "track": track, **tail, **end, **securing(world, train)}
    yield {"to": driver, "stock": left}


def _being_worked(world, point):
    return any(point in world.product.page(order).facts.get("points", ()) for order in world.orders)


@event(2.5)
def new_act(world):
    """One road is renamed, shortened, written from its other end or given a stricter norm."""
    if world.orders:
        return
    chance, ground, act = world.chance, world.ground, deepcopy(world.yard.act)
    busy = [track for train in ground.trains for track in train.tracks]
    closed = [*ground.defects.values(), *(site.element for site in ground.sites.values())]
    busy += [name for kind, name in closed if kind == "track"]
    name = chance.choice(busy if busy and world.maybe(0.7) else world.yard.roads)
    track = next(track for track in act["tracks"] if track["id"] == name)
    change = chance.choice([_rename, _shorten, _turn_round, _tighten_norm])
    if (placed := change(world, act, track)) is None or not world.product.enact(act):
        return
    world.note("acts", f"{change.__name__} {name}: {track}")
    ground.yard = Yard(act)
    rename_track(ground.rail, act, name, track["id"])
    for train in ground.trains:
        train.pieces = placed(train)
    renamed = {("track", name): ("track", track["id"])}
    ground.defects = {number: renamed.get(element, element) for number, element in ground.defects.items()}
    for number, site in ground.sites.items():
        site.element = renamed.get(site.element, site.element)
        if not site.given_back:
            ground.put_up_red_signals(site, world.product.site(number)[1])
    world.read_alarms()


def _repieced(name, change):
    return lambda train: [change(piece) if piece.track == name else piece for piece in train.pieces]


def _rename(world, act, track):
    old, track["id"] = track["id"], f"R{world.new_name()}"
    for signal in act.get("signals", ()):
        if signal["track"] == old:
            signal["track"] = track["id"]
    for section in act.get("power_sections", ()):
        section["tracks"] = [track["id"] if one == old else one for one in section["tracks"]]
    return _repieced(old, lambda piece: piece._replace(track=track["id"]))


def _turn_round(world, act, track):
    track["a"], track["b"], length = track["b"], track["a"], track["length_m"]
    for signal in act.get("signals", ()):
        if signal["track"] == track["id"]:
            signal["end"] = OTHER[signal["end"]]
    return _repieced(track["id"], lambda p: Piece(p.track, length - p.high, length - p.low, OTHER[p.faces]))


def _tighten_norm(world, act, track):
    track["securing_shoes"] = min(2, (track.get("securing_shoes") or 0) + 1)
    return lambda train: train.pieces


def _shorten(world, act, track):
    """It is measured again, and a train that seemed to fit may turn out to reach past one end."""
    name, ground = track["id"], world.ground
    row = ground.on_track(name)
    if name in world.yard.links or track["length_m"] < 30 or len(row) > 1 or any(len(one.pieces) > 1 for one in row):
        return None
    track["length_m"] = max(20, int(track["length_m"] * world.chance.choice([0.3, 0.6, 0.9])))
    if not row:
        return lambda train: train.pieces
    trial, train = Ground(act), deepcopy(row[0])
    trial.lie, trial.lock, trial.trains = ground.lie, ground.lock, [one for one in ground.trains if one is not row[0]]
    trial.rail = ground.rail
    faces = world.chance.choice("ab")
    at = 0 if faces == "b" else track["length_m"]
    train.pieces, train.attendants, train.shoes, train.plain_shoes = (
        [Piece(name, at, at, faces)],
        ["somebody"],
        [],
        False,
    )
    left = train.length
    try:
        while left > 0:
            left -= trial.hop(train, left)
    except Accident:
        return None
    return lambda one: train.pieces if one is row[0] else one.pieces
