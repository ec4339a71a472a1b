from datetime import timedelta

import pytest
from django.utils import timezone

from operations.acts import services
from operations.acts.taking_back import withdraw_approval
from tests import stations


@pytest.fixture
def version_in(station, crew, enact):
    """Version 1, brought to a status through the services."""

    def version_in(status):
        if status in ("draft", "submitted"):
            services.draft_act(station, crew.chief, stations.depot())
        else:
            enact(stations.depot(), effective_from=tomorrow() if status in ("approved", "withdrawn") else None)
        if status == "submitted":
            services.submit_act(station, crew.chief, 1)
        if status == "superseded":
            enact(stations.scissors())
        if status == "withdrawn":
            withdraw_approval(station, crew.admin, 1, {"reason": "Too early"})
        act = services.find_act(station, 1)
        assert act.status == status
        return act

    return version_in


def tomorrow():
    return (timezone.now() + timedelta(days=1)).isoformat()
