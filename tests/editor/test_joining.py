"""From lists to a layout: the chief's words become questions and proposals, and builders adopt what is listed."""

import copy

import pytest

from operations.editor.editing import builders, elements
from operations.editor.editing.builders import Wishes
from operations.editor.editing.content import find
from operations.editor.editing.joining import Between, as_listed, dead_ends, end_key, join
from operations.editor.editing.questions import answer, disagreements, questions_of
from operations.rules.act import Act
from operations.rules.act.bearings import end_meant, leg_meant
from operations.rules.act.findings import findings_of
from operations.rules.act.guesses import made_up_lengths
from operations.rules.act.hints import bounds_of
from operations.rules.act.layout import Layout
from operations.rules.act.parts import empty_act
from operations.rules.act.unjoined import folded, free_legs
from operations.rules.errors import Malformed
from operations.rules.name_lists import names_among, new_names
from operations.rules.shapes import Invalid
from tests.editor.test_edits import errors, reaches


def layout_of(content):
    return Layout(Act.model_validate(content))


def listed(tracks, points, signals=()):
    """A draft as three lists leave it."""
    return empty_act("Test", "en") | {
        "tracks": [
            {"id": name, "kind": kind, "length_m": 150 + n, "a": "buffer", "b": "buffer", "extent": words}
            for n, (name, kind, words) in enumerate(tracks)
        ],
        "points": [{"id": n, "control": "central", "post": "1"} | (f or {"normal": "plus"}) for n, f in points.items()],
        "signals": [{"id": n, "track": t, "end": "b", "kind": "shunting", "facing": words} for n, t, words in signals],
        "guesses": [{"about": "signal", "element": name, "what": "direction"} for name, *_ in signals],
    }


def yard():
    roads = [(f"2{n}", "park", f"стрелка №{point} — тупиковый упор") for n, point in enumerate([4, 6, 8, 8], 1)]
    return listed(
        [*roads, ("Т", "safety", "от упора до СП2")],
        {
            "2": {"normal_leads_to": "на улавливающий тупик"},
            "4": {},
            "6": {},
            "8": {"turnout": "1/5", "normal": "minus"},
        },
        [("Н", "В", "с линии"), ("М21", "21", "из депо")],
    )


def asked(content):
    return {question.key: question.proposed for question in questions_of(layout_of(content))}


def reply(content, answers):
    answer(content, layout_of(content), asked(content) | answers)


def ends(content, track):
    return find(content, "tracks", track)["a"], find(content, "tracks", track)["b"]


def joined_yard():
    content = yard()
    reply(content, {"track-В": "connecting", "ladder-4": "minus", "point-8": "plus-minus", "point-2": "plus"})
    join(content, "end:В:b", "point:2:minus")
    join(content, "point:2:toe", "point:4:toe")
    return content


def test_loose_pieces_are_one_finding_and_other_faults_stay():
    content = yard()
    del content["points"][1]["post"]
    layout = layout_of(content)
    shown = [one for one in folded(layout, findings_of(layout)) if one.rule != "guess"]
    assert [(one.rule, one.severity) for one in shown] == [("not-joined", "error"), ("operator-missing", "error")]
    assert "Points with a free leg: 2, 4, 6, 8." in shown[0].message.say("en")
    assert "only the signals name: В." in shown[0].message.say("en")


def test_which_leg_is_plus_is_asked_and_never_proposed():
    assert asked(yard()) == {"track-В": "", "ladder-4": "", "point-2": "", "point-8": ""}


def test_answers_and_two_joins_make_a_yard_whose_words_then_tell_the_rest():
    content = joined_yard()
    assert asked(content) == {"normal-2": "plus", "signal-Н": "b", "signal-М21": "a"}
    reply(content, {})
    assert (asked(content), errors(content)) == ({}, [])
    assert [ends(content, name) for name in ("21", "23", "24", "Т", "4-6")] == [
        ("point:4:minus", "buffer"),
        ("point:8:plus", "buffer"),
        ("point:8:minus", "buffer"),
        ("buffer", "point:2:plus"),
        ("point:4:plus", "point:6:toe"),
    ]
    assert reaches(content, "В", "24")
    assert {guess["element"] for guess in content["guesses"]} == {"В", "2-4", "4-6", "6-8"}


def test_a_question_left_open_changes_nothing_and_is_asked_again():
    content = yard()
    reply(content, {"point-8": "minus-plus"})
    assert ends(content, "21") == ("buffer", "buffer")
    reply(content, {"ladder-4": "plus"})
    assert (ends(content, "22")[0], ends(content, "6-8")) == ("point:6:plus", ("point:6:minus", "point:8:toe"))


def test_a_through_station_with_two_throats():
    content = listed(
        [
            ("West", "main", "from the station boundary to the toe of point 1"),
            ("1", "station", "between points 1 and 2"),
            ("2", "station", "pt 3 - pt 4"),
            ("3", "station", "от стр.3 до стр.4"),
            ("East", "main", "от остряков стрелки 2 до границы станции"),
        ],
        {"1": {}, "2": {}, "3": {"normal_leads_to": "по 2-му пути"}, "4": {}},
        [("A", "1", "towards point 2"), ("B", "2", "на выход"), ("C", "West", "inbound")],
    )
    reply(content, {"point-1": "toe-plus", "point-2": "plus-toe", "point-3": "minus-plus", "point-4": "plus-minus"})
    join(content, "point:1:minus", "point:3:toe")
    join(content, "point:4:toe", "point:2:minus", Between(length_m=31))
    # Both ends of track 2 lead out of the station.
    assert asked(content) == {"normal-3": "minus", "signal-А": "b", "signal-В": "", "signal-С": "b"}
    reply(content, {"signal-В": "a"})
    assert (asked(content), errors(content)) == ({}, [])
    assert reaches(content, "West", "East")
    assert made_up_lengths(layout_of(content).act) == {"1-3"}


def test_paired_points_are_offered_as_a_crossover():
    content = listed([("5", "depot", "")], {"1": {"paired_with": "3"}, "3": {"paired_with": "1"}})
    reply(content, {"pair-1": "minus"})
    assert (ends(content, "1-3"), asked(content)) == (("point:1:minus", "point:3:minus"), {})
    assert find(content, "tracks", "1-3")["kind"] == "park"


@pytest.mark.parametrize(
    ("words", "bounds"),
    [
        ("от стр. 7 до упора", "point 7, buffer"),
        ("стр. 7 – упор", "point 7, buffer"),
        ("Стр.№07-тупик", "point 7, buffer"),
        ("от 7-й стрелки до тупиковой призмы", "point 7, buffer"),
        ("от стрелочного перевода № 7 до уп.", "point 7, buffer"),
        ("от 7 до упора", "point 7, buffer"),
        ("от предельного столбика стр. 7 до стены депо", "point 7, unknown"),
        ("до стр. 7", "unknown, point 7"),
        ("стр. 7 (+) — стр. 9 (-)", "point 7 plus, point 9 minus"),
        ("между стрелками 7 и 9", "point 7, point 9"),
        ("от границы депо до стр. 7", "outside, point 7"),
        ("от светофора М7 до упора", "signal М7, buffer"),
        ("от пути 7 до упора", "track 7, buffer"),
        ("from switch No. 7 to buffer stop", "point 7, buffer"),
        ("от стр. 5 через стр. 7 до стр. 9", "unknown, point 9"),
        ("стр. 5, 7, 9", "unknown, unknown"),
    ],
)
def test_wordings_of_where_a_track_runs(words, bounds):
    found = bounds_of(layout_of(listed([], {"7": {}})), words)
    assert ", ".join(" ".join(filter(None, one)) for one in found) == bounds


@pytest.mark.parametrize(
    ("words", "end"),
    [
        *((words, "a") for words in ("на выход", "на линию", "из депо", "в сторону стр. 4", "от упора", "на путь В")),
        *((words, "a") for words in ("из депо на линию", "outbound", "на выезд из парка", "out of the depot")),
        *((words, "b") for words in ("в депо", "с линии", "со стороны перегона", "к упору", "в тупик", "от стр. 4")),
        *((words, None) for words in ("нечётное", "на север", "в оба направления", "на вход и выход", "не на выход")),
    ],
)
def test_wordings_of_a_direction(words, end):
    assert end_meant(layout_of(joined_yard()), "21", words) == end


@pytest.mark.parametrize(
    ("point", "words", "leg"),
    [
        ("2", "в предохранительный тупик", "plus"),
        ("2", "на линию", "minus"),
        ("4", "на 21 путь", "minus"),
        ("4", "на путь № 24", "plus"),
        ("4", "к стр. 6", "plus"),
        ("4", "по прямому", None),
        ("8", "в тупик", None),
        ("8", "на 21 путь", None),
    ],
)
def test_wordings_of_a_normal_position(point, words, leg):
    assert leg_meant(layout_of(joined_yard()), point, words) == leg


def test_builders_adopt_what_is_listed_and_keep_its_facts():
    content = yard()
    before = copy.deepcopy(content)
    unmeasured = ("length_m", "link_m", "onward_m")
    builders.first_track(content, Wishes(roads="В", length_m=300))
    builders.siding(content, Wishes("В:b", trailing=True, roads="Т", branch="plus", unmeasured=unmeasured))
    builders.fan(content, Wishes("В.2:b", roads="21–24", points="4-8", control="hand", unmeasured=unmeasured))
    assert errors(content) == []
    assert content["points"] == [before["points"][0] | {"normal": "plus"}, *before["points"][1:]]
    assert [t | {"a": "buffer", "b": "buffer"} for t in content["tracks"][:5]] == before["tracks"]
    assert (ends(content, "Т"), ends(content, "24")) == (("buffer", "point:2:plus"), ("point:8:plus", "buffer"))
    assert made_up_lengths(layout_of(content).act) == {"2-4", "4-6", "6-8"}
    assert list(disagreements(layout_of(content))) == []
    with pytest.raises(Malformed, match="already used"):
        builders.siding(content, Wishes("21:b", roads="22"))


def test_a_layout_that_contradicts_the_list_is_named():
    content = yard()
    join(content, "end:21:a", "point:6:plus")
    (said,) = disagreements(layout_of(content))
    assert said.say("en").startswith("Track 21 runs from point 6 to the buffer stop, but your list says")


def test_only_free_ends_of_different_things_are_joined():
    content = joined_yard()
    layout = layout_of(content)
    assert [*map(str, free_legs(layout)), *map(end_key, dead_ends(layout))] == [
        "end:21:b",
        "end:22:b",
        "end:23:b",
        "end:24:b",
        "end:Т:a",
    ]
    for one, other in ("end:21:a", "end:22:b"), ("end:21:b", "point:4:toe"), ("end:21:b", "end:21:b"), ("x", "buffer"):
        with pytest.raises(Malformed):
            join(content, one, other)
    join(content, "end:21:b", "end:22:b")
    assert ends(content, "21")[1] == ends(content, "22")[1] == "joint:1"


def test_either_ring_of_a_loose_track_stands_for_the_end_that_its_list_names():
    layout = layout_of(yard())
    assert {as_listed(layout, f"end:21:{end}", "point:4:minus") for end in "ab"} == {"end:21:a"}
    assert as_listed(layout, "end:21:b", "point:6:minus") == "end:21:b"


def test_a_made_up_length_warns_until_one_is_entered():
    content = joined_yard()
    elements.change(content, "tracks", find(content, "tracks", "2-4"), {"length_m": 25})
    find(content, "tracks", "4-6")["length_m"] = 18
    builders.split(content, find(content, "tracks", "В"), 40, "Г")
    warned = {
        one.element for one in findings_of(layout_of(content)) if (one.rule, one.element_kind) == ("guess", "track")
    }
    assert warned == {"6-8", "Г"}


@pytest.mark.parametrize(
    ("text", "wanted", "names"),
    [
        ("1-4", None, "1 2 3 4"),
        ("с 4 по 2; 9 и 11", None, "4 3 2 9 11"),
        ("М1—М3", None, "М1 М2 М3"),
        ("08..10", None, "08 09 10"),
        ("7-13", 4, "7 9 11 13"),
        ("7-9", 1, "7-9"),
    ],
)
def test_ranges_of_new_names(text, wanted, names):
    assert new_names(text, wanted) == names.split()


def test_a_range_among_names_takes_those_there_and_refuses_what_is_unclear():
    assert names_among("1-8, 7-9", ["1", "3", "12", "7-9"]) == ["1", "3", "7-9"]
    for text in "1-3", "4", "1-99999", "1," * 101:
        with pytest.raises(Invalid):
            names_among(text, ["1", "3", "1-3"])
