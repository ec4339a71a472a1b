"""An order's life, a little at each step: the repeat, the confirmation, the work and the report."""

from tests.ground.accidents import Accident
from tests.ground.driving import Run, drive, set_out
from tests.ground.telling import points_seen, securing, whereabouts
from tests.ground.trains import fouled, spanned

FLIPPED = {"plus": "minus", "minus": "plus"}


def give(world, body):
    """The director gives an order. If it is taken, its recipient sets about it."""
    answer = world.ask(world.director, "issue_order", {"channel": "radio", **body})
    if answer:
        world.seen[f"{body['kind']} orders"] += 1
        world.orders[answer.id] = job = _life(world, answer.id, body)
        world.jobs.append(job)
    return answer


def _life(world, order, body):
    heard = yield from _agree(world, order)
    if heard:
        yield from WORK[body["kind"]](world, order, body, heard)
    del world.orders[order]


def _agree(world, order):
    """The facts as the recipient has them at confirmation, or None if the order is withdrawn."""
    for _ in range(3):
        page = world.product.page(order)
        if page.state != "issued":
            break
        heard = _misheard(world, page.facts) if world.mishap(0.05) else page.facts
        if world.mishap(0.02):
            world.tell(page.to, "decline_order", {"reason": "busy"}, order)
            return None
        # A director in a hurry does not wait for the repeat.
        if not world.mishap(0.05):
            world.ask(page.to, "repeat_order", heard, order)
        if world.mishap(0.5):
            yield
        if answer := world.ask(world.director, "confirm_order", on=order):
            return heard
        if answer.refused != ("not-repeated",):
            break
    world.ask(world.director, "cancel_order", {"reason": "think again"}, order)
    return None


def _misheard(world, facts):
    if "points" in facts:
        return {"points": {world.chance.choice(list(world.yard.points)): world.chance.choice(list(FLIPPED))}}
    if "section" in facts:
        return facts | {"section": world.chance.choice(list(world.ground.rail.sections))}
    return facts | {"occupied": False} if "occupied" in facts else facts


def report(world, order, body, command="report_order"):
    who = world.product.page(order).to
    world.tell(world.director if world.maybe(0.2) else who, command, body, order)
    world.said.append((who, command, body, order))


def dawdle(world):
    while world.mishap(0.3):
        yield


def board(world, who, train):
    """Nobody is in two cabs."""
    for other in world.ground.trains:
        if who in other.attendants and other is not train:
            other.attendants.remove(who)
            world.note("attendant leaves", other.name)


def _move(world, order, body, heard):
    ground, page, train = world.ground, world.product.page(order), world.ground.train(body["stock"])
    for who in filter(None, (page.to, body.get("assistant"))):
        board(world, who, train)
    if train is None:
        raise Accident("ghost", f"a driver is sent to move {body['stock']}, which is not at the station")
    train.attendants, train.in_hand = [page.to], True
    yield
    if page.awaits_leader:
        world.ask(page.leader, "give_word", on=order)
    if not (world.product.must_stop(order) or train.failed):
        yield from _drive(world, order, body, heard, train)
    train.in_hand = False
    if train not in ground.trains:
        world.note("trains left", train.name)
        return report(world, order, {"left": True})
    train.in_hand = True
    yield from dawdle(world)
    while train.on_cable and world.mishap(0.85):
        yield
    train.in_hand = train.on_cable = False
    secure(world, train, page.to)
    track, tail = whereabouts(world, train)
    world.note("stops astride" if len(train.pieces) > 1 else "stops", train)
    report(world, order, {"track": track, **tail, **securing(world, train)})
    if world.mishap(0.1):
        _think_again(world, order, train, page.to)
    return None


def _think_again(world, order, train, driver):
    """He secures it in another way after all, and says so on the order that has just ended."""
    before = train.secured
    secure(world, train, driver)
    if train.secured != before:
        world.seen["second thoughts"] += 1
        track, tail = whereabouts(world, train)
        world.ask(driver, "report_order", {"track": track, **tail, **securing(world, train)}, order)


def _drive(world, order, body, heard, train):
    yard, page = world.yard, world.product.page(order)
    if not (tracks := set_out(yard, train, page.way)):
        return None
    train.handbrake = False
    train.plain_shoes &= "shoe" not in page.text
    goal = tracks[-1]
    run = Run(
        tracks,
        warned=heard["occupied"] and body.get("occupied_warning"),
        approach=body.get("approach"),
        leader=page.leader,
        leaves=body.get("for_service") and (world.calm or train.length > yard.length[goal] or world.maybe(0.5)),
        draws_up="draw_up" in body,
        blind=not body.get("brakes_tested") or (body["cab"] == "trailing" and "assistant" not in body),
    )
    world.note("moves", train)
    world.seen["moves at once"] += sum(other.in_hand for other in world.ground.trains) > 1
    world.seen["led moves"] += page.leader is not None
    world.seen["approaches"] += run.approach is not None
    passed, rail = [], world.ground.rail
    by_cable = train.collectors and "trailing_cable" in body.get("conditions", ())
    for _ in drive(world.ground, train, run, world.chance):
        world.trace.append(("runs", str(train)))
        train.on_cable = by_cable and not yard.cabled.isdisjoint(train.tracks)
        world.seen["runs on the cable"] += train.on_cable
        across = len(rail.under(train.tracks)) > 1
        world.seen["runs across a gap"] += across and train.collectors
        world.seen["diesel runs on a dead rail"] += not rail.under(train.tracks) <= rail.closed
        under = [node.name for node in spanned(yard, train.pieces) if node.kind == "point"]
        passed += [point for point in under if point not in passed]
        if world.mishap(0.15):
            _report_cleared(world, order, train, [point for point in passed if point not in under])
        if world.mishap(0.6):
            yield
        if world.product.must_stop(order):
            return world.note("STOP obeyed")
        if world.mishap(0.25 if across else 0.08):
            train.failed = world.maybe(0.15 if across else 0.4)
            return world.note("failures" if train.failed else "stops short")
    return None


def _report_cleared(world, order, train, behind):
    held, near = world.product.page(order).points, fouled(world.yard, train.pieces)
    if points := [point for point in behind if point in held and ("point", point) not in near]:
        world.seen["points cleared"] += 1
        report(world, order, {"point": points[-1]}, "report_cleared")


def secure(world, train, driver):
    """The driver stays, or goes and leaves it held, or forgets."""
    if train.shoes or train.plain_shoes:
        train.attendants = []
        return
    how = world.chance.choice(["attended"] * 4 + ["handbrake"] * 4 + ["shoes", "none"])
    train.attendants = [driver] if how == "attended" else []
    train.plain_shoes = how == "shoes" and not world.yard.shoes
    train.handbrake = how == "handbrake"


def _work_points(world, order, body, heard):
    ground, moved = world.ground, heard["points"]
    yield
    for point, lie in moved.items():
        if world.product.must_stop(order) or world.mishap(0.03):
            break
        if not ground.by_hand(point):
            # On the panel, a padlocked point and its partner simply fail to go over.
            for member in ground.yard.gang(point) if not padlocked(ground, point) else ():
                ground.move_point(member, lie)
            continue
        if ground.lie[point] != lie:
            ground.lock[point] = "none"
            ground.move_point(point, "unknown")
            yield from dawdle(world)
            if world.product.must_stop(order):
                break
            ground.move_point(point, lie)
        if not world.mishap(0.04):
            ground.lock[point] = ground.lock_needed(point)
    yield from dawdle(world)
    said = {"points": points_seen(world, list(moved)[: 1 if world.mishap(0.1) else None])}
    if body["to"] != world.product.page(order).to:
        world.seen["reports after handing over"] += 1
        world.ask(body["to"], "report_order", said, order)
    report(world, order, said)


def padlocked(ground, point):
    return any(ground.lock[member] == "padlock" for member in ground.yard.gang(point))


def _work_shoes(world, order, body, heard):
    train = world.ground.train(body["stock"])
    if train:
        train.in_hand = True
    yield
    for shoe in body["shoes"] if train and not world.product.must_stop(order) else ():
        if body["action"] == "lay":
            # He takes it from wherever it is.
            for other in world.ground.trains:
                other.shoes = [one for one in other.shoes if one != shoe]
            train.shoes.append(shoe)
        elif shoe in train.shoes:
            train.shoes.remove(shoe)
            train.handbrake |= body.get("left_as") == "handbrake"
            train.attendants += ["somebody"] * (body.get("left_as") == "attended")
        yield
    world.note("shoes worked", train)
    if train is None:
        return report(world, order, {"shoes": []})
    train.in_hand = False
    return report(world, order, {"shoes": list(train.shoes), **securing(world, train)})


# By kind of order. `switching.py` adds its own.
WORK = {"shunt": _move, "points": _work_points, "shoes": _work_shoes}
