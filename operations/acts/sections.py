"""What an act says outside its tables, in the active language, for the page and for print."""

from typing import NamedTuple

from django.utils.translation import gettext

from operations.acts.table import say, titled
from operations.rules.act.layout import Layout
from operations.rules.act.parts import GENERAL, Item, in_words, value_of

# By the field's first name. A field that is not here goes under "general", so a new one is never left out.
_PLACES = {
    "shunting_post": "shunting",
    "shunting_duties": "shunting",
    "leaders": "shunting",
    "leader_notice": "shunting",
    "exit_procedure": "exit",
    "raised_speed": "raised_speed",
    "rulebook": "main_line",
    "block": "main_line",
    "braking_distance_m": "main_line",
    "safety_measures": "safety",
    "deadlines_s": "deadlines",
}


class Clause(NamedTuple):
    """`label` is empty where the section's title says it all. Prose keeps its line breaks."""

    field: str
    label: str
    text: str
    is_prose: bool


class Section(NamedTuple):
    id: str
    title: str
    clauses: list[Clause]


def sections_of(layout: Layout) -> list[Section]:
    titles = {
        "shunting": gettext("Directing and leading shunting"),
        "exit": gettext("Shunting beyond the station's boundary"),
        "raised_speed": gettext("Raised speed"),
        "main_line": gettext("Signalling of the link to the main line"),
        "safety": gettext("Further safety measures"),
        "general": gettext("General provisions"),
        "deadlines": gettext("For reference: time limits for orders"),
    }
    clauses: dict[str, list[Clause]] = {place: [] for place in titles}
    for item in GENERAL:
        if item.name != "name" and (text := _text(layout, item)):
            place = _PLACES.get(item.name.partition(".")[0], "general")
            label = "" if place in ("exit", "safety") or item.name == "als" else titled(item.label)
            clauses[place].append(Clause(item.name, label, text, item.form == "prose"))
    return [Section(place, title, clauses[place]) for place, title in titles.items() if clauses[place]]


def _text(layout: Layout, item: Item) -> str:
    value = value_of(layout.act, item)
    if item.refers_to == "posts" and (post := layout.posts.find(value)):
        return post.name
    if item.name == "als":
        return gettext("The line is equipped with ALS.") if value else gettext("The line is not equipped with ALS.")
    if item.name == "exit_procedure" and not value:
        # Its absence is itself a rule: no exception may be made (17.21).
        return gettext("The act lays down no procedure.")
    return say(in_words(item, value))
