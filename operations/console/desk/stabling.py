"""What a train's panel offers for standing stock: brake shoes, coupling and dividing."""

from operations.console.desk.tails import tails_from, tails_of
from operations.console.scene import Scene, digest
from operations.rules.checks.securing import numbers_its_shoes, securing_shortfall
from operations.rules.checks.shoes import SHOE_WORKERS
from operations.rules.checks.swept import names_of
from operations.rules.names import natural_order, same_name
from operations.rules.station.fouling import length_of, occupancy, others_on, parts_under
from operations.rules.station.joining import Place, line_under
from operations.rules.station.register import register_of
from operations.rules.station.state import Standing

Values = dict[str, object]

# The pick `via` of a train that has been sent up to another.
TO_COUPLE = "couple"


def shoes_offer(scene: Scene, stock: str) -> Values | None:
    layout, state = scene.layout, scene.state
    if not (scene.directs and numbers_its_shoes(layout) and (found := state.locate(stock))):
        return None
    track, standing = found
    under, shortfall = state.shoes_under(stock, track), securing_shortfall(layout, state, track, standing)
    return {
        "track": layout.tracks[track],
        "under": under,
        "free": _free_shoes(scene),
        "shortfall": shortfall,
        "wanted": bool(shortfall or (under and scene.query.get("to"))),
        "workers": scene.having(*SHOE_WORKERS),
    }


def forgotten_shoes(scene: Scene, track: str) -> Values | None:
    """Shoes whose train is no longer recorded here, and so has no panel to lift them from."""
    by_stock: dict[str, list[str]] = {}
    for shoe, laid in scene.state.shoes.items():
        if laid.track == track and not any(same_name(one.stock, laid.stock) for one in scene.state.standing(track)):
            by_stock.setdefault(laid.stock, []).append(shoe)
    return {"left": list(by_stock.items()), "workers": scene.having(*SHOE_WORKERS)} if by_stock else None


def coupling_offer(scene: Scene, stock: str) -> Values | None:
    if not (scene.directs and (found := scene.state.locate(stock))):
        return None
    track, standing = found
    beside = neighbours_of(scene, found)
    at_rest = all(order.holds.stock != stock for order in scene.state.orders.values())
    return {
        "track": track,
        "standing": standing,
        "neighbours": [(other.stock, round(length_of((standing, other)), 3)) for other in beside],
        "has_come_up": at_rest and scene.query.get("via") == TO_COUPLE,
        "tails": standing.tracks[1:] or tails_of(scene.layout, track, standing),
        "under": scene.state.shoes_under(stock, track),
        "was": row_as_shown(scene, track),
    }


def neighbours_of(scene: Scene, place: Place) -> list[Standing]:
    """The trains that it could be coupled to, also across a joint or a point. Those on its own tracks come first."""
    layout, state, rows = scene.layout, scene.state, occupancy(scene.state)
    under = names_of(parts_under(layout, state, *place), "track")
    near = dict.fromkeys((*under, *(other for track in under for other in tails_from(layout, track))))
    trains = dict.fromkeys(one.stock for track in near for one in others_on(rows.get(track, ()), place[1].stock))
    others = filter(None, map(state.locate, trains))
    return [other[1] for other in others if line_under(layout, state, [place, other])]


def collectors_said(answer: str | None, recorded: Standing | None) -> dict[str, bool]:
    """With no answer, a train keeps what is on record. The rules take stock to have collectors unless told."""
    had = recorded.collectors if recorded else True
    has = answer != "no" if answer else had
    return {} if has and had else {"collectors": has}


def row_as_shown(scene: Scene, track: str) -> str:
    row = scene.state.standing(track)
    return digest(track, [(one, sorted(scene.state.shoes_under(one.stock, track))) for one in row])


def _free_shoes(scene: Scene) -> list[tuple[str, str]]:
    """Each with the name of whoever has it, if it is issued."""
    promised = {shoe for order in scene.state.open_orders() for shoe in order.holds.equipment}
    free = [
        (line.id, line.holder.name if line.holder else "")
        for line in register_of(scene.layout, scene.state)
        if line.sort == "brake_shoe"
        and not (line.laid or line.id in promised)
        and not (line.upkeep.lost or line.upkeep.written_off or line.upkeep.expired(scene.desk.today))
    ]
    return sorted(free, key=lambda shoe: natural_order(shoe[0]))
