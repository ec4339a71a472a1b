"""The railway's words for the values that acts and orders hold. Pages and prints use the same ones."""

from operations.rules.text import Capitalised, Text

POSITION_NAMES = {"plus": Text("plus"), "minus": Text("minus"), "unknown": Text("unknown")}
LEG_NAMES = {"toe": Text("toe"), "plus": Text("plus leg"), "minus": Text("minus leg")}
LOCK_NAMES = {"none": Text("not locked"), "latch": Text("latch"), "padlock": Text("padlock")}
CONTROL_NAMES = {"central": Text("central"), "hand": Text("hand-worked")}
INDICATOR_NAMES = {"lit": Text("lit"), "unlit": Text("unlit")}
TRACK_KIND_NAMES = {
    "main": Text("main track"),
    "station": Text("station track"),
    "connecting": Text("connecting track"),
    "park": Text("park track"),
    "depot": Text("depot track"),
    "test": Text("test track"),
    "safety": Text("safety siding"),
    "other": Text("other track"),
}
SIGNAL_KIND_NAMES = {
    "shunting": Text("shunting signal"),
    "entry": Text("entry signal"),
    "exit": Text("exit signal"),
    "route": Text("route signal"),
    "block": Text("block signal"),
    "distant": Text("distant signal"),
    "repeater": Text("repeater signal"),
    "protecting": Text("protecting signal"),
    "obstruction": Text("obstruction signal"),
    "hump": Text("hump signal"),
}
BLOCK_NAMES = {
    "three_aspect": Text("three-aspect automatic block"),
    "four_aspect": Text("four-aspect automatic block"),
    "semi_automatic": Text("semi-automatic block"),
    "cab_only": Text("cab signalling alone"),
}
# Where the layout is at hand, `act.directions` has better words than these.
END_NAMES = {"a": Text("start of the track"), "b": Text("end of the track")}
DIRECTION_NAMES = {"a": Text("towards the start of the track"), "b": Text("towards the end of the track")}
EQUIPMENT_KIND_NAMES = {
    "crank_handle": Text("crank handle"),
    "brake_shoe": Text("brake shoe"),
    "lamp": Text("hand lamp"),
    "flag": Text("flag"),
    "horn": Text("horn"),
    "detonator": Text("detonator"),
    "shorting_link": Text("shorting link"),
}
POST_KIND_NAMES = {
    "dispatcher": Text("dispatcher's post"),
    "interlocking": Text("interlocking post"),
    "points": Text("points post"),
}
SECURING_NAMES = {
    "handbrake": Text("on the handbrake"),
    "shoes": Text("on brake shoes"),
    "attended": Text("attended"),
    "none": Text("not secured"),
}
PURPOSE_NAMES = {
    "train_route": Text("for a train route"),
    "shunting": Text("for shunting"),
    "protection": Text("for protection"),
    "maintenance": Text("for maintenance"),
}
CHANNEL_NAMES = {
    "in_person": Text("in person"),
    "radio": Text("by radio"),
    "tunnel_phone": Text("by tunnel phone"),
    "points_phone": Text("by points phone"),
    "dispatcher_phone": Text("by dispatcher's phone"),
}
CAB_NAMES = {"leading": Text("from the leading cab"), "trailing": Text("from the trailing cab")}
AUTHORITY_NAMES = {
    "signal": Text("on a proceed signal"),
    "calling_on": Text("on the calling-on signal"),
    "order": Text("on the order alone"),
    "hand_signal": Text("on a hand signal"),
    "sound_signal": Text("on a sound signal"),
}
ALS_NAMES = {
    "proceed": Text("ALS shows proceed"),
    "zero": Text("ALS shows 0"),
    "no_code": Text("ALS has no code"),
    "off": Text("ALS is off"),
}
CONDITION_NAMES = {
    "inertial_train_stop": Text("passing an inertial train stop"),
    "near_obstacle": Text("within 10 m of stock, a buffer stop or an obstacle"),
    "trailing_cable": Text("moving on the trailing cable"),
    "train_stop": Text("passing a raised or fixed train stop"),
}
STAGE_NAMES = {
    "issued": Text("issued"),
    "repeated": Text("repeated"),
    "confirmed": Text("confirmed"),
    "cancelling": Text("being cancelled"),
    "done": Text("carried out"),
    "deviated": Text("deviated"),
    "cancelled": Text("cancelled"),
    "declined": Text("declined"),
}
SHOE_ACTION_NAMES = {"lay": Text("lay shoes"), "lift": Text("lift shoes")}
POWER_ACTION_NAMES = {"off": Text("switch the power off"), "on": Text("switch the power on")}
POWER_NAMES = {
    "on": Text("live"),
    "off": Text("off, not earthed"),
    "earthed": Text("off and earthed"),
    "unknown": Text("not known: treat as live"),
}
SERVICE_NAMES = {"track": Text("the track service"), "signalling": Text("the signalling service")}
STEP_NAMES = {"repeat": Text("repeat"), "confirm": Text("confirmation"), "report": Text("report")}


def element_name(kind: str, name: str | None) -> Text:
    """As it starts a sentence: "Point 5"."""
    from operations.rules.act.parts import KINDS  # Here, because the list of parts is written in this module's words.

    if part := KINDS.get(kind):
        return Capitalised(part.named(name))
    names = {"joint": Text("joint {name}", name=name), "stock": Text("train {name}", name=name)}
    return Capitalised(names.get(kind) or Text("the act"))
