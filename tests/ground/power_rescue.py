"""At the end of a shift, every section must be got dead in an emergency, and live again afterwards."""

from tests.ground.accidents import Accident
from tests.ground.power import demand, withdraw
from tests.ground.switching import order_power


def _finish(world, order):
    while order in world.orders:
        world.advance(world.orders[order])
        world.check()


def _switch(world, section, action, **more):
    if not (answer := order_power(world, section, action, **more)):
        raise Accident("stuck", f"section {section} cannot be ordered {action} {more or ''}: {answer}")
    _finish(world, answer.id)


def get_every_section_dead(world):
    """One demand after another, with the trains wherever they are and their moves not yet reported."""
    ground, rail = world.ground, world.ground.rail
    for order in [order for order in world.orders if "section" in world.product.page(order).facts]:
        world.ask(world.director, "cancel_order", {"reason": "emergency"}, order)
        _finish(world, order)
    for section in world.chance.sample(list(rail.sections), len(rail.sections)):
        joined = [section, *sorted(rail.joined([section], ground.trains) & rail.closed - {section})]
        numbers = []
        for one in joined:
            numbers.append(demand(world, "chief", one))
            _switch(world, one, "off")
        # A driver who has been told to stop has the cable taken off.
        for order in [order for order in world.orders if world.product.must_stop(order)]:
            if section in rail.live(ground.trains):
                _finish(world, order)
        if section in rail.live(ground.trains):
            raise Accident("stuck", f"section {section} is still live after an emergency demand")
        world.seen["sections got dead"] += 1
        for number in numbers:
            withdraw(world, "chief", number)


def get_every_section_live(world):
    """The sites are given back and the demands withdrawn by now."""
    rail = world.ground.rail
    for section in rail.sections:
        if world.product.has_links(section):
            _switch(world, section, "off", earth=False, despite_gap=True)
    for section in rail.sections:
        _switch(world, section, "on")
        if (rail.state(section), world.product.rail(section)) != ("on", "on"):
            raise Accident("stuck", f"section {section} is not live again")
        world.seen["sections got live"] += 1
