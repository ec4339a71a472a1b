import pytest

from operations.acts.models import ActVersion
from operations.people.models import Staff
from tests import stations

PAGES = "/stations/north/acts/"
CALLS = "/api/v1" + PAGES
READS = [PAGES, PAGES + "1/", PAGES + "1/file/", CALLS, CALLS + "1/"]


@pytest.fixture
def other_chief(db):
    return Staff.objects.create(login="other", name="Other chief", roles=["station_chief"])


@pytest.mark.slow
def test_the_stations_staff_read_its_act_and_nobody_else(version_in, crew, other_chief, client_of, client):
    version_in("in_force")
    for person, status in (crew.chief, 200), (crew.driver, 200), (crew.inspector, 200), (other_chief, 404):
        assert {client_of(person).get(url).status_code for url in READS} == {status}
    assert [client.get(url).status_code for url in READS] == [302, 302, 302, 401, 401]


@pytest.mark.parametrize("version", [2, 10**30])
def test_a_version_that_does_not_exist_is_not_found(version_in, crew, client_of, version):
    version_in("draft")
    urls = f"{PAGES}{version}/", f"{PAGES}{version}/file/", f"{CALLS}{version}/"
    assert {client_of(crew.chief).get(url).status_code for url in urls} == {404}


def test_only_the_stations_chief_drafts(crew, other_chief, client_of):
    for person, status in (crew.dispatcher, 403), (crew.admin, 403), (other_chief, 404):
        assert client_of(person).post(CALLS, stations.depot(), "application/json").status_code == status
        assert client_of(person).post(PAGES).status_code == status
    answer = client_of(crew.chief).post(CALLS, stations.depot(), "application/json")
    assert (answer.status_code, answer.json()["version"], answer.json()["content"]) == (201, 1, stations.depot())


@pytest.mark.parametrize(
    ("status", "step", "wrong_role"),
    [("draft", "submit", "admin"), ("submitted", "return", "chief"), ("submitted", "approve", "chief")],
)
def test_each_step_belongs_to_one_role(version_in, crew, other_chief, client_of, status, step, wrong_role):
    version_in(status)
    for person, code in (getattr(crew, wrong_role), 403), (crew.dispatcher, 403), (other_chief, 404):
        client = client_of(person)
        assert client.post(f"{CALLS}1/{step}/", {}, "application/json").status_code == code
        assert client.post(f"{PAGES}1/", {"step": step}).status_code == code
        assert f'value="{step}"' not in client.get(f"{PAGES}1/").text
    assert ActVersion.objects.get().status == status


def test_the_queue_is_the_admins(version_in, crew, client_of):
    version_in("submitted")
    queue = client_of(crew.admin).get("/approvals/").text
    assert f'href="{PAGES}1/"' in queue
    assert '<span class="count">1</span>' in queue
    assert client_of(crew.chief).get("/approvals/").status_code == 403
