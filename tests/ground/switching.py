"""A power dispatcher does what a confirmed order says. He trusts it, and puts a link on without testing the rail."""

from tests.ground.staff import WORK, dawdle, give, report
from tests.ground.voltage import put_link_on, switch_on


def order_power(world, section, action, **more):
    """To whoever the act says, with now and then a slip."""
    roles = next(one["operators"] for one in world.yard.act["power_sections"] if one["id"] == section)
    to = "engineer" if world.mishap(0.02) else world.chance.choice(roles)
    return give(world, {"kind": "power", "to": to, "section": section, "action": action, **more})


def earth(world, section):
    """With a link from the store, if there is one left."""
    rail = world.ground.rail
    if spare := [link for link in world.yard.shorting_links if link not in rail.links]:
        put_link_on(world.ground, world.chance.choice(spare), world.chance.choice(rail.sections[section]))
        world.note("links put on", section)


def _switch(world, order, body, heard):
    yield
    for _ in _work(world, heard["section"], heard["action"], world.product.page(order).text):
        yield from dawdle(world)
        if world.product.must_stop(order) or world.mishap(0.02):
            world.note("switchings left undone")
            break
    yield from dawdle(world)
    if world.mishap(0.06):
        yield from _fall_silent(world, order)
        return
    if world.mishap(0.1):
        world.note("late power reports")
        while world.mishap(0.85):
            yield
    rail, section = world.ground.rail, body["section"]
    state, links = rail.state(section), rail.links_on(section)
    world.seen["power reports after a cancellation"] += world.product.page(order).state == "cancelling"
    if world.mishap(0.1):
        report(world, order, {"state": "off" if links else state})
    else:
        report(world, order, {"state": state, "links": links})


def _work(world, section, action, text):
    """Yields before each thing that he does."""
    ground, rail = world.ground, world.ground.rail
    yield
    if action == "on":
        switch_on(ground, section)
        world.note("switched on", section)
    elif "Take the shorting links off" in text:
        for link in rail.links_on(section):
            del rail.links[link]
            world.note("links taken off", section)
            yield
    else:
        rail.closed.discard(section)
        world.note("switched off", section)
        world.seen["fed across a gap"] += section in rail.live(ground.trains)
        for _ in range(world.chance.choice([1, 1, 2]) if "put shorting links on" in text else 0):
            yield
            earth(world, section)


def _fall_silent(world, order):
    """No report ever comes. The director gives up, and ends the order with all that he knows."""
    world.note("power reports never made")
    while world.mishap(0.8):
        yield
    if world.maybe(0.5):
        world.ask(world.director, "cancel_order", {"reason": "no answer"}, order)
    world.tell(world.director, "report_order", {"state": "unknown"}, order)


WORK["power"] = _switch
