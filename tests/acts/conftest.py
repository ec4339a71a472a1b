from datetime import timedelta

import pytest
from django.utils import timezone

from operations.acts import services
from tests import stations


@pytest.fixture
def version_in(station, crew, enact):
    """Version 1, brought to a status through the services."""

    def version_in(status):
        if status in ("draft", "submitted"):
            services.draft_act(station, crew.chief, stations.depot())
        else:
            enact(stations.depot(), effective_from=tomorrow() if status == "approved" else None)
        if status == "submitted":
            services.submit_act(station, crew.chief, 1)
        if status == "superseded":
            enact(stations.scissors())
        act = services.find_act(station, 1)
        assert act.status == status
        return act

    return version_in


def tomorrow():
    return (timezone.now() + timedelta(days=1)).isoformat()
