import pytest

from tests.console.pages import Console


@pytest.fixture
def console(working, crew, client_of):
    """The director's console. Train 0101 is on П, and the points lie for track 2А."""
    console = Console(client_of(crew.dispatcher), working)
    console.refresh()
    return console
