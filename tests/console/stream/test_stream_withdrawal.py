"""A stream closes on the word that its access is gone, without waiting for the next round of checks."""

import asyncio

import pytest
from django.db import connections
from django_otp.oath import totp

from operations.console.stream import hub as stream_hub
from operations.console.stream.access import Pass
from operations.people import second_factor, services
from operations.people.shapes import StaffChanges

pytestmark = pytest.mark.django_db(transaction=True)

PATIENCE_S = 30
WITHDRAWALS = {
    "dismissal": lambda token: services.change_staff(token.staff, StaffChanges(is_active=False)),
    "transfer": lambda token: services.change_staff(token.staff, StaffChanges(stations=[])),
    "revoked token": services.revoke_token,
    "second factor": lambda token: enrol(token.staff),
}


def enrol(staff):
    key = second_factor.new_key()
    second_factor.enrol(staff, key, f"{totp(second_factor.app_for(staff, key).bin_key):06}")


@pytest.mark.parametrize("way", WITHDRAWALS)
def test_a_stream_ends_as_soon_as_its_access_is_withdrawn(station, crew, monkeypatch, way):
    monkeypatch.setattr(stream_hub, "PULSE_EVERY_S", 3600)
    token, _ = services.issue_token(crew.driver)
    hub = stream_hub.Hub()

    async def follow():
        watch, _ = await hub.admit(Pass(digest=token.digest), station.code)
        with hub.follow(stream_hub.Follower(watch)) as follower:
            assert "heartbeat" in await follower.news()
            await asyncio.wrap_future(hub._door.submit(WITHDRAWALS[way], token))
            return await follower.news()

    try:
        assert "ended" in asyncio.run(asyncio.wait_for(follow(), PATIENCE_S))
    finally:
        for thread in hub._door, hub._rounds:
            thread.submit(connections.close_all).result()
