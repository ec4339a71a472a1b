"""The forms that join up a layout: the lists' questions, two ends, and the lengths that nobody entered."""

from typing import Any

from operations.editor.editing.joining import dead_ends, end_key, usual_kind
from operations.editor.editing.questions import Question, disagreements, questions_of
from operations.editor.fields import form_of
from operations.editor.place import Place
from operations.editor.recipes import BETWEEN, REQUIRED
from operations.plan.drawing.figures import BLADE
from operations.plan.svg import drawing_of
from operations.rules.act.directions import extent, track_end
from operations.rules.act.guesses import made_up_lengths
from operations.rules.act.layout import Layout
from operations.rules.act.parts import Item, port_in_words
from operations.rules.act.unjoined import free_legs
from operations.rules.names import name_key, natural_order
from operations.rules.text import Joined, Text
from operations.rules.words import element_name

MOST_LENGTHS = 200
_SIGNS = {"plus": "+", "minus": "\N{MINUS SIGN}"}


def has_questions(layout: Layout) -> bool:
    return any(questions_of(layout))


def next_place(layout: Layout) -> Place:
    """Where the work of joining goes on."""
    return Place("questions" if has_questions(layout) else "join" if free_legs(layout) else "")


def question_item(question: Question) -> Item:
    return Item(
        question.key, question.text, "reference", choices={key: one[0] for key, one in question.answers.items()}
    )


def questions_panel(layout: Layout, language: str) -> dict[str, Any]:
    questions = list(questions_of(layout))
    form = form_of(
        "answer", map(question_item, questions), {one.key: one.proposed for one in questions}, layout, language
    )
    return {
        "panel": "questions",
        "form": form,
        "any_proposed": any(one.proposed for one in questions),
        "disagreements": list(disagreements(layout))[:MOST_LENGTHS],
    }


def end_items(layout: Layout) -> tuple[Item, Item]:
    ends = {str(leg): port_in_words(leg) for leg in free_legs(layout)}
    ends |= {
        end_key(end): track_end(layout, end)
        for end in sorted(dead_ends(layout), key=lambda end: natural_order(end.track))
    }
    endings = {"buffer": Text("Nothing: it ends at a buffer stop"), "boundary": Text("Station boundary")}
    return (
        Item("one", Text("this end"), "reference", choices=ends),
        Item("other", Text("meets"), "reference", choices=endings | ends),
    )


def join_panel(layout: Layout, language: str) -> dict[str, Any]:
    one, other = end_items(layout)
    nodes, rings = drawing_of(layout).nodes, []
    for key, words in (one.choices or {}).items():
        owner, _, leg = key.rpartition(":")
        if node := nodes.get(key):
            x, y = node.at
        elif (node := nodes.get(owner)) and leg in node.legs:
            x, y = node.at.x + node.legs[leg].x * BLADE, node.at.y + node.legs[leg].y * BLADE
        else:
            continue
        # A free leg is not drawn all the way, so a line shows whose ring it is.
        home = nodes.get(owner, node).at
        rings.append((key, words, _SIGNS.get(leg, ""), f"{x} {y}", f"{home.x - x} {home.y - y}"))
    return {
        "panel": "join",
        "form": form_of("join", (one, other, *BETWEEN), {"kind": usual_kind(layout)}, layout, language, REQUIRED),
        "rings": rings,
        "free_legs": len(free_legs(layout)),
    }


def length_items(layout: Layout) -> dict[str, Item]:
    """By track."""
    names = sorted(
        made_up_lengths(layout.act) & set(layout.tracks),
        key=lambda name: (layout.tracks[name].link, natural_order(name)),
    )
    return {
        name: Item(f"length-{name_key(name)}", Joined((element_name("track", name), extent(layout, name))), "number")
        for name in names[:MOST_LENGTHS]
    }


def lengths_panel(layout: Layout, language: str) -> dict[str, Any]:
    return {"panel": "lengths", "form": form_of("lengths", length_items(layout).values(), {}, layout, language)}
