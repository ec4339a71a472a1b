import pytest
from django.db import IntegrityError, connection, transaction

from operations.journal.models import Entry, Head


@pytest.mark.parametrize(
    "sql",
    [
        "UPDATE journal_entry SET text = 'x' WHERE seq = 2",
        "DELETE FROM journal_entry WHERE seq = 2",
        "TRUNCATE journal_entry",
        "DELETE FROM journal_head",
        "TRUNCATE journal_head",
    ],
)
def test_the_database_refuses_to_rewrite_the_journal(working, sql):
    connection.check_constraints()  # or TRUNCATE would fail on pending checks before it met the trigger
    with pytest.raises(IntegrityError, match="a correction is a new entry"), connection.cursor() as cursor:
        cursor.execute(sql)


def test_the_database_takes_only_the_entry_that_comes_next(working):
    last = Entry.objects.latest("seq")

    def insert(seq, prev):
        columns = {name: value for name, value in vars(last).items() if not name.startswith("_")}
        with transaction.atomic():
            Entry.objects.bulk_create([Entry(**columns | {"seq": seq, "prev": prev})])

    for seq, prev in (last.seq + 2, last.hash), (last.seq + 1, last.prev):
        with pytest.raises(IntegrityError, match="does not follow"):
            insert(seq, prev)
    insert(last.seq + 1, last.hash)
    assert Entry.objects.count() == last.seq + 1


def test_the_state_does_not_change_without_an_entry(working):
    with pytest.raises(IntegrityError, match="only with a new entry"):
        Head.objects.update(state="{}")
