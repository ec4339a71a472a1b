"""The screens' side of each kind of order: a module named after the kind, which offers `SCREENS`."""

from importlib import import_module

from django.core.exceptions import ImproperlyConfigured

from operations.console.dictation.spelling import StationNames
from operations.console.kinds.screens import AnyScreens, Screens
from operations.console.phone.entries import Typed
from operations.rules.orders.kind import AnyKind
from operations.rules.orders.kinds import KINDS
from operations.rules.station.changes import Json
from operations.rules.station.state import Order


def load_screens(kind: AnyKind) -> AnyScreens:
    module = import_module(f"{__name__}.{kind.name}")
    screens = getattr(module, "SCREENS", None)
    if not isinstance(screens, Screens) or screens.rules is not kind:
        raise ImproperlyConfigured(f"{module.__name__} has no SCREENS for orders of the kind {kind.name!r}.")
    return screens


_SCREENS = {name: load_screens(kind) for name, kind in KINDS.items()}


def screens_of(order: Order) -> AnyScreens:
    return _SCREENS[order.kind]


def read_repeat(order: Order, typed: Typed) -> Json:
    return screens_of(order).read_phone_repeat(order, order.task, typed)


def read_line(kind: str, line: str, names: StationNames) -> dict[str, str]:
    return _SCREENS[kind].read_line(line, names)


def read_report(order: Order, typed: Typed) -> Json:
    return screens_of(order).read_phone_report(order, order.task, typed)
