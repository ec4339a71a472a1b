"""The search index, kept beside the journal by the worker so that a command pays nothing for it."""

import zlib
from collections import defaultdict
from collections.abc import Sequence
from datetime import datetime

from django.db import transaction
from django.db.models import Q

from operations.journal.models import Block, Entry, Posting
from operations.journal.services import read_head
from operations.journal.words import is_beginning, words_of
from operations.people.models import Station

BLOCK = 2048
LONGEST_TERM = 200


def word_term(word: str) -> Q:
    return Q(term__gte=word, term__lt=word + "\U0010ffff") if is_beginning(word) else Q(term=word)


def any_term(mark: str, names: Sequence[str]) -> Q:
    """`mark` is "#" for kinds and "@" for subjects. No word begins with either."""
    return Q(term__in=[(mark + name)[:LONGEST_TERM] for name in names])


def blocks_indexed(station: Station) -> int:
    last = Block.objects.filter(station=station).order_by("-number").values_list("number", flat=True).first()
    return 0 if last is None else last + 1


def extend_index(station: Station, most_blocks: int) -> int:
    """Index the next full blocks, and say how many. Two workers at once write the same rows."""
    numbers = range(blocks_indexed(station), read_head(station).seq // BLOCK)[:most_blocks]
    for number in numbers:
        _index_block(station, number)
    return len(numbers)


def matching(station: Station, terms: Sequence[Q], blocks: Sequence[int]) -> dict[int, int]:
    """By block, a bit for each entry that meets every one of `terms`."""
    found = dict.fromkeys(blocks, (1 << BLOCK) - 1)
    for term in terms:
        if not found:
            break
        met: dict[int, int] = defaultdict(int)
        postings = Posting.objects.filter(term, station=station, block__range=(min(found), max(found)))
        for block, bits in postings.values_list("block", "bits"):
            met[block] |= int.from_bytes(zlib.decompress(bits))
        found = {block: both for block, bits in found.items() if (both := bits & met[block])}
    return found


def numbers_in(block: int, bits: int) -> list[int]:
    numbers = []
    while bits:
        lowest = bits & -bits
        numbers.append(block * BLOCK + lowest.bit_length())
        bits ^= lowest
    return numbers


def _index_block(station: Station, number: int) -> None:
    start = number * BLOCK
    entries = Entry.objects.filter(station=station, seq__gt=start, seq__lte=start + BLOCK)
    terms: dict[str, int] = defaultdict(int)
    times: list[datetime] = []
    for seq, at, kind, subjects, text in entries.values_list("seq", "at", "kind", "subjects", "text"):
        times.append(at)
        bit = 1 << (seq - start - 1)
        for term in (f"#{kind}", *(f"@{name}" for name in subjects), *words_of(text)):
            terms[term[:LONGEST_TERM]] |= bit
    postings = [
        Posting(station=station, term=term, block=number, bits=zlib.compress(bits.to_bytes(BLOCK // 8 + 1), 1))
        for term, bits in sorted(terms.items())
    ]
    with transaction.atomic():
        Posting.objects.bulk_create(postings, batch_size=2000, ignore_conflicts=True)
        block = Block(station=station, number=number, earliest=min(times), latest=max(times))
        Block.objects.bulk_create([block], ignore_conflicts=True)
