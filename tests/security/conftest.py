from tests.people.conftest import cast  # noqa: F401
from tests.security.world import world  # noqa: F401
