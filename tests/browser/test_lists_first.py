"""A small through station goes from its lists to a submitted act, on a phone and by keyboard."""

from playwright.sync_api import expect

from tests.browser.joining import Chief
from tests.browser.screens import PHONE

LISTS = {
    "tracks.csv": """Track;Purpose of the track;Useful length, m;Where it runs
West;main track;400;from the station boundary to the toe of point 1
I;main track;180;between points 1 and 2
3;station track;175;
East;main track;350;from the toe of point 2 to the station boundary
""",
    "points.csv": """Point;How it is controlled;Post that works it;Normal position
1;central;1;plus
2;central;1;plus
""",
    "signals.csv": """Signal;On track;Kind of signal;Direction of travel
A;West;entry signal;inbound
B;I;exit signal;outbound
""",
}


def test_lists_are_joined_by_answers_and_by_rings(served, window):
    chief = Chief(served, window, "passing-loop", name="Passing loop", language="en", size=PHONE)
    page = chief.page
    page.goto(chief.acts)
    chief.press("Start in the editor")
    for name, text in LISTS.items():
        chief.press("Import from a file")
        chief.pick_files([{"name": name, "mimeType": "text/csv", "buffer": text.encode()}])
        chief.press("Preview the import")
        chief.press("Import these rows")
    expect(page.get_by_text("The tracks and points are not joined yet.")).to_have_count(1)

    chief.press("Answer the questions")
    chief.choose("At point 1", "toe-minus")
    chief.choose("At point 2", "plus-toe")
    chief.press("Show the result")
    expect(page.get_by_text("Track I: from point 1 (minus) to point 2 (plus), main track, 180 m")).to_be_visible()
    chief.choose("At point 1", "toe-plus")
    chief.press("Show the result")
    chief.press("Accept")

    for end in "point:1:minus", "end:3:a":
        chief.do(chief.ring(end).press, "Enter")
    chief.join("end:3:b", "point:2:minus")

    # Both ends of track I lead out of the station, so the layout cannot tell.
    expect(page.get_by_label("Signal A on")).to_have_value("b")
    expect(page.get_by_label("Signal B on")).to_have_value("")
    chief.choose("Signal B on", "a")
    chief.press("Show the result")
    chief.press("Accept")
    chief.press("Submit for approval")
    content = chief.submitted()["content"]
    assert {track["id"]: (track["a"], track["b"]) for track in content["tracks"]} == {
        "West": ("boundary", "point:1:toe"),
        "I": ("point:1:plus", "point:2:plus"),
        "3": ("point:1:minus", "point:2:minus"),
        "East": ("point:2:toe", "boundary"),
    }
    assert [signal["end"] for signal in content["signals"]] == ["b", "a"]
    assert "guesses" not in content
