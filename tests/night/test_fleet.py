from concurrent.futures import ThreadPoolExecutor

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection, transaction

from operations.acts.commands import look
from operations.journal.services import lock_head
from operations.night.fleet.services import details_of, save_train, whole_fleet
from operations.night.models import FleetTrain
from operations.night.tasks import watch_fleet
from operations.orders import services as orders
from operations.people.services import issue_token
from tests import stations

TRAIN = {"number": "0101", "type": "81-717", "cars": 8, "length_m": 155, "collectors": True}


def fleet():
    return [details_of(train) for train in whole_fleet()]


def alarms(station):
    return [alarm.text["en"] for alarm in look(station).state.alarms.values() if alarm.kind == "stock-elsewhere"]


def test_the_page_adds_changes_and_removes(crew, client_of):
    chief = client_of(crew.chief)
    assert 'value="81-717"' in chief.post("/fleet/", TRAIN, follow=True).text
    assert "Train 101 is already in the fleet." in chief.post("/fleet/", TRAIN | {"number": "101"}).text
    assert chief.post("/fleet/", TRAIN | {"number": "2", "length_m": 0}).status_code == 400
    address = f"/fleet/?train={FleetTrain.objects.get().pk}"
    chief.post(address, {"number": "0101", "length_m": "14.5"})
    assert fleet() == [TRAIN | {"type": "", "cars": None, "length_m": 14.5, "collectors": False}]
    assert client_of(crew.dispatcher).post(address, {"remove": ""}).status_code == 403
    chief.post(address, {"remove": ""})
    assert fleet() == []


def test_the_api_adds_changes_and_removes(crew, client):
    headers = {"Authorization": f"Bearer {issue_token(crew.chief)[1]}"}
    added = client.post("/api/v1/fleet/", TRAIN, "application/json", headers=headers).json()
    address = f"/api/v1/fleet/{added['id']}/"
    assert client.patch(address, {"cars": 0}, "application/json", headers=headers).status_code == 400
    client.patch(address, {"cars": 6}, "application/json", headers=headers)
    assert client.get("/api/v1/fleet/", headers=headers).json()["results"] == [TRAIN | {"id": added["id"], "cars": 6}]
    assert (client.delete(address, headers=headers).status_code, fleet()) == (204, [])


def test_an_import_is_previewed_and_keeps_what_it_does_not_give(crew, client_of):
    def preview(text):
        return chief.post("/import/fleet/", {"file": SimpleUploadedFile("fleet.csv", text.encode("cp1251"))})

    chief, header = client_of(crew.chief), "№ п/п;№ состава;Серия;Кол-во вагонов;Длина, м;Токоприёмники\n"
    save_train(FleetTrain(), TRAIN)
    assert "A new train needs its length." in preview(header + "1;5;;;;").text
    page = preview(header + "1;101;;7;;\n2;МК-2;мотовоз;1;14,5;нет")
    assert (page.context["counts"], fleet()) == ({"changed": 1, "new": 1}, [TRAIN])
    chief.post("/import/fleet/", {"previewed": page.context["previewed"]})
    diesel = {"number": "МК-2", "type": "мотовоз", "cars": 1, "length_m": 14.5, "collectors": False}
    assert fleet() == [TRAIN | {"cars": 7}, diesel]


def test_a_fleet_train_at_two_stations_alarms_both_once_for_each_time(working, south, crew):
    watch_fleet()
    assert alarms(working) == alarms(south) == []
    save_train(FleetTrain(), TRAIN | {"number": "101"})
    watch_fleet()
    orders.record_observation(south, crew.colleague, {"tracks": {"П": [], "4": [stations.train()]}})
    watch_fleet()
    ((here,), (there,)) = alarms(working), alarms(south)
    assert ("“Южное” on track П" in here, "“Северное” on track П" in there) == (True, True)
    for row in ([], [stations.train()]):
        orders.record_observation(south, crew.colleague, {"tracks": {"4": row}})
        watch_fleet()
    assert (len(alarms(working)), len(alarms(south))) == (2, 2)


@pytest.mark.django_db(transaction=True)
def test_a_busy_station_is_not_waited_for_and_is_told_later(working, south, caplog):
    def sweep():
        try:
            connection.cursor().execute("SET lock_timeout = '5s'")
            watch_fleet()
        finally:
            connection.close()

    save_train(FleetTrain(), TRAIN)
    with transaction.atomic(), ThreadPoolExecutor(1) as pool:
        lock_head(working)
        pool.submit(sweep).result()
    assert (len(alarms(working)), len(alarms(south)), caplog.text) == (0, 1, "")
    watch_fleet()
    assert (len(alarms(working)), len(alarms(south))) == (1, 1)
