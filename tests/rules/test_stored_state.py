"""A line that a process has written means to it just what it means to any other."""

import json

from operations.rules.station.changes import decode_state, encode_state, state_from_json
from operations.rules.station.state import PointState, Standing, State


def test_neither_a_later_change_nor_a_write_that_was_undone_alters_what_a_stored_text_says():
    stored = encode_state(State(act=1, points={"1": PointState("plus")}))
    state = decode_state(stored)
    state.points["1"] = PointState("minus", "latch")
    state.stand("4", (Standing("0101", 78.5, "handbrake"),))
    written = encode_state(state, stored)
    state.points.clear()
    decode_state(written).tracks.clear()
    assert decode_state(written) == state_from_json(json.loads(written))
    assert (decode_state(written).point("1").position, len(decode_state(written).tracks)) == ("minus", 1)
    assert decode_state(stored) == State(act=1, points={"1": PointState("plus")})
