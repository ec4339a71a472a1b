import re
from xml.etree import ElementTree

import pytest

ASKED = {"rulebook": "kz", "site": "stop", "tracks": "single", "front_m": 90, "gradient_permille": 8, "freight_kmh": 90}


def words_in_diagram(page):
    svg = re.search(r"<svg[^>]*protection-diagram.*?</svg>", page.text, re.DOTALL)
    return list(ElementTree.fromstring(svg[0]).itertext())


def test_the_call_gives_the_marks_with_their_book_and_clause(crew, client_of):
    answer = client_of(crew.outsider).get("/api/v1/protection/", ASKED).json()
    assert (answer["outcome"], answer["a_m"], answer["b_m"], answer["clause"]) == ("given", 1300, 1500, "44, 47")
    assert [mark["from_site_m"] for mark in answer["marks"]] == [50, 1530, 1550, 1570, 1590, 1750]
    assert "order 209" in answer["rulebook_name"]


@pytest.mark.parametrize(
    "bad", [{"gradient_permille": "nan"}, {"freight_kmh": "0"}, {"rulebook": "de"}, {"speed": "1"}]
)
def test_the_call_names_a_bad_parameter(crew, client_of, bad):
    answer = client_of(crew.outsider).get("/api/v1/protection/", ASKED | bad)
    assert answer.status_code == 400
    assert next(iter(bad)) in answer.text


def test_both_need_signing_in(db, client):
    assert client.get("/protection/").status_code == 302
    assert client.get("/api/v1/protection/", ASKED).status_code == 401


@pytest.mark.parametrize("tracks", ["single", "double_one", "double_both"])
def test_the_diagram_carries_the_dimensions_on_both_sides(crew, client_of, tracks):
    words = words_in_diagram(client_of(crew.outsider, "ru").get("/protection/", ASKED | {"tracks": tracks}))
    assert [words.count(text) for text in ("Б = 1500", "200", "1750 м", "Петарда", "90")] == [2, 2, 2, 6, 1]


def test_a_case_outside_the_table_gets_a_reason_and_no_diagram(crew, client_of):
    page = client_of(crew.outsider).get("/protection/", ASKED | {"gradient_permille": 12})
    assert "the table gives no distances" in page.text
    assert "protection-diagram" not in page.text


def test_the_form_opens_clean_and_keeps_what_was_typed_when_it_refuses(crew, client_of):
    client = client_of(crew.outsider)
    assert "errorlist" not in client.get("/protection/", {"book": "kz"}).text
    page = client.get("/protection/", ASKED | {"gradient_permille": "0.008"})
    assert page.status_code == 400
    assert "Give the gradient in per mille" in page.text
    assert 'value="0.008"' in page.text
