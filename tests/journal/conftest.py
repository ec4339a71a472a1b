import pytest

from operations.orders import services as orders
from tests.stations import points_order


@pytest.fixture
def order(working, crew):
    """A points order whose repeat the dispatcher has entered for the pointsman."""
    order = orders.issue_order(working, crew.dispatcher, points_order({"3": "minus"}, clear_confirmed_by="pointsman"))
    return orders.repeat_order(orders.find_order(crew.dispatcher, order.id), crew.dispatcher, order.facts)
