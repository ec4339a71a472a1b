"""Layouts that are awkward to draw."""

from tests.layouts import Builder


def balloon():
    yard = Builder("Balloon loop")
    toe, plus, minus = yard.point()
    yard.road("boundary", toe)
    loop = yard.road(plus, minus, length_m=600)
    yard.signal(loop, "a")
    yard.signal(loop, "b")
    return yard.act()


def wye():
    yard = Builder("Wye")
    points = [yard.point() for _ in range(3)]
    for place, (toe, plus, _) in enumerate(points):
        yard.road(toe, "buffer" if place else "boundary")
        yard.road(plus, points[place - 1][2])
    return yard.act()


def ring():
    yard = Builder("Ring")
    (toe, plus, minus), joint = yard.point(), yard.joint()
    yard.road(joint, toe)
    yard.road(plus, joint, length_m=900)
    yard.road(minus, "buffer")
    return yard.act()


def double_line(*shapes):
    """Two main lines with crossovers ("left", "right"), "scissors" and reversing sidings ("pocket") between them."""
    yard = Builder("Double line")
    lines = ("boundary", "boundary")
    for shape in shapes:
        if shape == "pocket":
            upper, lower, siding = yard.point(), yard.point(), yard.point()
            yard.link(upper[2], siding[1])
            yard.link(lower[2], siding[2])
            yard.road(siding[0], "buffer")
            west, east = (upper[0], lower[0]), (upper[1], lower[1])
        else:
            west, east = yard.scissors() if shape == "scissors" else yard.crossover()
            west, east = (west[::-1], east[::-1]) if shape == "left" else (west, east)
        for start, end in zip(lines, west, strict=True):
            yard.signal(yard.road(start, end, kind="main", length_m=500), "b")
        lines = east
    for line in lines:
        yard.road(line, "boundary", kind="main", length_m=500)
    return yard.act()


def flyover():
    """Three roads from one yard to three of another, and their leads joined by a fourth that cannot get by."""
    yard = Builder("Flyover")
    wests, easts = [yard.ladder(3) for _ in range(3)], [yard.ladder(3) for _ in range(3)]
    for row, (toe, starts) in enumerate(wests):
        yard.road("boundary", toe)
        yard.road(easts[row][0], "buffer")
        for column, start in enumerate(starts):
            yard.road(start, easts[column][1][row])
    return yard.act()


def tangle(chance, points):
    """Legs joined at random: sound on paper, but full of reversals and far from planar."""
    yard = Builder("Tangle")
    legs = [leg for _ in range(points) for leg in yard.point()]
    legs += [leg for _ in range(points // 4) for leg in yard.crossing()]
    legs += [yard.joint() for _ in range(points // 3)] * 2
    legs += ["buffer"] * (2 * (points // 4) + len(legs) % 2)
    chance.shuffle(legs)
    for start, end in zip(legs[::2], legs[1::2], strict=True):
        track = chance.choice([yard.road, yard.link])(start, end)
        if chance.random() < 0.2:
            yard.signal(track, chance.choice("ab"))
    return yard.act()


def fan(chance, roads):
    """A depot whose throat halves and halves again, with two signalled leads side by side."""
    yard = Builder("Fan")

    def branch(start, count):
        if count == 1:
            yard.signal(yard.road(start, "buffer"), "a")
            return
        toe, *heel = yard.point()
        yard.link(start, toe)
        for leg, share in zip(chance.sample(heel, 2), (count // 2, count - count // 2), strict=True):
            branch(leg, share)

    toe, *heel = yard.point()
    branch(toe, roads)
    for name, leg in zip("AB", heel, strict=True):
        yard.signal(yard.road("boundary", leg, name), "b")
    return yard.act()
