"""A station's row in the overview: each figure, with the page on which it is dealt with."""

from dataclasses import dataclass

from django.urls import reverse
from django.utils.translation import pgettext

from operations.overview.standing import StationStanding


@dataclass(frozen=True, slots=True)
class Figure:
    """`remark` names the worst part of `count`."""

    heading: str
    count: int
    url: str
    tone: str = ""
    remark: str = ""


def figures_of(one: StationStanding) -> list[Figure]:
    pages = ("console", "register", "sites", "defects")
    console, register, sites, defects = (reverse(page, args=[one.code]) for page in pages)
    unprotected = _remark(pgettext("overview", "not protected: {n}"), one.sites_unprotected)
    out_of_use = _remark(pgettext("overview", "out of use: {n}"), one.defects_out_of_use)
    return [
        Figure(pgettext("overview", "Alarms"), one.alarms, console, "danger"),
        Figure(pgettext("overview", "Overdue orders"), one.overdue_orders, console, "danger"),
        Figure(pgettext("overview", "Points off normal"), one.points_off_normal, console),
        Figure(pgettext("overview", "Keys out"), one.keys_out, register),
        Figure(pgettext("overview", "Kit out"), one.kit_out, register),
        Figure(pgettext("overview", "Kit expired"), one.kit_expired, register, "warn"),
        Figure(pgettext("overview", "Keys and kit lost"), one.kit_lost, register, "warn"),
        Figure(pgettext("overview", "Work sites"), one.sites, sites, "danger" if unprotected else "", unprotected),
        Figure(pgettext("overview", "Defects"), one.defects, defects, "warn", out_of_use),
    ]


def _remark(words: str, count: int) -> str:
    return words.format(n=count) if count else ""
