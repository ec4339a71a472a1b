"""The order book and the shift report, as tables of text in the active language."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from uuid import UUID
from zoneinfo import ZoneInfo

from django.utils.translation import get_language, gettext, pgettext

from operations.history.past import Moment, moment_of, state_after
from operations.history.period import MOST_ROWS, Period, too_long
from operations.history.services import late_order_in
from operations.journal.corrections import corrections_of
from operations.journal.kinds import kind_of
from operations.journal.models import Entry
from operations.journal.search import Search
from operations.night.departures import departures_between
from operations.rules.station import sentences
from operations.rules.station.handover_sheet import sheet
from operations.rules.words import STAGE_NAMES

# These have columns of their own in the order book. Every other step is written out in full.
ROUTINE = ("order.issued", "order.delivered", "order.seen", "order.repeated", "order.confirmed", "order.late")
_POWER_NEWS = ("power.", "order.reported", "order.late", "observation")


@dataclass(frozen=True, slots=True)
class Table:
    title: str
    columns: Sequence[tuple[str, int]]
    rows: Sequence[Sequence[str]]


def order_book(period: Period) -> list[Table]:
    """Orders given or entered in the period, each followed to its end even if that came later."""
    firsts = [entry for entry in period.entries() if entry.kind in ("order.issued", "order.late")]
    for entry in Search(period.station, kinds=["order.late"]).first(MOST_ROWS, after=period.last):
        if period.since <= late_order_in(entry).given_at < period.until:
            firsts.append(entry)
    if len(firsts) > MOST_ROWS:
        raise too_long()
    steps: dict[UUID | None, list[Entry]] = {first.order: [] for first in firsts}
    for entry in sorted(Entry.objects.filter(order__in=list(steps)), key=lambda entry: entry.seq):
        steps[entry.order].append(entry)
    columns = [
        ("№", 6),
        (pgettext("book", "Given"), 24),
        (pgettext("book", "Order"), 60),
        (pgettext("book", "Repeated"), 24),
        (pgettext("book", "Confirmed"), 24),
        (pgettext("book", "Outcome and remarks"), 70),
    ]
    return [Table(pgettext("book", "Orders"), columns, [_order_row(period, steps[first.order]) for first in firsts])]


def shift_report(period: Period) -> list[Table]:
    entries = period.entries()
    corrected = corrections_of(period.station, [entry.seq for entry in entries])
    columns = [(pgettext("journal", "Entry"), 9), (pgettext("journal", "Time"), 20)]
    columns += [(pgettext("journal", "Event"), 24), (gettext("What was said or done"), 90)]

    def listing(title: str, *beginnings: str, about: str = "") -> Table:
        rows = [
            (
                str(entry.seq),
                period.time(entry.at),
                str(kind_of(entry.kind).label),
                "\n".join(one.text for one in (entry, *corrected.get(entry.seq, ()))),
            )
            for entry in entries
            if entry.kind.startswith(beginnings) and (not about or any(one.startswith(about) for one in entry.subjects))
        ]
        return Table(title, columns, rows)

    end = moment_of(period.station, period.last) if period.last else None
    counts = [(str(kind_of(kind).label), str(n)) for kind, n in Counter(e.kind for e in entries).most_common()]
    standing = [(line,) for line in (*how_things_stood(end), *_stock(end))] if end else []
    power = listing(pgettext("book", "Contact rail"), *_POWER_NEWS, about="power_section:")
    electrified = power.rows or (end and end.layout and end.layout.power_sections)
    tables = [
        _posts(period, entries, end),
        Table(
            pgettext("book", "Counts"), [(pgettext("journal", "Event"), 40), (pgettext("book", "Entries"), 12)], counts
        ),
        *_departures(period),
        listing(pgettext("book", "Alarms"), "alarm."),
        listing(pgettext("book", "Refusals and wrong repeats"), "refused", "order.repeat_mismatch"),
        listing(pgettext("book", "Keys and equipment"), "key.", "item.", "hand_working."),
        listing(pgettext("book", "Work sites and restrictions"), "site.", "restriction."),
        *([power] if electrified else []),
        listing(pgettext("book", "Defects"), "defect."),
        listing(pgettext("book", "Late orders and corrections"), "order.late", "correction"),
        Table(pgettext("book", "At the end"), [(pgettext("book", "How things stood"), 120)], standing),
    ]
    if sum(len(table.rows) for table in tables) > MOST_ROWS:
        raise too_long()
    return tables


def how_things_stood(moment: Moment) -> list[str]:
    """What a handover sheet would have listed: alarms, open orders and all that was out of the ordinary."""
    if moment.layout is None:
        return []
    day = moment.entry.at.astimezone(ZoneInfo(moment.entry.station.time_zone)).date()
    # An alarm may have the same words as the item that it is about.
    return list(dict.fromkeys(item.text.say(get_language()) for item in sheet(moment.layout, moment.state, day)))


def _departures(period: Period) -> list[Table]:
    """Only where a night was worked to a plan."""
    rows = []
    for one in departures_between(period.station, period.since, period.until):
        went = [pgettext("night paper", "not recorded"), ""]
        if one.left and one.left <= period.until:
            went = [period.time(one.left), one.train or ""]
        late = str(round(seconds / 60)) if (seconds := one.late_s(period.until)) else ""
        rows.append([one.duty, period.time(one.due), one.planned_train or "", *went, late])
    columns = [
        (pgettext("night paper", "Duty"), 14),
        (pgettext("night paper", "Due"), 20),
        (pgettext("night paper", "Planned train"), 16),
        (pgettext("night paper", "Left"), 20),
        (pgettext("night paper", "Train"), 12),
        (pgettext("night paper", "Late, min"), 14),
    ]
    return [Table(pgettext("night paper", "Departures"), columns, rows)] if rows else []


def _stock(moment: Moment) -> list[str]:
    return [sentences.track_standing(track, row).say(get_language()) for track, row in moment.state.tracks.items()]


def _posts(period: Period, entries: Iterable[Entry], end: Moment | None) -> Table:
    state = state_after(period.station, period.after)
    held = {post: (party.name, pgettext("book", "before the period")) for post, party in state.posts.items()}
    rows = []
    for entry in entries:
        for post, party in (entry.details.get("changes", {}).get("posts") or {}).items():
            before = held.pop(post, None)
            if before:
                rows.append((post, *before, period.time(entry.at)))
            if party:
                # A patch leaves out a name that the two holders share.
                held[post] = (party.get("name") or (before[0] if before else ""), period.time(entry.at))
    rows += [(post, *holder, pgettext("book", "still on duty")) for post, holder in held.items()]
    names = {post.id: post.name for post in end.layout.posts.values()} if end and end.layout else {}
    columns = [(pgettext("book", "Post"), 32), (pgettext("book", "Held by"), 32)]
    columns += [(pgettext("book", "From"), 20), (pgettext("book", "Until"), 20)]
    named = [(names.get(post, post), *rest) for post, *rest in sorted(rows, key=lambda row: row[0])]
    return Table(pgettext("book", "Posts"), columns, named)


def _order_row(period: Period, steps: Sequence[Entry]) -> list[str]:
    first = steps[0]

    def stamp(entry: Entry) -> str:
        who = entry.speaker_name
        if entry.actor != entry.speaker:
            who += f" ({pgettext('journal', 'entered by')} {entry.actor_name})"
        return f"{period.time(entry.at)}\n{who}"

    def last(kind: str) -> str:
        return next((stamp(entry) for entry in reversed(steps) if entry.kind == kind), "")

    remarks = [
        f"{period.time(entry.at)} {kind_of(entry.kind).label}"
        + (f" ({entry.actor_name})" if entry.actor else "")
        + f". {entry.text}"
        for entry in steps
        if entry.kind not in ROUTINE
    ]
    given = stamp(first)
    if first.kind == "order.late":
        late = late_order_in(first)
        given = f"{period.time(late.given_at)}\n{first.speaker_name}"
        entered = gettext("ENTERED LATE at {time} by {name}: {outcome}.")
        outcome = STAGE_NAMES[late.outcome].say(get_language())
        remarks.insert(0, entered.format(time=period.time(first.at), name=first.actor_name, outcome=outcome))
    repeated, confirmed = last("order.repeated"), last("order.confirmed")
    return [str(first.details["number"]), given, first.text, repeated, confirmed, "\n".join(remarks)]
