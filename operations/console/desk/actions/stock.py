"""Brake shoes, coupling and dividing."""

from django.http import QueryDict

from operations.console.clicks import Click
from operations.console.desk.stabling import collectors_said, row_as_shown
from operations.console.outcome import Changed, Outcome
from operations.console.scene import number_in
from operations.orders.services import issue_order
from operations.rules.station.state import Standing
from operations.rules.text import Text
from operations.shift import services


def order_shoes(click: Click, form: QueryDict) -> Outcome:
    if not (shoes := form.getlist("shoes")):
        return Outcome([Text("Tick the shoes that the order is about.")])
    order = {name: form.get(name) or None for name in ("to", "channel", "stock", "track", "left_as")}
    issue_order.at(click.live, {**order, "kind": "shoes", "action": form.get("work"), "shoes": shoes})
    return Outcome()


def couple(click: Click, form: QueryDict) -> Outcome:
    _, standing = _as_shown(click, form)
    name = form.get("number", "").strip()
    services.couple_stock.at(click.live, {"stock": [standing.stock, form.get("other")], "name": name})
    return Outcome(query=_picking("stock", name))


def divide(click: Click, form: QueryDict) -> Outcome:
    """In two. The dispatcher gives the first part's length, and the second is what is left."""
    track, whole = _as_shown(click, form)
    first = number_in(form.get("length_m", ""))
    if isinstance(first, str) or not 0 < first < whole.length_m:
        return Outcome(
            [Text("The first part must be longer than 0 and shorter than {length} m.", length=whole.length_m)]
        )
    under = click.state.shoes_under(whole.stock, track)
    parts = [
        {
            "stock": form.get(f"number.{part}", "").strip(),
            "length_m": length,
            "secured": form.get(f"secured.{part}"),
            "tail_on": form.get(f"tail_on.{part}") or None,
            "attended_by": form.get(f"attended_by.{part}") or None,
            "shoes": [shoe for shoe in under if form.get(f"shoe.{shoe}") == str(part)],
            **collectors_said(form.get(f"collectors.{part}"), whole),
        }
        for part, length in enumerate((first, number_in(f"{whole.length_m - first:.3f}")))
    ]
    services.divide_stock.at(click.live, {"stock": whole.stock, "parts": parts})
    return Outcome(query=_picking("show", f"track:{track}"))


def _as_shown(click: Click, form: QueryDict) -> tuple[str, Standing]:
    found = click.state.locate(form.get("stock", ""))
    if found is None or row_as_shown(click, found[0]) != form.get("was"):
        raise Changed(Text("Nothing was recorded: the record has changed since it was shown. Look at it again."))
    return found


def _picking(pick: str, value: str) -> QueryDict:
    query = QueryDict(mutable=True)
    query[pick] = value
    return query
