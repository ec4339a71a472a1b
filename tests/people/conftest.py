import pytest

from tests.people.cast import make_cast


@pytest.fixture
def cast(db):
    return make_cast()
