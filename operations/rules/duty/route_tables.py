"""An approved interlocking table applies whenever the act in force has the layout that it was drawn up for."""

from operations.rules.station.desk import Desk
from operations.rules.text import Text


def adopt_table(desk: Desk, layout_fingerprint: str, routes_fingerprint: str) -> None:
    """Moves already ordered keep the flank points that they were given."""
    desk.state.route_tables[layout_fingerprint] = routes_fingerprint
    text = Text("Under the act that has its layout, moves on a signal now follow the approved table of routes.")
    data = {"layout": layout_fingerprint, "routes": routes_fingerprint}
    desk.log("table.adopted", text, data=data, by_system=True)
