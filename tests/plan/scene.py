"""A depot in the middle of a night's work."""

from dataclasses import replace
from datetime import UTC, datetime

from operations.rules.station.protection import protection_of
from operations.rules.station.shift_state import Defect, HandWorking, LaidShoe, Restriction, Site
from operations.rules.station.state import Move, Order, Party, Path, PointsJob, PointState, ShoesJob, Standing, State
from tests.layouts import depot, layout_of

NOW = datetime(2026, 1, 1, tzinfo=UTC)
SOMEONE = Party("driver", "Driver", "driver")


def order(number, stage, **fields):
    return Order(f"order-{number}", number, stage, SOMEONE, SOMEONE, "radio", "", NOW, NOW, **fields)


def move(stock, path):
    return Move(stock, 110, path, 15, False, "leading", "signal", True)


def night(stage="confirmed", **fields):
    """Two ladders of four roads: point 1 parts them, 2 to 4 lead to roads 1 to 4, and 5 to 7 to roads 5 to 8."""
    layout = layout_of(depot(2, 4))
    path = Path(("В", "s3", "s1", "2"), ("b", "b", "b", "b"), {"1": "plus", "2": "plus", "3": "minus"})
    job = PointsJob({"6": "minus"}, {"6": "latch"}, "shunting")
    state = State(
        points={
            "1": PointState("plus", "padlock"),
            "2": PointState("plus", "latch"),
            "3": PointState("minus", "latch"),
            "4": PointState("plus", "none"),
            "6": PointState("plus", "latch"),
            "7": PointState("plus", "latch"),
        },
        tracks={
            "В": (Standing("101", 110, "attended"),),
            "1": (Standing("102", 80, "handbrake"), Standing("МК-2", 15, "shoes"), Standing("7714", 20, "none")),
            "4": (Standing("103", 175, "handbrake"),),
            "s5": (Standing("ДМ-7", 9, "shoes"),),
        },
    )
    for open_order in (order(12, stage, move=move("101", path), **fields), order(13, "issued", job=job)):
        state.orders[open_order.id] = open_order
    return layout, state


def night_of_works():
    """The same night with something in every book."""
    act = depot(2, 4)
    act["keys"] = [{"id": "К1", "kept_at": "Post"}]
    act["equipment"] = [{"id": f"Б{n}", "kind": "brake_shoe", "kept_at": "Post"} for n in (1, 2, 3)]
    next(point for point in act["points"] if point["id"] == "1")["key"] = "К1"
    next(track for track in act["tracks"] if track["id"] == "4")["securing_shoes"] = 2
    layout, state = layout_of(act), night()[1]
    for number, kind, name in (1, "track", "3"), (2, "point", "7"):
        found = protection_of(layout, state, kind, name)
        site = Site(number, kind, name, SOMEONE, "<sleepers>", NOW, found.points, tuple(found.red_signals))
        state.sites[str(number)] = site
    first = state.sites["1"] = replace(state.sites["1"], protected=True, signed_on=(SOMEONE,))
    state.points |= {point: PointState(away, "padlock") for point, away in first.points.items()}
    state.restrictions = {"3": Restriction(3, "5", 5, "dip", NOW), "4": Restriction(4, "5", 10, "ballast", NOW)}
    state.defects = {
        "5": Defect(5, "track", "8", "broken rail", "track", SOMEONE, NOW, out_of_use=True),
        "6": Defect(6, "point", "2", "stiff", "signalling", SOMEONE, NOW),
    }
    state.hand_worked["2"], state.keys["К1"] = HandWorking(SOMEONE, NOW, "stiff"), SOMEONE
    state.shoes = {"Б1": LaidShoe("4", "103"), "Б3": LaidShoe("5", "gone")}
    state.tracks |= {
        "В": (Standing("101", 110, "attended", running=True),),
        "4": (Standing("103", 175, "shoes"),),
        "6": (Standing("104", 110, "attended"),),
    }
    draw_up = order(14, "confirmed", move=move("104", Path(("6",), ("a",), {})))
    shoes = order(15, "issued", shoes=ShoesJob("lay", "103", "4", ("Б2",), ("Б1", "Б2")))
    state.orders |= {one.id: one for one in (draw_up, shoes)}
    return layout, state
