"""What a train's panel offers for standing stock: brake shoes, coupling and dividing."""

from operations.console.scene import Scene, digest
from operations.rules.checks.securing import numbers_its_shoes, securing_shortfall
from operations.rules.checks.shoes import SHOE_WORKERS
from operations.rules.names import natural_order, same_name
from operations.rules.station.fouling import length_of
from operations.rules.station.register import register_of

Values = dict[str, object]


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
    row = scene.state.standing(track)
    place = row.index(standing)
    beside = (*row[max(place - 1, 0) : place], *row[place + 1 : place + 2])
    return {
        "track": track,
        "standing": standing,
        "neighbours": [(other.stock, round(length_of((standing, other)), 3)) for other in beside],
        "under": scene.state.shoes_under(stock, track),
        "was": row_as_shown(scene, track),
    }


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
