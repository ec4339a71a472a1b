import pytest

from operations.orders import services as orders
from tests import stations
from tests.console.pages import Board


@pytest.fixture
def working(open_station, crew):
    """With shoes and kit in its act."""
    station = open_station(stations.equipped())
    orders.record_observation(station, crew.dispatcher, {"tracks": {"П": [stations.train()]}})
    return station


@pytest.fixture
def read(working, client_of):
    return lambda person, page: Board(client_of(person).get(f"/stations/north/{page}"))


@pytest.fixture
def write(working, client_of):
    return lambda person, page, do, **fields: client_of(person).post(f"/stations/north/{page}", {"do": do, **fields})
