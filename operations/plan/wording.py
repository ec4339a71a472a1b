"""What the plan says in words: tooltips, and the names that a screen reader speaks."""

from functools import lru_cache

from django.utils.translation import get_language

from operations.plan.holds import Hold
from operations.rules.act import Point, Port, Signal, Track
from operations.rules.act.parts import port_in_words
from operations.rules.station.state import PointState, Power, Standing
from operations.rules.text import Joined
from operations.rules.words import POWER_NAMES
from operations.web.phrases import pgettext


@lru_cache(maxsize=4096)
def _metres(length: float, language: str) -> str:
    return pgettext("plan", "{length} m").format(length=Joined([float(length)]).say(language))


def track(track: Track, standing: tuple[Standing, ...], is_measured: bool = True) -> list[str]:
    name = pgettext("plan", "Link {name}") if track.link else pgettext("plan", "Track {name}")
    words = [name.format(name=track.id)]
    if is_measured:
        words.append(_metres(track.length_m, get_language() or "en"))
    if standing:
        words.append(pgettext("plan", "occupied by {stock}").format(stock=", ".join(s.stock for s in standing)))
    return words


def point(point: Point, state: PointState | None, *, off_normal: bool) -> list[str]:
    words = [pgettext("plan", "Point {name}").format(name=point.id)]
    if state is None:
        return [*words, pgettext("plan", "central") if point.control == "central" else pgettext("plan", "hand-worked")]
    words.append(lie(state.position))
    if off_normal:
        words.append(pgettext("plan", "off normal"))
    if state.lock != "none" or point.required_lock != "none":
        words.append(lock(state.lock))
    return words


def lie(position: str) -> str:
    if position == "unknown":
        return pgettext("plan", "position unknown")
    return pgettext("plan", "lies plus") if position == "plus" else pgettext("plan", "lies minus")


def lie_sign(position: str | None) -> str:
    return "(+)" if position == "plus" else "(−)"


def lock(lock: str) -> str:
    if lock == "none":
        return pgettext("plan", "not locked")
    return pgettext("plan", "latched") if lock == "latch" else pgettext("plan", "padlocked")


def signal(signal: Signal) -> list[str]:
    words = [pgettext("plan", "Signal {name}").format(name=signal.id)]
    return [*words, pgettext("plan", "with calling-on")] if signal.calling_on else words


def crossing(name: str) -> list[str]:
    return [pgettext("plan", "Diamond crossing {name}").format(name=name)]


def stock(standing: Standing, track: str) -> list[str]:
    name = pgettext("plan", "Stock {name} on track {track}").format(name=standing.stock, track=track)
    words = [name, in_doubt()] if standing.doubted else [name]
    if standing.tail_on not in (None, track):
        words.append(pgettext("plan", "tail on track {track}").format(track=standing.tail_on))
    return [
        *words,
        _metres(standing.length_m, get_language() or "en"),
        running() if standing.running else securing(standing.secured),
    ]


def in_doubt() -> str:
    return pgettext("plan", "place in doubt")


def under(stock: list[str]) -> str:
    return pgettext("plan", "under train {stock}").format(stock=", ".join(dict.fromkeys(stock)))


def fouled(stock: list[str]) -> str:
    return pgettext("plan", "may be fouled by train {stock}").format(stock=", ".join(dict.fromkeys(stock)))


def running() -> str:
    return pgettext("plan", "running, somewhere on its order's path")


def draw_up(towards: Port) -> str:
    return pgettext("plan", "draws up towards: {end}").format(end=port_in_words(towards).say(get_language() or "en"))


def securing(secured: str) -> str:
    return {
        "handbrake": pgettext("plan", "on the handbrake"),
        "shoes": pgettext("plan", "on brake shoes"),
        "attended": pgettext("plan", "attended"),
        "none": pgettext("plan", "not secured"),
    }[secured]


def section(name: str) -> str:
    return pgettext("plan", "Power section {name}").format(name=name)


def power(power: Power) -> str:
    return POWER_NAMES[power].say(get_language() or "en")


def power_on_plate(power: Power) -> str:
    """A live rail is the usual thing, and needs no word."""
    return {
        "on": "",
        "off": pgettext("plan", "off, no earth"),
        "earthed": pgettext("plan", "earthed"),
        "unknown": pgettext("plan", "? treat as live"),
    }[power]


def fed_by(section: str, state: Power | None) -> str:
    words = pgettext("plan", "power section {name}").format(name=section)
    return f"{words}: {power(state)}" if state else words


def cable() -> str:
    return pgettext("plan", "fed by trailing cable")


def no_contact_rail() -> str:
    return pgettext("plan", "no contact rail")


def phase(phase: str) -> str:
    return {
        "issued": pgettext("plan", "not yet confirmed"),
        "confirmed": pgettext("plan", "under way"),
        "stop": pgettext("plan", "told to stop"),
    }[phase]


def hold(hold: Hold) -> str:
    return pgettext("plan", "order {number}: {phase}").format(number=hold.order.number, phase=phase(hold.phase))


def tag(hold: Hold) -> str:
    """The order's number as it is written on the plan."""
    words = f"№{hold.order.number}"
    if hold.phase == "stop":
        return f"{words} {pgettext('plan', 'STOP')}"
    if hold.order.holds.setting:
        return f"{words} {lie_sign(hold.position)}"
    if hold.shoes:
        return f"{words} {pgettext('plan', 'shoes')}"
    return words


def mark(mark: str) -> str:
    return {
        "preview": pgettext("plan", "on the proposed path"),
        "selected": pgettext("plan", "selected"),
        "blocked": pgettext("plan", "in the way"),
        "error": pgettext("plan", "has an error"),
        "warning": pgettext("plan", "has a warning"),
        "added": pgettext("plan", "added"),
        "removed": pgettext("plan", "removed"),
        "changed": pgettext("plan", "changed"),
        "route": pgettext("plan", "on the route"),
        "flank": pgettext("plan", "protects the route"),
        "conflict": pgettext("plan", "on a conflicting route"),
    }.get(mark, "")
