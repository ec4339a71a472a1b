"""The controls of the element that has been picked on the plan."""

from typing import Any

from operations.plan.wording import signal as signal_words
from operations.rules.act import End
from operations.rules.act.layout import TrackEnd
from operations.rules.act.parts import port_in_words
from operations.rules.routes.table import Route
from operations.rules.text import Text
from operations.training.aspects import ASPECTS, showing_words
from operations.training.lights import Lights
from operations.training.mimic import BAND_WORDS, bands, point_words
from operations.training.run import Run

FAULTS = {
    "no_detection": Text("Loss of detection"),
    "jam": Text("Jammed blades"),
    "false_occupancy": Text("False occupancy"),
    "shunt_loss": Text("Loss of shunt"),
    "lamp": Text("Failed lamp"),
}
USUAL_LENGTH_M = 60
_ENDS: tuple[End, End] = ("a", "b")


def end_of(route: Route) -> tuple[str, str]:
    return ("signal", route.to_signal) if route.to_signal else ("track", route.to_track)


def picked(run: Run, lights: Lights, pick: str, route_kind: str) -> dict[str, Any] | None:
    kind, _, name = pick.partition(":")
    layout = run.layout
    faults: list[tuple[str, str]] = []
    if kind == "signal" and name in lights.aspects:
        facts = _signal(run, name, route_kind) | {"words": [ASPECTS[lights.aspects[name]]]}
        if showing := lights.mainline.get(name):
            facts |= {"words": [], "showing": showing, "seen": showing_words(showing)}
        facts["words"] += signal_words(layout.signals[name])[1:]
        faults.append(("lamp", name))
    elif kind == "point" and name in lights.points:
        facts = {"words": point_words(lights.points[name]), "point": lights.points[name]}
        faults += [("no_detection", name), ("jam", name)]
    elif kind == "track" and name in run.plant.section_of_track:
        facts = _track(run, name)
    elif kind == "crossing" and layout.crossings.spelling(name) == name:
        facts = {}
    elif kind == "stock" and name in run.state.stock:
        return {"kind": kind, "name": name}
    else:
        return None
    if light := lights.section_of(kind, name):
        facts |= {"section": light, "section_words": [BAND_WORDS[band] for band in bands(light)]}
        faults += [(fault, light.section.id) for fault in ("false_occupancy", "shunt_loss") if light.section.detected]
    offered = [(fault, element, FAULTS[fault], f"{fault}:{element}" in run.state.faults) for fault, element in faults]
    return facts | {"kind": kind, "name": name, "faults": offered}


def _signal(run: Run, name: str, route_kind: str) -> dict[str, Any]:
    routes = run.plant.routes_from.get(name, ())
    standing = run.simulator.route_from(name)
    kinds = sorted({route.kind for route in routes}, reverse=True)
    chosen = route_kind if route_kind in kinds else next(iter(kinds), "")
    ends = {end_of(route): route.to_track for route in routes if route.kind == chosen and not standing}
    return {
        "standing": standing,
        "may_reopen": bool(standing) and run.simulator.aspect(name) == "stop",
        "route_kinds": kinds,
        "route_kind": chosen,
        "ends": ends,
        "calling_on": run.layout.signals[name].calling_on,
        "is_calling_on": run.simulator.aspect(name) == "calling_on",
    }


def _track(run: Run, name: str) -> dict[str, Any]:
    layout = run.layout
    signals = {signal.end: signal.id for signal in layout.signals.values() if layout.tracks[signal.track].id == name}
    facings = [
        (
            end,
            Text("signal {name}", name=signals[end])
            if end in signals
            else port_in_words(layout.ports[TrackEnd(name, end)]),
        )
        for end in sorted(_ENDS, key=lambda end: end not in signals)
    ]
    return {
        "facings": facings,
        "length_m": max(1, min(USUAL_LENGTH_M, int(layout.tracks[name].length_m * 0.8))),
        "is_line": name in run.plant.lines,
        "direction": run.state.lines.get(name),
    }
