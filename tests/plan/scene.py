"""A depot in the middle of a night's work."""

from datetime import UTC, datetime

from operations.rules.state import Move, Order, Party, Path, PointsJob, PointState, Standing, State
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
