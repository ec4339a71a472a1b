from random import Random

import pytest

from operations.practice.questions.drill import drill_of
from operations.practice.questions.rivals import rivals_of
from operations.practice.questions.signals import askable, question_on, signal_makers
from operations.practice.questions.station import station_makers
from operations.rules.station.shift_state import Party
from operations.rules.station.state import State
from operations.rules.text import LANGUAGES
from operations.signalling.rulebooks.reference import Group, entries
from tests import stations
from tests.layouts import layout_of, random_act

BOOKS = ("ru", "kz")


def said(question, language="en"):
    return [option.words.say(language) for option in question.options]


def at_home(content, state=None, staff=("Driver", "Pointsman"), seed=0):
    makers = (maker for sort in station_makers(layout_of(content), state or State(), staff) for maker in sort)
    chance = Random(seed)
    return {question.topic: question for maker in makers if (question := maker(chance))}


@pytest.mark.parametrize("book", BOOKS)
@pytest.mark.parametrize("language", LANGUAGES)
def test_every_question_on_a_signal_has_exactly_one_right_answer(book, language):
    chance, asked = Random(1), 0
    for entry in askable(book):
        lit = entry.group in (Group.LIGHTS, Group.CAB)
        peers = [
            one for one in entries(book) if not lit or (one.topic and one.topic.say("en") == entry.topic.say("en"))
        ]
        true = {(one.seen.say(language), one.meaning.say(language)) for one in peers}
        for backwards in False, True:
            if not (question := question_on(book, entry, chance, backwards=backwards)):
                continue
            asked += 1
            seen, meaning = entry.seen.say(language), entry.meaning.say(language)
            pairs = [(one, meaning) if backwards else (seen, one) for one in said(question, language)]
            assert [place for place, pair in enumerate(pairs) if pair in true] == [question.right], entry.id
            assert len(pairs) > 1
            assert (seen if backwards else meaning) not in question.prompt.say(language)
    assert asked > 250


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ("ru-exit-green", "ru-exit-green-white"),
        ("ru-exit-two-yellows-flashing-semi-automatic", "ru-exit-two-yellows-semi-automatic"),
        ("ru-entry-two-yellows-bar", "ru-entry-two-yellows"),
        ("ru-shunting-blue", "ru-shunting-red"),
        ("ru-hump-back", "ru-hump-red-back"),
        ("hand-stop", "hand-shunt-stop"),
        ("sound-depart", "sound-warning"),
    ],
)
def test_signals_that_mean_much_the_same_or_look_the_same_are_never_rivals(one, other):
    by_id = {entry.id: entry for entry in entries("ru")}
    assert by_id[other] not in rivals_of("ru", by_id[one])
    assert by_id[one] not in rivals_of("ru", by_id[other])


def test_a_signal_whose_words_give_its_meaning_away_is_not_asked():
    asked = {entry.id for entry in askable("ru")}
    assert asked.isdisjoint({"ru-cab-green", "sign-whistle-works"})
    assert {"ru-entry-calling-on", "sound-stop"} <= asked


def test_every_question_on_a_station_has_one_right_answer_among_different_ones():
    normals = 0
    for seed in range(25):
        content = random_act(Random(seed), 10)
        points = {point["id"]: point for point in content["points"]}
        for topic, question in at_home(content, staff=("Twin", "twin"), seed=seed).items():
            for language in LANGUAGES:
                assert 2 <= len({one.casefold() for one in said(question, language)}) == len(question.options) <= 4
            sort, name, *_ = topic.split(":")
            if sort == "normal":
                normals += 1
                lies = [one.lower().startswith(points[name]["normal"]) for one in said(question)]
                assert lies == [place == question.right for place in range(2)]
    assert normals > 50


def test_speeds_are_those_of_17_26():
    content = stations.act([stations.track("1", "boundary", "buffer")], [])
    found = {topic: said(one)[one.right] for seed in range(30) for topic, one in at_home(content, seed=seed).items()}
    assert found == {
        "speed:1:leading:signal:0": "15 km/h",
        "speed:1:leading:order:0": "15 km/h",
        "speed:1:trailing:signal:0": "10 km/h",
        "speed:1:trailing:order:0": "10 km/h",
        "speed:1:leading:order:1": "5 km/h",
    }


def test_keys_and_locks_come_from_the_act_and_the_register():
    content = stations.depot(
        keys=[{"id": "К5", "kept_at": "Key cabinet, post 1"}],
        equipment=[
            {"id": "1", "kind": "lamp", "kept_at": "The cabinet"},
            {"id": "2", "kind": "lamp", "kept_at": "Shed"},
        ],
    )
    found = at_home(content, State(keys={"К5": Party("driver", "Driver", "driver")}))
    right = {topic: said(question)[question.right] for topic, question in found.items()}
    assert (right["kept:К5"], right["holder:К5"]) == ("Key cabinet, post 1", "Driver")
    assert (right["lock:5"], right["lock:3"]) == ("It must be padlocked", "The latch is enough")
    assert "Shed" in said(found["kept:К5"])
    assert "The cabinet" not in said(found["kept:К5"])
    free = at_home(content)["holder:К5"]
    assert said(free)[free.right] == "Nobody had it out"


@pytest.mark.parametrize("book", BOOKS)
def test_a_drill_follows_its_seed_and_mixes_signals_with_the_station(book):
    sorts = signal_makers(book), station_makers(layout_of(stations.depot()), State(), ["Driver"])

    def drill(seed):
        return [(question.topic, question.right, said(question)) for question in drill_of(seed, *sorts)]

    assert drill(1) == drill(1) != drill(2)
    drills = [drill(seed) for seed in range(20)]
    for one in drills:
        assert len({topic for topic, *_ in one}) == 10
        assert sum(topic.startswith("signal:") for topic, *_ in one) == 6
    assert {right for one in drills for _, right, _ in one} == {0, 1, 2, 3}
