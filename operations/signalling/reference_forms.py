"""The questions that the reference answers."""

from collections.abc import Mapping
from typing import ClassVar, get_args

from django import forms
from django.utils.functional import lazy
from django.utils.translation import get_language

from operations.rules.act.rulebooks import Rulebook, Turnout
from operations.rules.text import Text
from operations.signalling.rulebooks.appearance import Glow
from operations.signalling.rulebooks.aspect import SIGNAL_NAMES, Aspect
from operations.signalling.rulebooks.aspects import aspect_for
from operations.signalling.rulebooks.catalogue.lights import glow_of

LONGEST_QUERY = 200

CAB_SHOWS = {"green": Text("green light"), "yellow": Text("yellow light"), "yellow_red": Text("yellow with red")}
LAMPS = {
    "": Text("not lit"),
    "green": CAB_SHOWS["green"],
    "green_flashing": Text("flashing green"),
    "yellow": CAB_SHOWS["yellow"],
    "yellow_flashing": Text("flashing yellow"),
    "red": Text("red light"),
    "white": Text("white light"),
    "white_flashing": Text("flashing white"),
    "blue": Text("blue light"),
}
SHOWS = {
    "proceed": Text("is open in the ordinary way"),
    "stop": Text("forbids movement"),
    "calling_on": Text("calls the train on"),
    "shunt": Text("allows shunting"),
    "part_occupied": Text("admits to a partly occupied track"),
    "short_block": Text("guards a short block section"),
    "legacy": Text("is not yet rebuilt"),
    "climb": Text("stands on a long climb"),
    "track_clear": Text("allows shunting onto a clear track"),
    "beyond_limit": Text("allows shunting past the station limit"),
    "helper": Text("admits a banking engine or works train"),
    "stop_red": Text("forbids with red"),
    "stop_blue": Text("forbids with blue"),
    "medium": Text("allows humping at medium speed"),
    "slow": Text("allows humping at reduced speed"),
    "back": Text("orders wagons back"),
    "back_red": Text("orders wagons back, with red"),
    "works_open": Text("repeats an open works signal"),
    "derailment": Text("reports a derailment"),
    "no_code": Text("receives no code from the track"),
}
NEXTS = {
    "clear": Text("open, line speed"),
    "caution": Text("open, the one after it at stop"),
    **{f"limit_{kmh}": Text("open, up to {kmh} km/h", kmh=kmh) for kmh in (120, 80, 60)},
    "reduced": Text("open, reduced speed"),
    "stop": Text("closed to trains"),
}
BLOCKS = {
    "three_aspect": Text("automatic, three aspects"),
    "four_aspect": Text("automatic, four aspects"),
    "semi_automatic": Text("semi-automatic"),
    "cab_only": Text("cab signals alone"),
}
LINES = {
    "right": Text("on the right line"),
    "wrong": Text("on the wrong line, by cab signals"),
    "wrong_signalled": Text("on the wrong line, by lineside signals"),
    "branch": Text("to a branch with a block system"),
    "branch_unblocked": Text("to a branch with no block system"),
}
ROUTES = {"straight": Text("straight on"), "diverging": Text("diverging over points")}
TRACKS = {"public": Text("public track"), "non_public": Text("non-public track")}


def _choice(
    label: Text, options: Mapping[str, Text] | Mapping[str, str], *, required: bool = True
) -> forms.ChoiceField:
    def spoken() -> list[tuple[str, str]]:
        return [(value, name if isinstance(name, str) else _say(name)) for value, name in options.items()]

    return forms.ChoiceField(label=_say_later(label), label_suffix="", choices=spoken, required=required)


def _say(text: Text) -> str:
    return text.say(get_language())


_say_later = lazy(_say, str)


class WordsForm(forms.Form):
    q = forms.CharField(
        label=_say_later(Text("What you see or hear, a meaning, or a clause number")),
        label_suffix="",
        required=False,
        max_length=LONGEST_QUERY,
        widget=forms.SearchInput({"placeholder": _say_later(Text("two yellows, the upper flashing"))}),
    )


class LampsForm(forms.Form):
    first = _choice(Text("Top or only lamp"), LAMPS, required=False)
    second = _choice(Text("Second lamp"), LAMPS, required=False)
    third = _choice(Text("Third lamp"), LAMPS, required=False)
    bars = _choice(Text("Green bars"), {count: count for count in "012"}, required=False)

    def lamps(self) -> list[Glow]:
        return [glow_of(light) for name in ("first", "second", "third") if (light := self.cleaned_data[name])]


class FinderForm(forms.Form):
    USUAL: ClassVar = {
        "signal": "entry",
        "show": "proceed",
        "route": "straight",
        "turnout": "1/11",
        "next": "clear",
        "block": "three_aspect",
        "line": "right",
        "track": "public",
    }

    signal = _choice(Text("Which signal"), {str(kind): name for kind, name in SIGNAL_NAMES.items()})
    show = _choice(Text("What it does"), SHOWS)
    route = _choice(Text("The route runs"), ROUTES)
    turnout = _choice(Text("Frog number, if diverging"), {frog: frog for frog in get_args(Turnout)})
    next = _choice(Text("The signal ahead"), NEXTS)
    block = _choice(Text("Block system on the line"), BLOCKS)
    line = _choice(Text("The train runs"), LINES)
    track = _choice(Text("Kind of railway"), TRACKS)

    def aspect(self, book: Rulebook) -> Aspect:
        return aspect_for(book, **self.cleaned_data)
