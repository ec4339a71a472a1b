"""Switching the contact rail, and what is seen of it."""

from django.http import QueryDict

from operations.console.clicks import Click
from operations.console.power_tasks import order_for
from operations.orders import services
from operations.rules.station.desk import named


def order_power(click: Click, form: QueryDict) -> None:
    section = named(click.layout.power_sections, form.get("section", ""), "section").id
    order = order_for(click.state, section, form.get("switching", ""), form.get("to"), form.get("channel"))
    services.issue_order.at(click.live, order)


def observe_power(click: Click, form: QueryDict) -> None:
    services.record_observation.at(click.live, {"power": {form.get("section", ""): form.get("rail")}})
