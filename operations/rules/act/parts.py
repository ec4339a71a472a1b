"""Every part of the act with its name in words.

The page, print, editor, workbook, comparison and findings all read this one list: see `docs/adding-a-part.md`.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, Literal

from operations.rules import act, words
from operations.rules.act.rulebooks import RULEBOOK_NAMES
from operations.rules.roles import ROLE_TITLES
from operations.rules.text import Joined, Text

Form = Literal[
    "name", "line", "prose", "number", "whole", "flag", "choice", "choices", "port", "reference", "references"
]


@dataclass(frozen=True, slots=True)
class Item:
    """One field. `safety` marks those that the rules read or that staff act on; `refers_to` names a list."""

    name: str
    label: Text
    form: Form
    safety: bool = False
    choices: Mapping[Any, Text] | None = None
    refers_to: str | None = None


@dataclass(frozen=True, slots=True)
class ElementList:
    """`name` is the act's field, and `kind` what the API calls one element. `named` words one: "track 5"."""

    name: str
    kind: str
    title: Text
    shape: type[act.Part]
    items: tuple[Item, ...]
    named: Callable[[str | None], Text] = lambda name: Joined([name])

    def is_unset_flag(self, field: str, value: Any) -> bool:
        """A "no" that goes without saying, and so is neither stored nor printed."""
        return value is False and self.shape.model_fields[field].default is False


_ID = Item("id", Text("number or name"), "name")
_NOTE = Item("note", Text("note"), "line")
_KEPT_AT = Item("kept_at", Text("where it is kept"), "line", True)

# Fields of the act itself. A dot leads into an object.
GENERAL: tuple[Item, ...] = (
    Item("name", Text("title of the act"), "line"),
    Item("als", Text("the line has ALS"), "flag", True),
    Item("shunting_post", Text("post that directs shunting"), "reference", True, refers_to="posts"),
    Item("shunting_duties", Text("duties in directing shunting"), "prose", True),
    Item("leaders", Text("who may lead a move"), "choices", True, ROLE_TITLES),
    Item("leader_notice", Text("how the driver is told of the leader"), "prose", True),
    Item("exit_procedure", Text("procedure for moves to the exit signal"), "prose", True),
    Item("raised_speed.order", Text("order that raises the speed"), "line", True),
    Item("raised_speed.straight_kmh", Text("raised speed on the straight, km/h"), "whole", True),
    Item("raised_speed.diverging_kmh", Text("raised speed when diverging, km/h"), "whole", True),
    Item("rulebook", Text("rule book of the main-line signals"), "choice", True, RULEBOOK_NAMES),
    Item("block", Text("block system of the main line"), "choice", True, words.BLOCK_NAMES),
    Item("braking_distance_m", Text("braking distance, m"), "number", True),
    Item("safety_measures", Text("further safety measures"), "prose", True),
    Item("deadlines_s.repeat", Text("time for the repeat, s"), "number", True),
    Item("deadlines_s.confirm", Text("time for the confirmation, s"), "number", True),
    Item("deadlines_s.report", Text("time for the report, s"), "number", True),
    Item("credit", Text("source of the data"), "line"),
)

_POSITIONS = {name: words.POSITION_NAMES[name] for name in ("plus", "minus")}
_CONTACT_RAIL = {"fitted": Text("fitted"), "none": Text("not fitted")}
_LISTS = (
    ElementList(
        "posts",
        "post",
        Text("posts"),
        act.Post,
        (
            _ID,
            Item("name", Text("name of the post"), "line"),
            Item("kind", Text("kind of post"), "choice", True, words.POST_KIND_NAMES),
        ),
        lambda name: Text("post {name}", name=name),
    ),
    ElementList(
        "tracks",
        "track",
        Text("tracks"),
        act.Track,
        (
            _ID,
            Item("kind", Text("purpose of the track"), "choice", True, words.TRACK_KIND_NAMES),
            Item("length_m", Text("useful length, m"), "number", True),
            Item("a", words.END_NAMES["a"], "port", True),
            Item("b", words.END_NAMES["b"], "port", True),
            Item("link", Text("link between points"), "flag", True),
            Item("max_kmh", Text("speed limit, km/h"), "whole", True),
            Item("gradient_permille", Text("rise from start to end, ‰"), "number", True),
            Item("securing_shoes", Text("securing norm, brake shoes"), "whole", True),
            Item("securing_note", Text("how stock is secured"), "line", True),
            Item("cable", Text("fed by trailing cable"), "flag", True),
            Item("no_stabling", Text("not for stabling overnight"), "flag"),
            Item("capacity_cars", Text("capacity, cars"), "whole"),
            Item("contact_rail", Text("contact rail on the track"), "choice", True, _CONTACT_RAIL),
            Item("extent", Text("where it runs"), "line"),
            _NOTE,
        ),
        lambda name: Text("track {name}", name=name),
    ),
    ElementList(
        "points",
        "point",
        Text("points"),
        act.Point,
        (
            _ID,
            Item("control", Text("how it is controlled"), "choice", True, words.CONTROL_NAMES),
            Item("post", Text("post that works it"), "reference", True, refers_to="posts"),
            Item("normal", Text("normal position"), "choice", True, _POSITIONS),
            Item("lock", Text("locking"), "choice", True, words.LOCK_NAMES),
            Item("key", Text("key of the padlock"), "reference", True, refers_to="keys"),
            Item("operators", Text("who works it without a post"), "choices", True, ROLE_TITLES),
            Item("paired_with", Text("paired with"), "reference", True, refers_to="points"),
            Item("indicator", Text("point indicator"), "choice", False, words.INDICATOR_NAMES),
            Item("turnout", Text("frog number"), "line", True),
            Item("procedure", Text("how it is worked"), "prose", True),
            Item("in_charge_of", Text("in the charge of"), "line"),
            Item("normal_leads_to", Text("normally leads"), "line"),
            _NOTE,
        ),
        lambda name: Text("point {name}", name=name),
    ),
    ElementList(
        "crossings",
        "crossing",
        Text("crossings"),
        act.Crossing,
        (_ID,),
        lambda name: Text("crossing {name}", name=name),
    ),
    ElementList(
        "signals",
        "signal",
        Text("signals"),
        act.Signal,
        (
            _ID,
            Item("track", Text("on track"), "reference", True, refers_to="tracks"),
            Item("end", Text("governs moves"), "choice", True, words.DIRECTION_NAMES),
            # The format allows any kind; these are the ones that have a name in both languages.
            Item("kind", Text("kind of signal"), "choice", True, words.SIGNAL_KIND_NAMES),
            Item("calling_on", Text("calling-on signal"), "flag", True),
            Item("guards_exit", Text("guards the exit to the line"), "flag", True),
            Item("mainline", Text("main-line aspects"), "flag", True),
            Item("route_indicator", Text("route indicator"), "flag", True),
            Item("facing", Text("direction of travel"), "line"),
            _NOTE,
        ),
        lambda name: Text("signal {name}", name=name),
    ),
    ElementList(
        "sections",
        "section",
        Text("track circuits"),
        act.TrackCircuit,
        (
            _ID,
            Item("tracks", Text("its tracks"), "references", True, refers_to="tracks"),
            Item("points", Text("its points"), "references", True, refers_to="points"),
            Item("crossings", Text("its crossings"), "references", True, refers_to="crossings"),
        ),
        lambda name: Text("section {name}", name=name),
    ),
    ElementList(
        "power_sections",
        "power_section",
        Text("contact rail sections"),
        act.PowerSection,
        (
            _ID,
            Item("tracks", Text("tracks that it feeds"), "references", True, refers_to="tracks"),
            Item("operators", Text("who switches it"), "choices", True, ROLE_TITLES),
            Item("switch", Text("disconnector, and where it is"), "line", True),
        ),
        lambda name: Text("power section {name}", name=name),
    ),
    ElementList(
        "facilities",
        "facility",
        Text("washers and pits"),
        act.Facility,
        (
            _ID,
            Item("job", Text("job done there"), "line"),
            Item("tracks", Text("its tracks"), "references", refers_to="tracks"),
            Item("at_once", Text("trains at a time"), "whole"),
        ),
        lambda name: Text("facility {name}", name=name),
    ),
    ElementList(
        "keys",
        "key",
        Text("keys"),
        act.Key,
        (
            _ID,
            _KEPT_AT,
            Item("issue_procedure", Text("how it is issued"), "prose", True),
        ),
        lambda name: Text("key {name}", name=name),
    ),
    ElementList(
        "shunting_limits",
        "shunting_limit",
        Text("limits of shunting routes"),
        act.ShuntingLimit,
        (
            _ID,
            Item("limits", Text("its limits"), "prose", True),
            Item("tracks", Text("its tracks"), "references", True, refers_to="tracks"),
        ),
        lambda name: Text("shunting area {name}", name=name),
    ),
    ElementList(
        "equipment",
        "equipment",
        Text("crank handles, brake shoes and signalling kit"),
        act.Equipment,
        (
            _ID,
            Item("kind", Text("kind of item"), "choice", True, words.EQUIPMENT_KIND_NAMES),
            _KEPT_AT,
        ),
        lambda name: Text("item {name}", name=name),
    ),
    ElementList(
        "responsible",
        "responsible",
        Text("responsible staff"),
        act.Responsible,
        (
            _ID,
            Item("duty", Text("responsible for"), "line"),
            Item("name", Text("position and name"), "line"),
            Item("contact", Text("how to reach them"), "line"),
        ),
        lambda name: Text("responsible worker {name}", name=name),
    ),
    ElementList(
        "appendices",
        "appendix",
        Text("appendices"),
        act.Appendix,
        (
            _ID,
            Item("title", Text("title of the appendix"), "line"),
            Item("file_name", Text("name of the file"), "line"),
            Item("sha256", Text("fingerprint of the file"), "line"),
        ),
        lambda name: Text("appendix {name}", name=name),
    ),
)
LISTS = {part.name: part for part in _LISTS}
KINDS = {part.kind: part for part in _LISTS}


def value_of(part: object, item: Item) -> Any:
    """A field of the parsed act or of one of its elements; None where an object on the way is absent."""
    for step in item.name.split("."):
        part = getattr(part, step, None)
    return part


def in_words(item: Item, value: Any) -> Text:
    """Empty for a field that is not given."""
    if value is None:
        return Joined(())
    if item.form == "flag":
        return Text("yes") if value else Text("no")
    if item.form == "port":
        return port_in_words(act.Port.read(value))
    values = value if isinstance(value, list) else [value]
    return Joined((item.choices or {}).get(one, one) for one in values)


def port_in_words(port: act.Port) -> Text:
    if not port.id:
        return Text("Buffer stop") if port.kind == "buffer" else Text("Station boundary")
    name = words.element_name(port.kind, port.id)
    return Joined((name, words.LEG_NAMES.get(port.leg, port.leg))) if port.leg else name


def empty_act(name: str, language: str) -> dict[str, Any]:
    post = {"id": "1", "name": Text("Interlocking post").say(language), "kind": "interlocking"}
    return {"format": 1, "name": name, "als": False, "posts": [post], "shunting_post": "1", "tracks": [], "points": []}
