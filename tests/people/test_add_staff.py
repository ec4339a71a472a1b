import pytest
from django.test import Client

from operations.people.models import Staff
from tests.people.cast import PASSWORD, bad_fields, browsing, calling

NEW = {"login": "pointsman", "name": "Стрелочник", "roles": ["pointsman"], "stations": ["north"]}


@pytest.mark.parametrize("login", ["chief_admin-t0a1b2c3d4e", "машинист.2", "post@depot", "new"])
def test_an_added_person_can_work_with_a_token(cast, login):
    admin = calling(cast.admin)
    assert admin.post("/api/v1/staff/", NEW | {"login": login}).status_code == 201
    token = admin.post(f"/api/v1/staff/{login}/tokens/", {}).json()["token"]
    me = Client().get("/api/v1/me/", headers={"Authorization": f"Bearer {token}"}).json()
    assert me == NEW | {
        "login": login,
        "language": "",
        "is_active": True,
        "has_password": False,
        "has_second_factor": False,
    }
    assert browsing(cast.admin).get(f"/staff/{login}/").context["person"].login == login


@pytest.mark.parametrize("who", ["owner", "inspector", "outsider"])
def test_only_an_admin_adds_staff(cast, who):
    assert calling(getattr(cast, who)).post("/api/v1/staff/", NEW).status_code == 403
    assert browsing(getattr(cast, who)).post("/new/staff/", NEW).status_code == 403
    assert not Staff.objects.filter(login="pointsman").exists()


@pytest.mark.parametrize(
    ("change", "field"),
    [
        ({"login": "Driver"}, "login"),
        ({"login": "a b"}, "login"),
        ({"login": ".."}, "login"),
        ({"login": "\ufdf2" * 60}, "login"),
        ({"roles": []}, "roles"),
        ({"roles": ["king"]}, "roles.0"),
        ({"stations": ["north", "nowhere"]}, "stations.1"),
        ({"password": "password"}, "password"),
        ({"is_superuser": True}, "is_superuser"),
    ],
)
def test_a_bad_person_is_refused_by_field(cast, change, field):
    assert bad_fields(calling(cast.admin).post("/api/v1/staff/", NEW | change)) == {field}
    assert Staff.objects.count() == 5


def test_a_person_added_in_the_browser_can_sign_in(cast):
    assert browsing(cast.admin).post("/new/staff/", NEW | {"password": PASSWORD}).status_code == 302
    assert Client().login(username="pointsman", password=PASSWORD)
    assert list(Staff.objects.get(login="pointsman").stations.all()) == [cast.north]


def test_a_name_stays_text_on_the_pages(cast):
    browser = browsing(cast.admin)
    pages = [
        browser.post("/new/staff/", NEW | {"name": "<b>{name}</b>"}, follow=True),
        browser.get("/staff/pointsman/"),
    ]
    for page in pages:
        assert "&lt;b&gt;{name}" in page.text
        assert "<b>{name}" not in page.text


@pytest.mark.parametrize(("who", "status"), [("admin", 200), ("inspector", 200), ("owner", 403)])
def test_the_staff_list_is_for_network_wide_roles(cast, who, status):
    assert calling(getattr(cast, who)).get("/api/v1/staff/").status_code == status


@pytest.mark.parametrize(
    ("query", "logins"),
    [({"q": "DISP"}, ["dispatcher"]), ({"role": "driver"}, ["driver"]), ({"station": "south"}, ["outsider"])],
)
def test_staff_are_found_by_word_role_and_station(cast, query, logins):
    assert [row["login"] for row in calling(cast.admin).get("/api/v1/staff/", query).json()["results"]] == logins
    assert [row.login for row in browsing(cast.admin).get("/staff/", query).context["page"]] == logins
