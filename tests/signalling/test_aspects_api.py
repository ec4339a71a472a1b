import pytest
from django.test import Client

pytestmark = pytest.mark.django_db

URL = "/api/v1/aspects/"
FAST_ENTRY = {"rulebook": "ru", "signal": "entry", "route": "diverging", "turnout": "1/22", "next": "reduced"}


def test_anyone_signed_in_gets_the_aspect_with_its_book_and_clause(crew, client_of):
    assert client_of(crew.outsider).get(URL, FAST_ENTRY).json() == {
        "id": "ru-entry-two-yellows-flashing-two-bars",
        "rulebook": "ru",
        "rulebook_name": "Russia: signalling instruction, appendix 7 of the 2010 rules of technical operation",
        "signal": "entry",
        "lights": ["yellow_flashing", "yellow"],
        "bars": 2,
        "sign": None,
        "speed_kmh": 80,
        "cab": "yellow",
        "counts_as": "limit_80",
        "meaning": "The route leads to a side track. Do not exceed 80 km/h. "
        "The next signal is open, but must be passed at reduced speed.",
        "clause": "10(5)",
    }
    assert Client().get(URL, FAST_ENTRY).status_code == 401


def test_blank_parameters_count_as_left_out_and_the_meaning_is_in_the_callers_language(crew, client_of):
    answer = client_of(crew.outsider, "ru").get(f"{URL}?rulebook=kz&signal=block&route=&turnout=&next=stop").json()
    assert (answer["lights"], answer["speed_kmh"]) == (["yellow"], None)
    assert "Следующий светофор закрыт" in answer["meaning"]


def test_a_combination_that_the_book_lacks_is_named(crew, client_of):
    answer = client_of(crew.outsider).get(URL, FAST_ENTRY | {"rulebook": "kz"})
    assert answer.status_code == 400
    for words in ("Entry signal", "does not provide", "turnout=1/22, next=reduced", "Kazakhstan"):
        assert words in answer.json()["detail"]


@pytest.mark.parametrize(
    ("field", "value"), [("rulebook", "by"), ("signal", ""), ("turnout", "1/6"), ("turnout", ""), ("blok", "cab_only")]
)
def test_a_wrong_or_missing_parameter_is_named(crew, client_of, field, value):
    answer = client_of(crew.outsider).get(URL, FAST_ENTRY | {field: value})
    assert (answer.status_code, [error["field"] for error in answer.json()["errors"]]) == (400, [field])
