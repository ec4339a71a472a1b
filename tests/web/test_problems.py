import pytest

from operations.web.json_body import MAX_BYTES
from tests.people.cast import bad_fields, browsing, calling
from tests.web.probe import URL, marks

pytestmark = pytest.mark.urls("tests.web.probe")
JSON = "application/json"


def status_of(response):
    assert response["Content-Type"] == "application/problem+json"
    problem = response.json()
    assert problem["status"] == response.status_code
    assert problem["title"]
    assert problem["detail"]
    return response.status_code


def test_a_refusal_names_its_rule_and_keeps_what_was_journalled(cast):
    response = calling(cast.owner).post(URL, {"end": "refused"})
    assert (status_of(response), marks()) == (409, 1)
    assert response.json()["violations"] == [
        {"rule": "points-not-set", "clause": "17.9", "element": "4", "element_kind": "point", "message": "Нет доступа"}
    ]


@pytest.mark.parametrize("header", ["", "Bearer", "Bearer wrong", "Bearer a b", "Bearer \xff", "Basic YTpi"])
def test_no_valid_token_gives_401(db, client, header):
    response = client.get("/api/v1/me/", headers={"Authorization": header})
    assert (status_of(response), response["WWW-Authenticate"]) == (401, "Bearer")


def test_a_bad_token_does_not_fall_back_on_the_session(cast):
    assert browsing(cast.owner).get("/api/v1/me/", headers={"Authorization": "Bearer wrong"}).status_code == 401


def test_a_session_needs_its_csrf_token(cast):
    browser = browsing(cast.owner, enforce_csrf_checks=True)
    assert status_of(browser.post(URL, {}, JSON)) == 403
    browser.get("/profile/")
    assert browser.post(URL, {}, JSON, headers={"X-CSRFToken": browser.cookies["csrftoken"].value}).status_code == 201


@pytest.mark.parametrize(("who", "status"), [("owner", 400), ("colleague", 403), ("outsider", 404)])
def test_access_is_checked_before_the_body(cast, who, status):
    assert status_of(calling(getattr(cast, who)).post(URL, b"{", content_type=JSON)) == status


@pytest.mark.parametrize("url", ["/api/", "/api/v1/nothing/", "/api/v2/me/", "/api/v1/stations"])
def test_an_unknown_address_is_a_problem_and_not_a_page(cast, url):
    assert status_of(calling(cast.admin).post(url, {})) == 404


def test_a_wrong_method_lists_the_right_ones(cast):
    response = calling(cast.owner).post("/api/v1/me/", {}, headers={"Idempotency-Key": "k"})
    assert status_of(response) == 405
    assert "PATCH" in response["Allow"]


def test_a_body_must_be_json_of_a_known_and_limited_length(cast):
    client = calling(cast.owner)
    assert status_of(client.post(URL, "a=1", content_type="application/x-www-form-urlencoded")) == 415
    assert status_of(client.post(URL, {}, CONTENT_LENGTH=str(MAX_BYTES + 1))) == 413
    assert status_of(client.post(URL, {}, CONTENT_LENGTH="", HTTP_TRANSFER_ENCODING="chunked")) == 411
    assert marks() == 0


@pytest.mark.parametrize("key", [{}, {"Idempotency-Key": "k"}])
def test_a_body_at_the_limit_is_taken(cast, key):
    assert calling(cast.owner).post(URL, b"{}".ljust(MAX_BYTES), content_type=JSON, headers=key).status_code == 201


@pytest.mark.parametrize("content_type", [JSON, "application/x-www-form-urlencoded", ""])
def test_an_empty_body_is_an_empty_object(cast, content_type):
    client = calling(cast.owner)
    assert client.generic("POST", URL, CONTENT_TYPE=content_type).json()["got"] == {}
    assert client.generic("POST", "/api/v1/staff/dispatcher/tokens/", CONTENT_TYPE=content_type).status_code == 201


@pytest.mark.parametrize("body", [b"null", b"[]", b"7", b'"text"'])
def test_a_body_that_is_no_object_is_named(cast, body):
    assert bad_fields(calling(cast.admin).post("/api/v1/stations/", body, content_type=JSON)) == {"body"}


def test_any_accept_header_gets_json(cast):
    assert calling(cast.owner).get("/api/v1/me/?format=x", headers={"Accept": "text/html"}).json()["login"]


def test_nul_never_reaches_the_database(cast):
    client, browser = calling(cast.admin), browsing(cast.admin)
    assert bad_fields(client.get("/api/v1/staff/a%00b/")) == {"URL"}
    assert bad_fields(client.get("/api/v1/staff/?q=%00")) == {"q"}
    pages = [browser.get("/staff/a%00/"), browser.get("/staff/?q=%00"), browser.post("/profile/", {"label": "\0"})]
    assert [(page.status_code, "NUL" in page.text) for page in pages] == [(400, True)] * 3
