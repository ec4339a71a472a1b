"""Finding entries: through the index as far as it goes, and by reading the rest."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from itertools import chain, islice
from uuid import UUID

from django.db.models import F, QuerySet

from operations.journal import index
from operations.journal.models import Block, Entry
from operations.journal.services import read_head
from operations.journal.words import has_words
from operations.people.models import Station

NEARBY = 10_000
BLOCKS_AT_FIRST = 8
CANDIDATES = 200


@dataclass(frozen=True, slots=True)
class Search:
    """An entry must have one subject from each group in `subjects`, and all the `words`.

    `last_seq` is the journal's latest entry, where the caller has already read it.
    """

    station: Station
    since: datetime | None = None
    until: datetime | None = None
    kinds: Sequence[str] = ()
    subjects: Sequence[Sequence[str]] = ()
    order: UUID | None = None
    words: set[str] = field(default_factory=set)
    last_seq: int | None = None

    def first(self, count: int, *, after: int = 0, before: int | None = None, newest: bool = False) -> list[Entry]:
        """Up to `count` entries with numbers between `after` and `before`, from the oldest or the newest."""
        last = read_head(self.station).seq if self.last_seq is None else self.last_seq
        if before is not None:
            last = min(last, before - 1)
        # An order's few entries have an index of their own.
        covered = 0 if self.order else index.blocks_indexed(self.station) * index.BLOCK
        parts = [
            self._indexed(after, min(covered, last), newest),
            self._unindexed(max(after, covered), last, newest, count),
        ]
        numbers = list(islice(chain(*(parts[::-1] if newest else parts)), count))
        return list(Entry.objects.filter(station=self.station, seq__in=numbers).order_by("-seq" if newest else "seq"))

    def _unindexed(self, after: int, last: int, newest: bool, count: int) -> Iterator[int]:
        """Walking the numbers finds what is common; the journal's own indexes find what is rare."""
        if after >= last:
            return
        entries = self._filtered().filter(seq__gt=after, seq__lte=last)
        edge = last - NEARBY if newest else after + NEARBY
        low, high = entries.filter(seq__lte=edge), entries.filter(seq__gt=edge)
        near, far = (high, low) if newest else (low, high)
        parts = [near.order_by("-seq" if newest else "seq")]
        if last - after > NEARBY:
            # Sorting by an expression stops PostgreSQL from walking the whole journal in hope of a match.
            parts.append(far.order_by(F("seq") * (-1 if newest else 1)))
        for part in parts:
            if self.words:
                yield from (
                    seq for seq, text in part.values_list("seq", "text").iterator() if has_words(text, self.words)
                )
            else:
                yield from part.values_list("seq", flat=True)[:count]

    def _indexed(self, after: int, last: int, newest: bool) -> Iterator[int]:
        candidates = (seq for seq in self._candidates(after, last, newest) if after < seq <= last)
        if not (self.since or self.until):
            yield from candidates
        # The index knows times only block by block.
        while batch := list(islice(candidates, CANDIDATES)):
            times = dict(Entry.objects.filter(station=self.station, seq__in=batch).values_list("seq", "at"))
            yield from (seq for seq in batch if self._in_period(times[seq]))

    def _in_period(self, at: datetime) -> bool:
        return (self.since is None or at >= self.since) and (self.until is None or at < self.until)

    def _candidates(self, after: int, last: int, newest: bool) -> Iterator[int]:
        if after >= last:
            return
        blocks = Block.objects.filter(
            station=self.station, number__range=(after // index.BLOCK, (last - 1) // index.BLOCK)
        )
        if self.since:
            blocks = blocks.filter(latest__gte=self.since)
        if self.until:
            blocks = blocks.filter(earliest__lt=self.until)
        numbers = list(blocks.order_by("-number" if newest else "number").values_list("number", flat=True))
        terms = [index.any_term("@", group) for group in self.subjects]
        terms += [index.any_term("#", self.kinds)] if self.kinds else []
        terms += [index.word_term(word) for word in sorted(self.words, key=len, reverse=True)]
        for some in (numbers[:BLOCKS_AT_FIRST], numbers[BLOCKS_AT_FIRST:]):
            for block, bits in index.matching(self.station, terms, some).items():
                yield from index.numbers_in(block, bits)[:: -1 if newest else 1]

    def _filtered(self) -> QuerySet[Entry]:
        entries = Entry.objects.filter(station=self.station)
        if self.since:
            entries = entries.filter(at__gte=self.since)
        if self.until:
            entries = entries.filter(at__lt=self.until)
        if self.kinds:
            entries = entries.filter(kind__in=self.kinds)
        if self.order:
            entries = entries.filter(order=self.order)
        for group in self.subjects:
            entries = entries.filter(subjects__overlap=list(group))
        return entries
