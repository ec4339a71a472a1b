from datetime import datetime
from uuid import UUID

import pytest

from operations.journal.encoding import GENESIS, Sealed, entry_hash, subject

ENTRY = Sealed(
    encoding=1,
    seq=7,
    at=datetime.fromisoformat("2030-01-31T04:00:00+03:00"),
    kind="order.repeated",
    actor="dispatcher",
    actor_name="Диспетчер",
    speaker="driver2",
    speaker_name="Машинист 2",
    order=UUID("00000000-0000-4000-8000-00000000000a"),
    subjects=["track:4А", "person:driver2"],
    text="Понятно.",
    data='{"number":3}',
    prev=GENESIS,
)


def test_the_encoding_never_changes():
    # Worked out with printf and sha256sum from the description in docs/journal-format.md.
    assert entry_hash("north", ENTRY) == "b9206d5ab8df8780bb897b38b4f87b467b398be2d25d893e4f44a251c88d4e2a"


@pytest.mark.parametrize("field", Sealed._fields)
def test_the_hash_covers_every_field(field):
    other = {"encoding": 2, "seq": 8, "at": ENTRY.at.replace(microsecond=1), "order": None, "subjects": []}
    assert entry_hash("north", ENTRY._replace(**{field: other.get(field, "x")})) != entry_hash("north", ENTRY)


def test_an_entry_cannot_be_moved_to_another_station():
    assert entry_hash("south", ENTRY) != entry_hash("north", ENTRY)


def test_an_element_is_indexed_by_meaning_and_a_login_as_it_is():
    assert subject("track", "№ 04 a") == subject("track", "4А")
    assert subject("person", "driver01") == "person:driver01"
