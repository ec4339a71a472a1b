import pytest

from operations.rules.names import natural_order, same_name


@pytest.mark.parametrize(
    ("one", "other"),
    [("4А", "4a"), ("0417", "№ 417"), ("#7", "007"), ("М3", "m 03"), ("1-3", "01–3"), ("12", "１２"), ("5", "5\u00a0")],
)
def test_spellings_of_one_name_compare_equal(one, other):
    assert same_name(one, other)


@pytest.mark.parametrize(
    ("one", "other"), [("4А", "4"), ("10", "1"), ("1-3", "13"), ("Д1", "D1"), ("1.05", "1.5"), ("0", "")]
)
def test_different_names_stay_different(one, other):
    assert not same_name(one, other)


def test_roads_sort_as_people_count_them():
    assert sorted(["10", "2А", "М1", "2", "01"], key=natural_order) == ["01", "2", "2А", "10", "М1"]
