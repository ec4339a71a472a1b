import pytest

from operations.rules.errors import Malformed
from operations.web.json_body import MAX_BYTES, MAX_DEPTH, read_json

UNREADABLE = {
    "nul": (rb'{"a": ["ok", "x\u0000"]}', "a.1", "NUL"),
    "nul in a key": (rb'{"a\u0000": 1}', "a\ufffd", "NUL"),
    "lone surrogate": (rb'{"a": "\ud800"}', "a", "Unicode"),
    "nan": (b'{"a": NaN}', "a", "finite"),
    "infinity": (b'{"a": -Infinity}', "a", "finite"),
    "overflow": (b'{"a": 1e999}', "a", "finite"),
    "long number": (b"9" * 5000, "body", "digits"),
    "duplicate": (b'{"points": {"4": "plus", "4": "minus"}}', "points.4", "more than once"),
    "deep": (b"[" * (MAX_DEPTH + 1) + b"]" * (MAX_DEPTH + 1), ".".join("0" * MAX_DEPTH), "nested"),
    "bottomless": (b"[" * 100_000, "body", "nested"),
    "cp1251": ('{"a": "путь"}'.encode("cp1251"), "body", "UTF-8"),
    "utf-16": ("{}".encode("utf-16"), "body", "UTF-8"),
    "cut short": (b'{\n"a": ', "body", "line 2"),
    "large": (b" " * (MAX_BYTES + 1), "body", "5 MB"),
}


@pytest.mark.parametrize(("raw", "field", "cause"), UNREADABLE.values(), ids=UNREADABLE)
def test_unreadable_json_names_the_place_and_the_cause(raw, field, cause):
    with pytest.raises(Malformed) as caught:
        read_json(raw)
    assert cause in caught.value.fields[field].say("en")


@pytest.mark.parametrize(
    ("raw", "value"),
    [(b"", {}), (b" \n", {}), ('\ufeff{"путь": 1.5}'.encode(), {"путь": 1.5}), (rb'["\ud83d\ude87"]', ["🚇"])],
)
def test_json_as_editors_save_it_is_read(raw, value):
    assert read_json(raw) == value
