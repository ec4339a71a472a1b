import copy
import random

import pytest

from operations.rules.act import Act
from operations.rules.act.comparison import compare, plan_marks, undone
from operations.rules.act.comparison_prose import word_difference
from operations.rules.act.parts import GENERAL, LISTS
from tests import layouts
from tests.stations import depot, edited


def changes(old, new):
    return compare(old and Act.model_validate(old), Act.model_validate(new))


def said(old, new):
    return [change.text.say("en") for change in changes(old, new)]


def full():
    """An act in which every field of the format is given somewhere."""
    act = depot(
        crossings=[{"id": "X"}],
        raised_speed={"order": "7", "straight_kmh": 55, "diverging_kmh": 40},
        deadlines_s={"repeat": 30, "confirm": 40, "report": 50},
        leaders=["pointsman"],
        rulebook="ru",
        block="four_aspect",
        braking_distance_m=900,
        shunting_limits=[{"id": "1", "limits": "Up to М2", "tracks": ["1", "2А"]}],
        equipment=[{"id": "1", "kind": "lamp", "kept_at": "Post"}],
        responsible=[{"id": "1", "duty": "Keys", "name": "Officer", "contact": "12"}],
        appendices=[{"id": "1", "title": "Profile", "file_name": "a.pdf", "sha256": "a" * 64}],
        guesses=[{"about": "point", "element": "5", "what": "number", "detail": "17"}],
        drawing={"point:5": [1, 2]},
        keys=[{"id": "К5", "kept_at": "Post", "issue_procedure": "Sign"}],
        **dict.fromkeys(("exit_procedure", "shunting_duties", "leader_notice", "safety_measures", "credit"), "Words"),
    )
    act = edited(act, "points", "5", paired_with="7", indicator="lit", procedure="Slowly", in_charge_of="Track")
    act = edited(act, "points", "5", turnout="1/11")
    return edited(act, "tracks", "4", max_kmh=9, gradient_permille=1.5, securing_shoes=2, securing_note="Both ends")


@pytest.mark.parametrize(
    ("part", "name", "edit", "words"),
    [
        ("points", "3", {"lock": "padlock"}, "Point 3: latch → padlock"),
        ("points", "3", {"normal": "minus"}, "Point 3, normal position: plus → minus"),
        ("tracks", "4", {"max_kmh": 5}, "Track 4, speed limit, km/h: not given → 5"),
        ("tracks", "4", {"securing_shoes": 0}, "Track 4, securing norm, brake shoes: not given → 0"),
        ("tracks", "4", {"length_m": 200.001}, "Track 4, useful length, m: 200 → 200.001"),
        ("tracks", "2А", {"id": "2a"}, "Track 2a, number or name: 2А → 2a"),
        ("signals", "М4", {"kind": "shunting signal"}, "Signal М4: shunting → shunting signal"),
        ("tracks", "4", {"max_khm": 5}, "Track 4, field “max_khm”: not given → 5"),
    ],
)
def test_a_change_is_put_in_words(part, name, edit, words):
    old = depot()
    new = copy.deepcopy(old)
    next(element for element in new[part] if element["id"] == name).update(edit)
    assert said(old, new) == [words]


def test_defaults_order_and_the_spelling_of_references_are_no_change():
    old = edited(full(), "points", "8", operators=["driver", "pointsman"])
    new = edited(old, "points", "8", operators=["pointsman", "driver"], lock="latch", procedure="")
    new = edited(edited(new, "points", "5", key="k 05"), "tracks", "4", a="point:№7:minus", length_m=200.0, link=False)
    new = edited(new, "shunting_limits", "1", tracks=["2a", "1"])
    assert said(old, new | {"tracks": new["tracks"][::-1], "points": new["points"][::-1]}) == []


def test_keys_kit_and_deadlines_bear_on_safety():
    new = edited(edited(full(), "keys", "К5", kept_at="Hut", issue_procedure="Ask"), "equipment", "1", kind="detonator")
    found = changes(full(), new | {"deadlines_s": {"repeat": 300, "confirm": 400, "report": 500}})
    assert [change.safety for change in found] == [True] * 6


def test_safety_comes_first_and_each_plan_gets_its_own_marks():
    new = edited(edited(depot(name="New"), "points", "3", lock="padlock"), "signals", "М4", id="М6")
    found = changes(depot(), new)
    assert [change.safety for change in found] == [True, True, True, False]
    assert plan_marks(found) == (
        {("point", "3"): "changed", ("signal", "М4"): "removed"},
        {("point", "3"): "changed", ("signal", "М6"): "added"},
    )


def test_a_first_version_adds_everything():
    found = changes(None, depot())
    assert {change.action for change in found} == {"added"}
    assert "locking: padlock" in next(c for c in found if (c.kind, c.element) == ("point", "5")).after.say("en")


def test_a_replaced_file_is_reported_under_its_old_name():
    assert said(full(), edited(full(), "appendices", "1", sha256="b" * 64)) == ["Appendix 1: the file is replaced"]


def test_every_field_of_the_format_has_words():
    for part in LISTS.values():
        assert {item.name for item in part.items} == set(part.shape.model_fields)
    named = {item.name.partition(".")[0] for item in GENERAL} | set(LISTS)
    assert set(Act.model_fields) - named == {"format", "guesses", "drawing", "mirrored", "arrangement"}


def mutations(value):
    """Copies that each differ in one place, in a way that matters."""
    if isinstance(value, dict):
        yield value | {"novel": [1, 1]}
        for name, inner in value.items():
            yield from (value | {name: other} for other in mutations(inner))
    elif isinstance(value, list):
        for index, inner in enumerate(value):
            yield value[:index] + value[index + 1 :]
            if isinstance(inner, dict):
                yield [*value, inner]
            yield from ([*value[:index], other, *value[index + 1 :]] for other in mutations(inner))
    elif isinstance(value, bool):
        yield not value
    elif isinstance(value, int | float):
        yield from (value + 1, value + 0.001)
    elif isinstance(value, str):
        others = (value + "9", "minus", "b", "padlock", "hand", "main", "points", "flag", "unlit", "buffer", "driver")
        yield from (other for other in (*others, "track", "b" * 64) if other != value and len(other) < 65)


@pytest.mark.parametrize("seed", range(3))
def test_nothing_that_differs_goes_unreported(seed):
    chance = random.Random(seed)
    content = layouts.random_act(chance, 4) if seed else full()
    old, candidates, tried = Act.model_validate(content), list(mutations(content)), 0
    for candidate in chance.sample(candidates, 150) if seed else candidates:
        try:
            new = Act.model_validate(candidate)
        except ValueError:
            continue
        tried += 1
        found = compare(old, new)
        assert found, candidate
        assert all(change.before.say("ru") != change.after.say("ru") or change.field is None for change in found)
    assert tried > 50


def test_of_two_namesakes_it_matters_which_comes_first():
    twin = {"id": "К5", "kept_at": "Depot"}
    keys = depot()["keys"]
    assert len(said(depot(keys=[*keys, twin]), depot(keys=[twin, *keys]))) == 2


def test_a_version_undoes_only_what_it_does_not_repeat():
    locked = edited(depot(), "points", "3", lock="padlock")
    first, second = edited(locked, "tracks", "4", length_m=150), locked | {"name": "Other"}
    lost = undone(*(Act.model_validate(content) for content in (depot(), first, second)))
    assert [change.text.say("en") for change in lost] == ["Track 4, useful length, m: 200 → 150"]


def test_prose_differs_word_by_word():
    assert word_difference("Move at 10 km/h only", "Move at 15 km/h only") == [
        ("same", "Move at"),
        ("removed", " 10"),
        ("added", " 15"),
        ("same", " km/h only"),
    ]


@pytest.mark.parametrize("length", [0, 1, 30, 3000])
def test_both_wordings_can_be_read_from_their_difference(length):
    chance = random.Random(length)
    before, after = ("".join(chance.choices(["a ", "b ", "не ", "\n", "c"], k=length + n)) for n in (0, 3))
    pieces = word_difference(before, after)
    assert "".join(piece.text for piece in pieces if piece.kind != "added") == before
    assert "".join(piece.text for piece in pieces if piece.kind != "removed") == after
