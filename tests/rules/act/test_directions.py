import pytest

from operations.rules.act import Act
from operations.rules.act.directions import extent, facing, towards, track_end
from operations.rules.act.layout import ENDS, Layout, TrackEnd
from operations.rules.act.parts import empty_act


def layout_with(a, b, signal_on="1"):
    tracks = [{"id": "1", "a": a, "b": b}, {"id": "2", "a": "joint:J", "b": "buffer"}]
    content = empty_act("Act", "en") | {
        "tracks": [track | {"kind": "park", "length_m": 100} for track in tracks],
        "points": [{"id": "7", "control": "hand"}],
        "signals": [{"id": "М1", "track": signal_on, "end": "a", "kind": "shunting"}],
    }
    return Layout(Act.model_validate(content))


@pytest.mark.parametrize(
    ("a", "b", "english", "russian"),
    [
        ("point:7:plus", "buffer", "from point 7 to the buffer stop", "от стрелки № 7 до упора"),
        (
            "boundary",
            "joint:J",
            "from the station boundary to the joint with track 2",
            "от границы станции до стыка с путём 2",
        ),
        ("crossing:X:a1", "joint:K", "from crossing X to joint K", "от глухого пересечения X до стыка K"),
    ],
)
def test_a_track_runs_between_what_it_meets(a, b, english, russian):
    assert extent(layout_with(a, b), "1").in_every_language() == {"en": english, "ru": russian}


def test_a_signal_faces_a_direction_even_on_an_unknown_track():
    for track, words in (("1", "в сторону стрелки № 7"), ("9", "к началу пути")):
        layout = layout_with("point:7:toe", "buffer", track)
        assert facing(layout, layout.signals["М1"]).say("ru") == words


@pytest.mark.parametrize("ends", [("buffer", "buffer"), ("point:7:plus", "point:7:minus"), ("point:7:toe",) * 2])
@pytest.mark.parametrize("word", [towards, track_end])
def test_a_tracks_two_ends_never_read_alike(ends, word):
    assert len({word(layout_with(*ends), TrackEnd("1", end)).say("ru") for end in ENDS}) == 2
