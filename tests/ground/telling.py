"""How staff put into words what they see. They may say less than they know, but never anything false."""


def whereabouts(world, train):
    """The track of one end, and `tail_on`. A link's fouling rule covers a tail that nobody mentions."""
    head, tail = train.head.track, train.pieces[0].track
    if world.maybe(0.2):
        head, tail = tail, head
    if len(train.pieces) == 1:
        return head, {"tail_on": tail} if world.calm or world.maybe(0.1) else {}
    world.seen["told astride"] += 1
    if head in world.yard.links and world.mishap(0.25):
        return head, {}
    return head, {"tail_on": tail}


def securing(world, train):
    """Once the product is told that a train is held, an earlier alarm about it no longer counts."""
    train.alarmed &= not train.meets_norm(world.yard, train.secured)
    return {"secured": train.secured}


def stock_row(world, train):
    row = {"stock": train.name, "length_m": train.length, **securing(world, train)}
    # Stock of which nothing is said counts as having collectors.
    row |= {} if train.collectors or world.mishap(0.05) else {"collectors": False}
    known = [who for who in train.attendants if who != "somebody"]
    return row | {"attended_by": known[0]} if known and train.secured == "attended" else row


def points_seen(world, points):
    return {point: {"position": world.ground.lie[point], "lock": world.ground.lock[point]} for point in points}


def observe(world, tracks=(), points=(), **more):
    """Whoever looks at a track sees the whole of each train on it, and so the other tracks under that train."""
    ground, tracks = world.ground, list(dict.fromkeys(tracks))
    places = {}
    for track in tracks:
        for train in ground.on_track(track):
            if train not in places:
                places[train] = whereabouts(world, train)
                tracks += [under for under in train.tracks if under not in tracks]
    rows = {
        track: [stock_row(world, one) | places[one][1] for one in ground.on_track(track) if places[one][0] == track]
        for track in tracks
    }
    body = {part: seen for part, seen in (("tracks", rows), ("points", points_seen(world, points))) if seen}
    if body:
        world.tell(world.director, "record_observation", body | more)
