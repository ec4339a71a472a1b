"""Most of a plan is as it was a moment ago, so a quiet element's markup is kept."""

from collections.abc import Callable, Iterable
from weakref import WeakKeyDictionary

from django.utils.translation import get_language

from operations.plan.conditions import red_signal_at
from operations.plan.sheet import Sheet
from operations.rules.act.layout import Layout

Name = tuple[str, str]
# An element's last drawing: what it was drawn from, and what it added to each layer.
Kept = dict[Name, tuple[object, list[list[str]]]]

_kept: WeakKeyDictionary[Layout, dict[tuple[object, ...], Kept]] = WeakKeyDictionary()


class Quiet:
    """Whatever is held, marked, fouled, under a condition or placed around others is drawn afresh."""

    def __init__(self, sheet: Sheet, *, keep: bool) -> None:
        self._sheet = sheet
        self._layers = sheet.halos, sheet.rails, sheet.elements, sheet.notes
        self._busy = {*sheet.holds, *sheet.marks, *(name for name, found in sheet.conditions.items() if found)}
        self._busy |= {*map(red_signal_at, sheet.red_signals), *sheet.extents.under, *sheet.extents.fouled}
        manner = get_language(), sheet.interactive, sheet.state is None
        self._kept = _kept.setdefault(sheet.layout, {}).setdefault(manner, {}) if keep else {}

    def draw(
        self, name: Name, facts: object, draw: Callable[..., None], *arguments: object, shows: Iterable[Name] = ()
    ) -> None:
        """`facts` are all that `draw` reads of the state; `shows` are the other elements that it draws."""
        sheet = self._sheet
        if name in self._busy or not self._busy.isdisjoint(shows):
            draw(sheet, *arguments)
        elif (kept := self._kept.get(name)) and kept[0] == facts:
            for layer, parts in zip(self._layers, kept[1], strict=True):
                layer += parts
        else:
            sizes, placed = [len(layer) for layer in self._layers], sheet.placed
            draw(sheet, *arguments)
            if sheet.placed == placed:
                self._kept[name] = facts, [layer[size:] for layer, size in zip(self._layers, sizes, strict=True)]
