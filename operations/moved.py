"""Import paths of earlier releases. Each still gives the very module that has taken its place.

Only other people's programs come this way: our own code uses the new paths, and a test holds it to that.
"""

import sys
from collections.abc import Sequence
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from importlib.util import find_spec
from types import ModuleType

_ROOT = "operations."

# Old to new, below `operations`. A package takes its modules with it, unless they have a line of their own.
# Where a module was split, the others that hold some of its names follow the one that takes its place.
MOVED = {
    "console.actions": "console.desk.actions",
    "console.actions.outcome": "console.outcome",
    "console.board": "console.desk.board",
    "console.cards": "console.desk.cards",
    "console.composer": "console.desk.composer",
    "console.elements": "console.desk.elements",
    "console.itinerary": "console.desk.itinerary",
    "console.itinerary_marks": "console.desk.itinerary_marks",
    "console.shoe_lists": "console.kinds.shoes",
    "console.stabling": "console.desk.stabling",
    "console.stream_access": "console.stream.access",
    "console.stream_hub": "console.stream.hub",
    "console.stream_news": "console.stream.news",
    "console.survey": "console.desk.survey",
    "console.track": "console.phone",
    "console.track_ends": "console.desk.track_ends",
    "rules.act_parts": "rules.act.parts",
    "rules.changes": "rules.station.changes",
    "rules.circuits": "rules.act.circuits",
    "rules.closures": "rules.checks.closures",
    "rules.comparison": "rules.act.comparison",
    "rules.comparison_prose": "rules.act.comparison_prose",
    "rules.desk": "rules.station.desk",
    "rules.drawing": "plan.drawing",
    "rules.drawing.ground": "plan.drawing.label_room",
    "rules.drawing.leans": "plan.drawing.slants",
    "rules.drawing.sets": "plan.drawing.orientations",
    "rules.driving_checks": "rules.checks.driving",
    "rules.duty.accounts": "rules.orders.endings",
    "rules.duty.arrivals": "rules.orders.arrivals",
    "rules.duty.crossed_reports": "rules.orders.reports rules.orders.shunt.reports",
    "rules.duty.deadlines": "rules.orders.deadlines",
    "rules.duty.issuing": "rules.orders.issuing",
    "rules.duty.late_orders": "rules.orders.late_orders",
    "rules.duty.move_reports": "rules.orders.shunt.reports",
    "rules.duty.points_reports": "rules.orders.points",
    "rules.duty.reports": "rules.orders.reports",
    "rules.duty.shoes_reports": "rules.orders.shoes",
    "rules.duty.steps": "rules.orders.steps",
    "rules.editing": "editor.editing",
    "rules.editing.merging": "acts.merging",
    "rules.findings": "rules.act.findings",
    "rules.fouling": "rules.station.fouling",
    "rules.guesses": "rules.act.guesses",
    "rules.handover": "rules.station.handover_sheet",
    "rules.interlocking": "training.interlocking",
    "rules.layout": "rules.act.layout",
    "rules.moves": "rules.checks.moves",
    "rules.path_checks": "rules.checks.path",
    "rules.paths": "rules.station.paths",
    "rules.planning": "planner",
    "rules.planning.going": "planner.costs",
    "rules.planning.hands": "planner.crew",
    "rules.planning.planner": "planner.moves",
    "rules.point_checks": "rules.checks.points",
    "rules.practice": "practice.questions",
    "rules.protection": "rules.station.protection",
    "rules.register": "rules.station.register",
    "rules.repeats": "rules.orders.repeats",
    "rules.requests": (
        "rules.station.requests rules.orders.points rules.orders.shunt rules.orders.shunt.reports rules.orders.shoes"
    ),
    "rules.securing": "rules.checks.securing",
    "rules.sentences": "rules.station.sentences rules.orders.points rules.orders.shunt rules.orders.shoes",
    "rules.shift_requests": "rules.duty.requests",
    "rules.shift_state": "rules.station.shift_state",
    "rules.shoe_checks": "rules.checks.shoes rules.orders.shoes",
    "rules.signalling": "signalling.rulebooks",
    "rules.signalling.aspect": "signalling.rulebooks.aspect rules.act.rulebooks",
    "rules.signalling.books": "rules.act.rulebooks",
    "rules.signalling.placing": "rules.act.signal_placing",
    "rules.speeds": "rules.checks.speeds",
    "rules.state": "rules.station.state",
}


def _heirs(name: str, table: dict[str, str]) -> list[str]:
    package = name = name.removeprefix(_ROOT)
    while package and package not in table:
        package = package.rpartition(".")[0]
    return [_ROOT + heir + name.removeprefix(package) for heir in table[package].split()] if package else []


def _as_asked_for(old: str) -> str:
    """`from old_package import module` asks for the module under the package's new name."""
    package, _, module = old.rpartition(".")
    heirs = _heirs(package, MOVED)
    return f"{heirs[0].removeprefix(_ROOT)}.{module}" if heirs else old


_OLD_PATHS = MOVED | {asked: new for old, new in MOVED.items() if (asked := _as_asked_for(old)) != new.split()[0]}


def heirs_of(name: str) -> list[str]:
    """The modules that now hold what an old path offered. Empty for a path that has not moved."""
    return _heirs(name, _OLD_PATHS) if name.startswith(_ROOT) else []


class OldPaths(MetaPathFinder, Loader):
    def find_spec(self, name: str, path: Sequence[str] | None, target: ModuleType | None = None) -> ModuleSpec | None:
        heirs = heirs_of(name)
        return ModuleSpec(name, self) if heirs and find_spec(heirs[0]) else None

    def exec_module(self, module: ModuleType) -> None:
        heir, *others = map(import_module, heirs_of(module.__name__))
        for other in others:
            for name, thing in vars(other).items():
                if not name.startswith("_"):
                    vars(heir).setdefault(name, thing)
        # The importer hands out whatever it finds here afterwards.
        sys.modules[module.__name__] = heir
