import pytest

from operations.rules.act import Act
from operations.rules.act.findings import OMISSION_CLAUSES
from operations.rules.act.layout import Layout
from operations.rules.act.omissions import omissions_of
from tests.stations import complete, depot, edited, scissors


def omissions(content):
    return omissions_of(Layout(Act.model_validate(content)))


def without_kit(kind):
    return complete() | {"equipment": [item for item in complete()["equipment"] if item["kind"] != kind]}


def test_a_complete_act_lacks_nothing():
    assert omissions(complete()) == []


def test_a_bare_act_is_warned_of_everything_with_its_clause():
    found = omissions(edited(depot(), "signals", "Ч", guards_exit=False))
    assert {finding.rule for finding in found} == set(OMISSION_CLAUSES)
    assert all(finding.severity == "warning" and finding.clause.startswith("17.") for finding in found)


@pytest.mark.parametrize(
    ("content", "rule", "element", "field"),
    [
        (complete() | {"responsible": []}, "responsible-missing", None, None),
        (without_kit("crank_handle"), "crank-handles-missing", None, None),
        (edited(complete(), "equipment", "КР", kept_at=" "), "crank-handles-missing", "КР", "kept_at"),
        (edited(complete(), "points", "8", procedure=None), "point-procedure-missing", "8", "procedure"),
        (edited(complete(), "points", "8", indicator=None), "indicators-missing", None, "indicator"),
        (edited(complete(), "keys", "К5", issue_procedure=""), "key-procedure-missing", "К5", "issue_procedure"),
        (complete() | {"shunting_duties": " \n"}, "duties-missing", None, "shunting_duties"),
        (complete() | {"shunting_limits": []}, "limits-missing", None, None),
        (edited(complete(), "shunting_limits", "1", limits=" "), "limits-missing", "1", "limits"),
        (complete() | {"leaders": []}, "leaders-missing", None, "leaders"),
        (complete() | {"leader_notice": None}, "leaders-missing", None, "leader_notice"),
        (without_kit("brake_shoe"), "shoes-missing", None, None),
        (edited(complete(), "tracks", "3", securing_shoes=None), "securing-missing", "3", "securing_shoes"),
        (complete() | {"exit_procedure": None}, "exit-procedure-missing", None, "exit_procedure"),
        (edited(complete(), "signals", "Ч", guards_exit=False), "exit-signal-missing", None, "guards_exit"),
    ],
)
def test_each_gap_is_one_warning(content, rule, element, field):
    assert [(found.rule, found.element, found.field) for found in omissions(content)] == [(rule, element, field)]


def test_a_norm_of_no_shoes_or_a_note_says_how_stock_is_secured():
    content = edited(complete(), "tracks", "3", securing_shoes=0)
    assert omissions(edited(content, "tracks", "4", securing_shoes=None, securing_note="Ручным тормозом")) == []


def test_nothing_is_asked_about_what_the_station_does_not_have():
    on_the_line = scissors()
    on_the_line["tracks"] = [track | {"kind": "main"} for track in on_the_line["tracks"]]
    rules = {finding.rule for finding in omissions(on_the_line)}
    assert not rules & {"exit-procedure-missing", "exit-signal-missing", "securing-missing", "indicators-missing"}


def test_many_elements_share_one_warning():
    (found,) = (finding for finding in omissions(depot()) if finding.rule == "securing-missing")
    assert found.message.say("en").endswith("on these tracks: 1, 2А, 3, 4, 9, 11, П.")
