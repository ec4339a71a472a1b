"""What happens to the contact rail in a shift: switchings sensible and not, emergencies, and work on paper."""

from tests.ground.accidents import Accident
from tests.ground.dispatcher import send, some_way
from tests.ground.forming import couple
from tests.ground.switching import earth, order_power
from tests.ground.voltage import beside, switch_on
from tests.ground.world import ROLES, event


def wait_for(world, answer):
    while answer.id in world.orders:
        yield
    return answer


def see_power(world, sections):
    rail = world.ground.rail
    said = {section: rail.state(section) for section in sections}
    for section, state in said.items():
        if world.mishap(0.1):
            said[section] = "off" if state == "earthed" and world.maybe(0.5) else "unknown"
    if said:
        world.tell(world.director, "record_observation", {"power": said})


def earth_for(world, site):
    """The sections that the product asks for. Those that a train joins to them have to be off first."""
    for section in world.product.sections_needed(site):
        for _ in range(3):
            if section not in world.ground.rail.sections or world.product.rail(section) == "earthed":
                break
            if "gap-bridged" in (yield from wait_for(world, order_power(world, section, "off"))).refused:
                for other in sorted(world.ground.rail.joined([section], world.ground.trains)):
                    if other in world.ground.rail.sections:
                        yield from wait_for(world, order_power(world, other, "off", despite_gap=True))
            yield


def count_those_protected(world, site):
    world.seen["signed on beside an earthed rail"] += bool(
        site.power_off and site.called_protected and beside(world.ground, site)
    )


@event(7, needs_rail=True)
def bring_power_back(world):
    """He goes by the record alone: he asks for the power, and has links taken off only if he is refused."""
    rail = world.ground.rail
    if wanted := [section for section in rail.sections if world.product.rail(section) != "on"]:
        section = world.chance.choice(wanted)
        if "power-held" in order_power(world, section, "on").refused and world.product.has_links(section):
            yield from wait_for(world, order_power(world, section, "off", earth=False))
            if section in rail.sections:
                order_power(world, section, "on")


@event(8, needs_rail=True)
def shunt_over_a_gap(world):
    yard, rail = world.yard, world.ground.rail

    def wanted(train, way):
        fits = way.last not in yard.links and train.length <= yard.length[way.last]
        return fits and len(way.tracks) < 5 and len(rail.under(track for track, _ in way.tracks)) > 1

    train, way = some_way(world, wanted)
    if train:
        yield from send(world, train, way)


@event(2, needs_rail=True)
def switch_any_section(world):
    """Often the worst that he could pick: one of those that a train stands across."""
    chance, rail = world.chance, world.ground.rail
    worst = [one for train in world.ground.trains if len(under := rail.under(train.tracks)) > 1 for one in under]
    section = chance.choice(sorted(worst) if worst and world.maybe(0.7) else list(rail.sections))
    if world.maybe(0.25):
        order_power(world, section, "on")
    else:
        how = chance.choice([{}, {"earth": True}, {"earth": True}, {"earth": False}])
        order_power(world, section, "off", despite_gap=world.maybe(0.5), **how)


@event(1.5, needs_rail=True)
def earth_under_a_train(world):
    """All the sections that it stands across go off. Then one is earthed, while he asks for another back."""
    rail = world.ground.rail
    spans = [sorted(under) for train in world.ground.trains if len(under := rail.under(train.tracks)) > 1]
    if not spans:
        return
    one, other = world.chance.sample(world.chance.choice(spans), 2)
    for section, how in ((other, {"despite_gap": True}), (one, {})):
        if section in rail.sections:
            yield from wait_for(world, order_power(world, section, "off", **how))
    for section, action, how in ((one, "off", {"earth": True}), (other, "on", {})):
        if section in rail.sections:
            order_power(world, section, action, **how)
        while world.mishap(0.7):
            yield


def demand(world, who, section):
    number = world.tell(who, "demand_power_off", {"section": section, "reason": "person on the track"}).id
    world.ground.rail.demands[number] = list(world.ground.rail.sections[section])
    world.note("demands", section)
    return number


def withdraw(world, who, number):
    if world.ground.rail.demands.pop(number, None):
        world.tell(who, "withdraw_demand", {"reason": "all clear"}, number)


@event(0.6, needs_rail=True)
def emergency(world):
    chance, rail = world.chance, world.ground.rail
    moving = sorted(rail.under(track for train in world.ground.trains if train.in_hand for track in train.tracks))
    who, section = chance.choice(list(ROLES)), chance.choice(moving or list(rail.sections))
    number = demand(world, who, section)
    if world.maybe(0.8):
        yield from wait_for(world, order_power(world, section, "off", **chance.choice([{}, {"earth": True}])))
    while world.mishap(0.8):
        yield
    withdraw(world, who if world.maybe(0.8) else "chief", number)


@event(2, needs_rail=True)
def emergency_on_the_cable(world):
    """It comes while a train is half out of the shed."""
    cabled, rail = world.yard.cabled, world.ground.rail

    def wanted(train, way):
        return train.collectors and (way.last in cabled) != (train.head.track in cabled) and len(way.tracks) < 4

    train, way = some_way(world, wanted)
    if train and (answer := (yield from send(world, train, way))):
        while answer.id in world.orders:
            if train.on_cable and rail.under(train.tracks):
                yield from emergency(world)
                return
            yield


@event(4, needs_rail=True)
def couple_over_a_gap(world):
    """One train goes up to another from the next section, and one of the two is earthed before they are coupled."""
    ground, rail = world.ground, world.ground.rail
    if not ground.trains:
        return
    target = world.chance.choice(ground.trains)

    def wanted(train, way):
        near = [track for track, _ in way.tracks[-3:]]
        return train is not target and way.last in target.tracks and len(rail.under(near)) > 1

    train, way = some_way(world, wanted)
    if train and (answer := (yield from send(world, train, way, approach=target.name))):
        yield from wait_for(world, answer)
        if len(under := sorted(rail.under(train.tracks + target.tracks))) > 1:
            yield from wait_for(world, order_power(world, world.chance.choice(under), "off", earth=True))
        if train in ground.trains:
            couple(world, train)


@event(1, needs_rail=True)
def look_at_the_switches(world):
    see_power(world, [section for section in world.ground.rail.sections if world.maybe(0.6)])


@event(0.6, needs_rail=True)
def switch_on_paper(world):
    """The product is out of reach, and a director who sees the ground has one section switched."""
    ground, rail = world.ground, world.ground.rail
    section = world.chance.choice(list(rail.sections))
    if any(world.product.page(order).facts.get("section") == section for order in world.orders):
        return
    try:
        if section in rail.closed:
            rail.closed.remove(section)
            if world.maybe(0.5):
                earth(world, section)
        else:
            for link in rail.links_on(section):
                del rail.links[link]
            if world.maybe(0.7):
                switch_on(ground, section)
    except Accident:
        pass  # he saw it in time
    world.note("paper switchings", section)
    world.enter_late({"to": "power_dispatcher", "power": {section: rail.state(section)}})
