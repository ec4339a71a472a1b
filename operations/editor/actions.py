"""What each of the editor's forms does to a draft's content. Each says where to go next."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

from django.core.files.uploadedfile import UploadedFile
from django.http import Http404, QueryDict

from operations.acts.attachments import MAX_BYTES
from operations.editor import joins
from operations.editor.editing import builders, elements, joining, questions
from operations.editor.editing.content import Element, find, names_in
from operations.editor.fields import is_changed, read, several, with_typed_names
from operations.editor.place import Place
from operations.editor.recipes import BETWEEN, KEY_OF_POINT, LENGTHS, RECIPES, REQUIRED, SPLIT
from operations.rules.act import Act, Content, Mirrored
from operations.rules.act.layout import POSITIONS, Layout
from operations.rules.act.parts import LISTS, Item
from operations.rules.act.unjoined import free_legs, loose_tracks
from operations.rules.errors import Malformed
from operations.rules.shapes import LONGEST_TRACK_M, parse
from operations.rules.text import Text

_STEPS = {"left": (-1, 0), "right": (1, 0), "up": (0, -1), "down": (0, 1)}
_MIRRORINGS: dict[str, Mirrored] = {"left_right": "left_right", "top_bottom": "top_bottom"}
_DRAG = (Item("across", Text("Right"), "whole"), Item("down", Text("Down"), "whole"))


@dataclass(frozen=True, slots=True)
class Edit:
    content: Content
    place: Place
    sent: QueryDict
    file: "UploadedFile | None"
    store: Callable[[bytes], str]

    def element(self, part: str = "") -> Element:
        if not self.place.name or part not in ("", self.place.part):
            raise Http404
        return find(self.content, self.place.part, self.place.name)

    def layout(self) -> Layout:
        """Of the content as it is now."""
        return Layout(parse(Act, self.content))


def _save(edit: Edit) -> Place:
    place = edit.place
    lists = {
        item.name: names_in(edit.content, item.refers_to or "") for item in place.items if item.form == "references"
    }
    sent = with_typed_names(edit.sent, lists)
    items = [item for item in place.items if place.view == "new" or is_changed(item, sent)]
    values = read(items, sent, place.required)
    if not place.part:
        elements.set_fields(edit.content, values)
        return place
    if edit.file and place.part == "appendices":
        values |= {"sha256": edit.store(edit.file.read(MAX_BYTES + 1)), "file_name": (edit.file.name or "")[-200:]}
    if place.view == "new":
        given = {name: value for name, value in values.items() if not LISTS[place.part].is_unset_flag(name, value)}
        element = elements.add(edit.content, place.part, given)
    else:
        elements.change(edit.content, place.part, element := edit.element(), values)
    if place.part == "points" and any(
        (key := read([item for item in KEY_OF_POINT if is_changed(item, sent)], sent)).values()
    ):
        kept_at = read(KEY_OF_POINT, sent)["key_kept_at"]
        elements.keep_key(edit.content, element, key.get("new_key"), kept_at)
    return Place(view="new", part=place.part) if "another" in edit.sent else Place("", place.part, element["id"])


def _set_many(edit: Edit) -> Place:
    place = edit.place
    items = [item for item in place.shared_items if item.name == place.field]
    if not place.part or not items:
        raise Http404
    lists = {item.name: names_in(edit.content, item.refers_to or "") for item in items if item.form == "references"}
    sent = with_typed_names(edit.sent, lists | {"chosen": names_in(edit.content, place.part)})
    values = read(items, sent, place.required)
    if not (names := several(sent, "chosen")):
        raise Malformed({"": Text("Tick at least one row.")})
    for name in names:
        elements.change(edit.content, place.part, find(edit.content, place.part, name), values)
    return place


def _delete(edit: Edit) -> Place:
    elements.delete(edit.content, edit.place.part, edit.element())
    return Place(part=edit.place.part)


def _swap(edit: Edit) -> Place:
    elements.swap_legs(edit.content, edit.element("points"))
    return edit.place


def _split(edit: Edit) -> Place:
    values = read(SPLIT, edit.sent, REQUIRED)
    builders.split(edit.content, edit.element("tracks"), values["at_m"], values["rest"])
    return edit.place


def _given(values: dict[str, Any], lengths_m: Iterable[str] = LENGTHS) -> dict[str, Any]:
    values = {name: value for name, value in values.items() if value is not None}
    complaint = Text("Expected a length above 0 and up to {most} m.", most=LONGEST_TRACK_M)
    if faults := [name for name in lengths_m if name in values and not 0 < values[name] <= LONGEST_TRACK_M]:
        raise Malformed(dict.fromkeys(faults, complaint))
    return values


def _build(edit: Edit) -> Place:
    if (recipe := RECIPES.get(edit.place.view)) is None:
        raise Http404
    values = _given(read(recipe.items, edit.sent, REQUIRED))
    if values.get("branch", "minus") not in POSITIONS:
        raise Malformed({"branch": Text("Choose one of the answers.")})
    recipe.build(edit.content, builders.Wishes(**values, unmeasured=tuple(set(LENGTHS) - set(values))))
    return Place()


def _answer(edit: Edit) -> Place:
    layout = edit.layout()
    questions.answer(edit.content, layout, read(map(joins.question_item, questions.questions_of(layout)), edit.sent))
    return joins.next_place(edit.layout())


def _join(edit: Edit) -> Place:
    layout = edit.layout()
    values = _given(read((*joins.end_items(layout), *BETWEEN), edit.sent, REQUIRED))
    one, other = values.pop("one"), values.pop("other")
    ends = joining.as_listed(layout, one, other), joining.as_listed(layout, other, one)
    joining.join(edit.content, *ends, joining.Between(**values))
    layout = edit.layout()
    return edit.place if free_legs(layout) or loose_tracks(layout) else joins.next_place(layout)


def _enter_lengths(edit: Edit) -> Place:
    items = joins.length_items(edit.layout())
    values = _given(read(items.values(), edit.sent), [item.name for item in items.values()])
    for name, item in items.items():
        if item.name in values:
            elements.change(edit.content, "tracks", find(edit.content, "tracks", name), {"length_m": values[item.name]})
    return Place()


def _nudge(edit: Edit) -> Place:
    node, step = edit.sent.get("node", ""), edit.sent.get("step", "")
    if step == "reset-all":
        edit.content.get("drawing", {}).clear()
    elif step == "afresh":
        edit.content["arrangement"] = {}
    elif step in _MIRRORINGS:
        elements.mirror(edit.content, _MIRRORINGS[step])
    elif not node:
        raise Malformed({"": Text("Choose what to move.")})
    elif step == "reset":
        edit.content.get("drawing", {}).pop(node, None)
    else:
        across, down = _STEPS.get(step) or [value or 0 for value in read(_DRAG, edit.sent).values()]
        elements.nudge(edit.content, node, across, down)
    return Place("drawing", field=node)


def _confirm(edit: Edit) -> Place:
    about, name, what = [*edit.sent.get("guess", "").split(":", 2), "", ""][:3]
    elements.confirm_guesses(edit.content, what, about or None, name or None)
    return edit.place


ACTIONS: dict[str, Callable[[Edit], Place]] = {
    "save": _save,
    "set-many": _set_many,
    "delete": _delete,
    "swap": _swap,
    "split": _split,
    "build": _build,
    "answer": _answer,
    "join": _join,
    "lengths": _enter_lengths,
    "nudge": _nudge,
    "confirm": _confirm,
}
