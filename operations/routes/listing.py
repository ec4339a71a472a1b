"""Routes as numbered rows of text: for the page, for paper, and for a workbook that imports back unchanged."""

import re
from collections.abc import Collection, Iterable
from itertools import groupby

from django.utils.translation import gettext, pgettext

from operations.rules.act import Position
from operations.rules.routes.checking import SIGNS
from operations.rules.routes.table import Route
from operations.web.spreadsheets import Column, Sheet, write_workbook


def route_columns() -> list[Column]:
    return [
        Column("№", 6),
        Column(pgettext("route table", "Route"), 18),
        Column(pgettext("route table", "Kind"), 16),
        Column(pgettext("route table", "Start"), 10),
        Column(pgettext("route table", "End"), 10),
        Column(pgettext("route table", "Points"), 36),
        Column(pgettext("route table", "Flank signals"), 18),
        Column(pgettext("route table", "Sections"), 28),
        Column(pgettext("route table", "Conflicting routes"), 36),
    ]


def route_rows(routes: Collection[Route]) -> list[list[str]]:
    numbers = {route.id: number for number, route in enumerate(routes, 1)}
    kinds = {"train": pgettext("route table", "train"), "shunting": pgettext("route table", "shunting")}
    variant = pgettext("route table", "variant")
    return [
        [
            str(numbers[route.id]),
            route.id,
            f"{kinds[route.kind]}, {variant}" if route.variant else kinds[route.kind],
            route.from_signal,
            route.to_signal or f"[{route.to_track}]",
            points_text(route),
            _separator(route.flank_signals).join(route.flank_signals),
            ", ".join(route.sections),
            _ranges(numbers[other] for other in route.conflicts),
        ]
        for route in routes
    ]


def points_text(route: Route) -> str:
    def signed(points: dict[str, Position]) -> list[str]:
        return [SIGNS[lie] + point for point, lie in points.items()]

    flank = [f"({one})" for one in signed(route.flank)]
    return _separator([*route.path.points, *route.flank]).join([*signed(route.path.points), *flank])


def routes_workbook(routes: Collection[Route]) -> bytes:
    return write_workbook([Sheet(gettext("Table of routes"), route_columns(), route_rows(routes))])


def _separator(names: Iterable[str]) -> str:
    return "\n" if any(re.search("[,;]", name) for name in names) else ", "


def _ranges(numbers: Iterable[int]) -> str:
    parts: list[str] = []
    for _, pairs in groupby(enumerate(sorted(numbers)), lambda pair: pair[1] - pair[0]):
        run = [str(number) for _, number in pairs]
        parts += [f"{run[0]}–{run[-1]}"] if len(run) > 2 else run
    return ", ".join(parts)
