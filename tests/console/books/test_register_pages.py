from datetime import timedelta

import pytest

from operations.acts.commands import look
from operations.console.books.register import counts_of, rows_of

HANDLE = "shift/register/item/?kind=equipment&item=КР"


def test_an_item_keeps_its_whole_history(read, write, crew):
    steps = [
        ("issue-item", {"to": "pointsman"}),
        ("return-item", {}),
        ("seal-item", {"seal": "417"}),
        ("break-seal", {}),
        ("lose-item", {"note": "<b>gone</b>"}),
        ("find-item", {}),
        ("inspect-item", {"expires_on": ""}),
        ("write-off", {"note": "Bent"}),
    ]
    for action, fields in steps:
        assert read(crew.dispatcher, HANDLE).offers(action)
        assert write(crew.dispatcher, HANDLE, action, kind="equipment", item="КР", **fields).status_code == 302
    page = read(crew.driver, HANDLE)
    assert all(words in page.text for words in ("Pointsman", "417", "<b>gone</b>", "Bent"))
    assert not page.offers("find-item")


@pytest.mark.parametrize(("days", "tone"), [(0, "danger"), (1, "warn"), (30, "warn"), (31, "")])
def test_what_is_due_soon_stands_out(days, tone, working, read, write, crew):
    day = look(working).today + timedelta(days=days)
    write(crew.chief, "shift/register/", "inspect-item", item="Ф", expires_on=day.isoformat())
    assert read(crew.driver, "shift/register/").find(id="equipment-%D0%A4")[0]["class"] == tone


def test_the_count_puts_each_item_in_one_place(working, write, crew):
    write(crew.dispatcher, "shift/register/", "issue-item", item="Б1", to="driver")
    write(crew.dispatcher, "shift/register/", "lose-item", item="Б2")
    assert write(crew.driver, "shift/register/", "lose-item", item="Б3").status_code == 409
    shoes = next(count for count in counts_of(rows_of(look(working))) if count["sort"] == "brake_shoe")
    assert [shoes[name] for name in ("total", "in_place", "issued", "laid", "lost")] == [3, 1, 1, 0, 1]
