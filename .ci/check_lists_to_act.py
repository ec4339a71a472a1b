"""A chief's own three lists, unedited, become a submitted act of that depot in few enough actions."""

import json
import os
from itertools import pairwise
from pathlib import Path

from playwright.sync_api import expect

from operations.rules.act import Act
from operations.rules.act.guesses import made_up_lengths
from operations.rules.act.layout import Layout
from operations.rules.station.paths import candidate_paths
from operations.rules.station.state import State
from tests.browser.conftest import browser, chromium_path, no_typing_before_the_page_shows, served, window
from tests.browser.joining import Chief
from tests.servers import ROOT

__all__ = ["browser", "chromium_path", "no_typing_before_the_page_shows", "served", "window"]

BINDER = ROOT.parent / "shared" / "binder"
MOST_ACTIONS = 45
LADDER = ["7", "9", "11", "13", "15", "17", "19"]


def test_three_lists_become_a_submitted_act(served, window):
    chief = Chief(served, window, "zarechnoye", name="Электродепо «Заречное»", language="ru")
    page = chief.page
    chief.do(page.goto, chief.acts)
    chief.press("Начать с таблиц или карты")
    chief.pick_files([BINDER / name for name in ("tracks.xls", "points.xlsx", "signals.docx")])
    chief.press("Проверить и показать")
    chief.press("Сохранить как новый черновик")
    expect(page.locator("#editor-head .badge.danger")).to_have_text("Ошибок: 1")

    chief.press("Ответить на вопросы")
    chief.choose("на пути СВ1", "connecting")
    chief.choose("на пути СВ2", "connecting")
    chief.choose("стрелки 7, 9, 11, 13, 15, 17, 19 идут подряд", "minus")
    chief.choose("К стрелке 5 ", "plus")
    chief.choose("К стрелке 19 ", "minus-plus")
    chief.choose("Стрелки 1 и 3 спаренные", "minus")
    chief.press("Показать результат")
    chief.press("Принять")

    # No list says how the throat is laid, so this is the chief's own knowledge.
    chief.join("end:СВ1:b", "point:1:toe")
    chief.join("end:СВ2:b", "point:3:plus")
    chief.join("point:3:toe", "point:5:minus")
    chief.join("point:5:toe", "point:7:toe")
    chief.click_ring("point:1:plus")
    chief.choose("С чем", "buffer")
    chief.press("Соединить")

    chief.press("Показать результат")
    chief.press("Принять")
    expect(page.get_by_text("Ошибок нет")).to_be_visible()
    chief.press("Подать на утверждение")

    content = chief.submitted()["content"]
    if kept := os.environ.get("BINDER_ACT"):
        Path(kept).write_text(json.dumps(content, ensure_ascii=False, indent=1), "utf-8")
    print(f"Actions: {chief.actions}")
    assert chief.actions <= MOST_ACTIONS
    is_that_depot(Layout(Act.model_validate(content)))


def is_that_depot(layout):
    roads = {str(road): (f"point:{point}:minus", "buffer") for road, point in enumerate(LADDER, 1)}
    links = {f"{a}-{b}": (f"point:{a}:plus", f"point:{b}:toe") for a, b in pairwise(LADDER)}
    throat = {
        "СВ1": ("boundary", "point:1:toe"),
        "СВ2": ("boundary", "point:3:plus"),
        "1-3": ("point:1:minus", "point:3:minus"),
        "3-5": ("point:3:toe", "point:5:minus"),
        "5-7": ("point:5:toe", "point:7:toe"),
        "10": ("point:1:plus", "buffer"),
    }
    listed = roads | {"8": ("point:19:plus", "buffer"), "9": ("point:5:plus", "buffer")}
    assert {track.id: (track.a, track.b) for track in layout.act.tracks} == listed | links | throat
    assert all(candidate_paths(layout, State(), line, str(road)) for line in ("СВ1", "СВ2") for road in range(1, 9))

    tracks = [layout.tracks[name] for name in listed]
    assert [track.length_m for track in tracks] == [171.5, 172.5, 173.5, 174.5, 165, 165, 165, 165, 47]
    assert [track.kind for track in tracks] == ["park"] * 4 + ["depot"] * 4 + ["safety"]
    assert [track.capacity_cars for track in tracks] == [8] * 8 + [None]
    assert {track.kind for track in layout.act.tracks if track.link} == {"park"}
    assert made_up_lengths(layout.act) == {*links, *throat}

    points = layout.act.points
    assert [point.id for point in points] == ["1", "3", "5", *LADDER]
    assert [point.turnout for point in points] == ["1/9"] * 3 + ["1/5"] * 7
    assert [point.control for point in points] == ["central"] * 7 + ["hand"] * 3
    assert {point.normal for point in points} == {"plus"}
    assert layout.gang("1") == ("1", "3")

    assert {signal.id: (signal.track, signal.end) for signal in layout.act.signals} == {
        "Вх": ("СВ1", "b"),
        "Д": ("СВ2", "a"),
        **{f"М{road}": (str(road), "a") for road in range(1, 5)},
    }
    assert not [guess for guess in layout.act.guesses if guess.about == "signal"]
