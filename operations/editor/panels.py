"""What stands beside the plan at each place in the editor."""

from collections import Counter
from dataclasses import asdict, replace
from typing import Any, cast

from operations.acts.attachments import MAX_BYTES, MAX_MEGABYTES
from operations.editor import joins
from operations.editor.editing.builders import Wishes
from operations.editor.editing.content import free_numbers
from operations.editor.editing.questions import disagreements
from operations.editor.fields import Control, form_of
from operations.editor.place import LIST_OF_KIND, Place
from operations.editor.recipes import KEY_OF_POINT, LENGTHS, RECIPES, REQUIRED, SPLIT
from operations.plan.svg import drawing_of
from operations.rules.act import LEGS, Guess, Port, PortKind
from operations.rules.act.directions import towards
from operations.rules.act.findings import Finding
from operations.rules.act.guesses import DIRECTION, MADE_UP_LENGTH, guess_message, made_up_lengths, standing_guesses
from operations.rules.act.layout import ENDS, Layout, TrackEnd
from operations.rules.act.parts import LISTS, value_of
from operations.rules.act.statements import Statements
from operations.rules.act.unjoined import UNJOINED, folded, loose_tracks
from operations.rules.names import natural_order, same_name
from operations.rules.text import Joined, Text
from operations.rules.words import END_NAMES, LEG_NAMES, element_name

Context = dict[str, Any]
MOST_LISTED = 200
_JOINING = {"questions": joins.questions_panel, "join": joins.join_panel, "lengths": joins.lengths_panel}


def place_of(layout: Layout, finding: Finding) -> Place:
    if finding.rule == UNJOINED:
        return Place("questions" if joins.has_questions(layout) else "join")
    if finding.element_kind == "joint" and (ends := layout.attached.get(Port("joint", finding.element or ""))):
        return Place("", "tracks", ends[0].track)
    if finding.element and finding.element_kind in LIST_OF_KIND and finding.field != "shunting_post":
        return Place("", LIST_OF_KIND[finding.element_kind], finding.element)
    if finding.is_omission and (part := LIST_OF_KIND.get(finding.element_kind)):
        return Place(part=part, field=finding.field) if finding.field else Place("new", part)
    if finding.field == "equipment":
        return Place(part="equipment")
    return Place("track" if finding.field == "tracks" else "general")


def panel_of(place: Place, layout: Layout, findings: list[Finding], language: str) -> Context:
    findings = [finding for finding in findings if finding.rule != "guess"]
    if place.view in RECIPES:
        return _builder(place, layout, language)
    if place.view == "drawing":
        return _drawing(layout)
    if place.view in _JOINING:
        return _JOINING[place.view](layout, language)
    if place.name or place.view in ("new", "general"):
        return _element(place, layout, [one for one in findings if place_of(layout, one) == place], language)
    if place.part:
        return _list(place, layout, findings, language)
    findings = folded(layout, findings)
    faults = [finding for finding in findings if not finding.is_omission and finding.rule != UNJOINED]
    # These have forms of their own, where they are answered and not waved through.
    kinds = Counter(guess.what for guess in layout.act.guesses if guess.what not in (MADE_UP_LENGTH, DIRECTION))
    return {
        "panel": "overview",
        "unjoined": next((finding for finding in findings if finding.rule == UNJOINED), None),
        "unmeasured": len(made_up_lengths(layout.act)),
        "disagreements": list(disagreements(layout))[:MOST_LISTED],
        "listed": [(finding, place_of(layout, finding).url) for finding in faults[:MOST_LISTED]],
        "unlisted": max(0, len(faults) - MOST_LISTED),
        "omissions": [(finding, place_of(layout, finding).url) for finding in findings if finding.is_omission],
        "guess_kinds": [
            (what, count, _guesses([one for one in layout.act.guesses if one.what == what][:MOST_LISTED]))
            for what, count in kinds.most_common(20)
        ],
    }


def _guesses(guesses: list[Guess]) -> list[Context]:
    return [
        {
            "key": f"{guess.about}:{guess.element or ''}:{guess.what}",
            "message": guess_message(guess),
            "url": guess.about in LIST_OF_KIND and Place("", LIST_OF_KIND[guess.about], guess.element or "").url,
        }
        for guess in guesses
    ]


def _builder(place: Place, layout: Layout, language: str) -> Context:
    recipe = RECIPES[place.view]
    values = asdict(Wishes(post=layout.shunting_post)) | dict.fromkeys(LENGTHS)
    joined = {port.id for port in layout.attached if port.kind == "point"}
    return {
        "panel": "builder",
        "recipe": recipe,
        "form": form_of("build", recipe.items, values, layout, language, (*REQUIRED, "branch")),
        "waiting_tracks": sorted(loose_tracks(layout), key=natural_order)[:MOST_LISTED],
        "waiting_points": sorted(set(layout.points) - joined, key=natural_order)[:MOST_LISTED],
    }


def _element(place: Place, layout: Layout, findings: list[Finding], language: str) -> Context:
    listed = LISTS.get(place.part)
    elements = getattr(layout.act, place.part) if listed else []
    alike = sorted((one for one in elements if same_name(one.id, place.name)), key=lambda one: one.id != place.name)
    element = layout.act if not listed else alike[0] if alike else None
    values = {item.name: value_of(element, item) for item in place.items}
    if place.view == "new":
        values |= {"id": next(free_numbers(one.id for one in elements)), "a": "buffer", "b": "buffer"}
    items = place.items
    if place.part == "points":
        after_key = [item.name for item in items].index("key") + 1
        items[after_key:after_key] = KEY_OF_POINT
        values["key_kept_at"] = key.kept_at if (key := layout.keys.find(values["key"])) else None
    form = form_of("save", items, values, layout, language, place.required)
    for control in form.controls:
        control.findings = [finding for finding in findings if finding.field == control.item.name]
    kind, name = listed.kind if listed else "act", values.get("id")
    if kind == "signal" and (track := layout.tracks.spelling(values["track"])):
        ends = next(control for control in form.controls if control.item.name == "end")
        ends.options = [(None, [(end, towards(layout, TrackEnd(track, end))) for end in ENDS])]
    if kind == "power_section":
        _name_other_feeds(next(control for control in form.controls if control.item.name == "tracks"), layout, place)
    shown = {item.name for item in place.items}
    mine = [
        one for one in standing_guesses(layout.act) if one.about == kind and same_name(one.element or "", place.name)
    ]
    return {
        "panel": "element",
        "list": listed,
        "element": element,
        "kind": kind,
        "gone": bool(place.name) and element is None,
        "heading": element_name(kind, place.name),
        "form": form,
        "other_findings": [finding for finding in findings if finding.field not in shown],
        "guesses": _guesses(mine),
        "legs": [
            (
                LEG_NAMES.get(leg, leg),
                [end.track for end in layout.attached.get(Port(cast(PortKind, kind), name or "", leg), ())],
            )
            for leg in LEGS[kind]
        ]
        if element and (kind == "point" or kind == "crossing")
        else [],
        "split": form_of("split", SPLIT, {}, layout, language, REQUIRED) if element and kind == "track" else None,
        "max_bytes": MAX_BYTES,
        "megabytes": MAX_MEGABYTES,
    }


def _name_other_feeds(tracks: Control, layout: Layout, place: Place) -> None:
    def label(track: str) -> str:
        section = layout.fed_by.get(track)
        return track if section is None or same_name(section, place.name) else f"{track} ({section})"

    tracks.options = [(group, [(name, label(name)) for name, _ in options]) for group, options in tracks.options]


def _list(place: Place, layout: Layout, findings: list[Finding], language: str) -> Context:
    listed = LISTS[place.part]
    chosen = [item for item in place.shared_items if item.name == place.field]
    columns = chosen or place.listed_items[:3]
    faults = {one.element: one.severity for one in reversed(findings) if one.element_kind == listed.kind}
    elements = sorted(getattr(layout.act, place.part), key=lambda e: (getattr(e, "link", False), natural_order(e.id)))

    stated = Statements(layout.act, layout)

    def summary(element: object) -> str:
        said = (stated.of(element, item).say(language) for item in columns)
        return " · ".join(filter(None, said))[:120]

    return {
        "panel": "list",
        "list": listed,
        "rows": [(one.id, Place("", place.part, one.id).url, summary(one), faults.get(one.id)) for one in elements],
        "shared": [(item, replace(place, field=item.name).url) for item in place.shared_items],
        "form": form_of("set-many", chosen, {}, layout, language, place.required) if chosen else None,
    }


def _drawing(layout: Layout) -> Context:
    def named(key: str) -> Text:
        kind, name, *rest = key.split(":")
        if not rest:
            return element_name(kind, name)
        return Joined((element_name("track", name), END_NAMES.get(rest[0]) or Text("bend {n}", n=rest[0])))

    nodes = drawing_of(layout).nodes
    keys = sorted((key for key in nodes if ":" in key), key=natural_order)
    listed = [(key, named(key), *map(str, nodes[key].at)) for key in keys]
    return {"panel": "drawing", "nodes": listed, "is_kept": bool(layout.act.arrangement)}
