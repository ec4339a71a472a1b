import io
from datetime import timedelta

import pytest
from django.utils import timezone
from openpyxl import load_workbook

from operations.acts.commands import look
from operations.history import past, period
from operations.history.models import Snapshot
from operations.history.tasks import catch_up
from operations.journal import index
from operations.journal.models import Block, Entry
from operations.journal.replay import rebuild_state
from operations.journal.verify import verify_journal
from operations.orders import services as orders
from tests.stations import points_order, train

PAGE = "/stations/north/"
CALL = "/api/v1" + PAGE


@pytest.fixture
def post(crew, client_of):
    def post(who, path, body):
        return client_of(getattr(crew, who)).post(CALL + path, body, content_type="application/json")

    return post


def give_order(station, crew):
    return orders.issue_order(station, crew.dispatcher, points_order({"3": "minus"}, clear_confirmed_by="pointsman"))


def late(minutes_ago=0, **more):
    return {
        "given_at": (timezone.now() - timedelta(minutes=minutes_ago)).isoformat(),
        "given_by": "dispatcher",
        "to": "driver",
        "channel": "radio",
        "text": "=На путь 4",
        "outcome": "done",
        "stock": {"stock": "0101", "track": "4", "secured": "handbrake"},
        **more,
    }


def test_snapshots_give_the_state_that_a_full_replay_gives(working, crew, monkeypatch):
    monkeypatch.setattr(past, "EVERY", 3)
    give_order(working, crew)
    last = look(working).last_seq
    catch_up()
    assert Snapshot.objects.count() == last // 3
    for _ in ("kept", "emptied"):
        for seq in range(last, 0, -1):
            assert past.state_after(working, seq) == rebuild_state(working, seq)
        Snapshot.objects.all().delete()


def test_the_worker_finds_in_one_query_that_nothing_is_behind_and_then_what_is(
    working, crew, monkeypatch, django_assert_num_queries
):
    monkeypatch.setattr(index, "BLOCK", 2)
    catch_up()
    with django_assert_num_queries(1):
        catch_up()
    give_order(working, crew)
    orders.attend_to(working)
    catch_up()
    assert Block.objects.count() == look(working).last_seq // 2


def test_every_past_moment_has_a_page_and_none_shows_later_events(working, crew, client_of):
    order, client = give_order(working, crew), client_of(crew.driver)
    last = look(working).last_seq
    pages = [client.get(PAGE + "history/", {"entry": seq}).text for seq in range(1, last + 1)]
    assert all("The past, not the live station" in page for page in pages)
    assert [order.text in page for page in pages] == [False] * (last - 1) + [True]
    placed = Entry.objects.get(seq=last - 1)
    answer = client.get(CALL + "history/", {"at": placed.at.isoformat()}).json()
    assert (answer["entry"]["seq"], answer["changed"]) == (last - 1, ["track:П"])
    asked = [{"entry": last + 1}, {"entry": "x"}, {"at": "2001-01-01T00:00"}]
    for root in (PAGE, CALL):
        assert [client.get(root + "history/", query).status_code for query in asked] == [404, 400, 400]


@pytest.mark.parametrize("block", [2, 5, 2048])
def test_search_finds_the_same_however_much_is_indexed(working, crew, client_of, post, monkeypatch, block):
    monkeypatch.setattr(index, "BLOCK", block)
    texts = ["СТРЕЛКА 71 замёрзла", "у стрелки 712 лёд", "перестрелка", "Стрелку 71 отогрели"]
    made = [post("chief", "journal/1/corrections/", {"text": text}).json() for text in texts]
    catch_up()
    assert Block.objects.count() == made[-1]["seq"] // block
    client = client_of(crew.driver)

    def found(q, **more):
        query = {"q": q, "kind": "correction", **more}
        called = client.get(CALL + "journal/", query).json()["results"]
        shown = client.get(PAGE + "journal/", query).context["page"].entries
        assert [entry.seq for entry in reversed(shown)] == [entry["seq"] for entry in called]
        return [texts.index(entry["data"]["text"]) for entry in called]

    assert found("стрелк") == [0, 1, 3]
    assert found("71 Стрелк") == [0, 3]
    assert found("ЗАМЕРЗ") == [0]
    assert found("лед", person="chief") == [1]
    assert found("лед", person="driver") == found("лед отогрели") == []
    assert found("стрелк", since=made[1]["at"], until=made[3]["at"]) == [1]
    assert client.get(CALL + "journal/", {"q": "%"}).status_code == 400


@pytest.mark.parametrize(
    ("who", "status"),
    [
        ("pointsman", 201),
        ("dispatcher", 201),
        ("chief", 201),
        ("colleague", 403),
        ("inspector", 403),
        ("outsider", 404),
    ],
)
def test_who_may_correct_an_entry(working, post, who, status):
    entry, before = Entry.objects.get(actor="pointsman"), look(working).state
    assert post(who, f"journal/{entry.seq}/corrections/", {"text": "Позже"}).status_code == status
    assert Entry.objects.filter(kind="correction").count() == (status == 201)
    assert look(working).state == before


def test_a_correction_and_its_entry_are_shown_together(working, crew, client_of):
    order, client = give_order(working, crew), client_of(crew.dispatcher)
    seq = look(working).last_seq
    assert client.post(f"{PAGE}journal/{seq}/corrections/", {"text": " "}).status_code == 400
    page = client.post(f"{PAGE}journal/{seq}/corrections/", {"text": "<b>Лично</b>"}, follow=True).text
    assert "&lt;b&gt;Лично" in page
    assert "&lt;b&gt;Лично" in client.get(PAGE + "journal/", {"kind": "order.issued"}).text
    assert client.get(PAGE + "history/").context["cited"].seq == seq
    old, new = client.get(CALL + "journal/", {"order": order.number}).json()["results"]
    assert (old["corrected_by"], new["data"]["corrects"], new["order"]) == ([seq + 1], seq, order.id)


@pytest.mark.parametrize(
    ("who", "status"), [("dispatcher", 201), ("chief", 201), ("colleague", 403), ("outsider", 404)]
)
def test_who_may_enter_an_order_late(working, post, who, status):
    assert post(who, "late-orders/", late()).status_code == status


def test_a_late_order_takes_the_next_number_and_is_never_in_the_future(working, crew, post):
    assert post("dispatcher", "late-orders/", late(-5)).json()["errors"][0]["field"] == "given_at"
    assert post("dispatcher", "late-orders/", late(5)).json()["data"]["number"] == 1
    assert give_order(working, crew).number == 2
    assert look(working).state.locate("0101")[0] == "П"
    assert verify_journal(working).seq == Entry.objects.count()


def test_the_director_records_a_late_outcome_on_the_live_plan(working, post):
    path = f"late-orders/{post('chief', 'late-orders/', late()).json()['seq']}/observation/"
    statuses = [post(who, path, {}).status_code for who in ("outsider", "colleague", "chief", "dispatcher")]
    assert statuses == [404, 403, 403, 201]
    assert look(working).state.locate("0101")[0] == "4"


def test_a_late_outcome_overrules_a_newer_entry_only_when_told_to(working, crew, client_of, post):
    newer = look(working).last_seq
    path = f"late-orders/{post('dispatcher', 'late-orders/', late(30)).json()['seq']}/observation/"
    assert post("dispatcher", path, {"despite": newer - 1}).status_code == 409
    assert client_of(crew.dispatcher).post(PAGE + path).status_code == 409
    assert look(working).state.locate("0101")[0] == "П"
    assert client_of(crew.dispatcher).post(PAGE + path, {"despite": newer}).status_code == 302
    assert look(working).state.locate("0101")[0] == "4"


def test_a_late_order_that_contradicts_the_record_says_so_and_is_settled_with_one_press(working, crew, client_of):
    client = client_of(crew.dispatcher)
    form = late(stock="0101", track="3", tail_on="3-7", secured="handbrake", point0="3", position0="minus")
    page = client.post(PAGE + "late-orders/", form, follow=True)
    assert "This order contradicted the record." in page.text
    for alarm in look(working).state.alarms.values():
        orders.acknowledge_alarm(working, crew.dispatcher, alarm.id, {})
    assert sorted(look(working).state.tracks_of("0101")) == ["3", "П"]
    assert client.post(f"{PAGE}late-orders/{page.context['entry'].seq}/observation/").status_code == 302
    state = look(working).state
    (standing,) = state.standing("3")
    assert (state.tracks_of("0101"), standing.tail_on, standing.doubted) == (["3"], "3-7", False)
    assert (state.point("3").position, state.alarms) == ("minus", {})


def test_a_late_order_that_agrees_with_the_record_contradicts_nothing(working, crew, client_of):
    form = late(stock="0101", track="П", secured="handbrake")
    assert "contradicted" not in client_of(crew.dispatcher).post(PAGE + "late-orders/", form, follow=True).text


def test_the_last_of_several_late_orders_is_not_overtaken_by_the_alarms_of_the_others(working, post):
    first, second = late(), late(stock={"stock": "0101", "track": "2А", "secured": "handbrake"})
    paths = [f"late-orders/{post('chief', 'late-orders/', one).json()['seq']}/observation/" for one in (first, second)]
    assert [post("dispatcher", path, {}).status_code for path in paths] == [409, 201]
    assert look(working).state.tracks_of("0101") == ["2А"]


def test_the_director_is_asked_at_which_end_a_late_train_joined_other_stock(working, crew, client_of, post):
    orders.record_observation(working, crew.dispatcher, {"tracks": {"4": [train("7", 20)]}})
    seq, client = post("chief", "late-orders/", late()).json()["seq"], client_of(crew.dispatcher)
    assert 'name="end"' in client.get(PAGE + "history/", {"entry": seq}).text
    assert client.post(f"{PAGE}late-orders/{seq}/observation/", {"end": "b"}).status_code == 302
    assert [one.stock for one in look(working).state.standing("4")] == ["7", "0101"]


def test_the_late_order_form_keeps_what_was_typed(working, crew, client_of):
    client, form = client_of(crew.dispatcher), late(stock="", point0="3", position0="minus")
    refused = client.post(PAGE + "late-orders/", form | {"given_at": "2999-01-01T00:00"})
    assert (refused.status_code, "=На путь 4" in refused.text) == (400, True)
    assert "Record this as how things stand" in client.post(PAGE + "late-orders/", form, follow=True).text


def test_the_books_hold_the_orders_the_people_and_the_last_hash(working, crew, client_of, post):
    order = give_order(working, crew)
    post("dispatcher", f"journal/{look(working).last_seq}/corrections/", {"text": "Лично"})
    post("dispatcher", "late-orders/", late(5))
    last = Entry.objects.latest("seq")
    client = client_of(crew.inspector)

    def book(name, **query):
        content = client.get(f"{CALL}{name}.xlsx", {"language": "en", **query}).content
        return {sheet.title: list(sheet.values)[1:] for sheet in load_workbook(io.BytesIO(content))}

    first, second = book("order-book")["Orders"]
    assert (first[0], first[2], "Лично" in first[5]) == ("1", order.text, True)
    assert (second[0], second[5].startswith("ENTERED LATE")) == ("2", True)
    report = book("shift-report", shift=Entry.objects.filter(kind="post.taken").earliest("seq").seq)
    assert {row[1] for row in report["Posts"]} == {"Dispatcher", "Pointsman"}
    assert ("Order issued", "1") in report["Counts"]
    assert ("Its hash", last.hash) in report["About"]
    for name in ("order-book", "shift-report"):
        assert client.get(PAGE + "reports/", {"file": f"{name}.pdf"}).content.startswith(b"%PDF")


def test_a_book_past_the_limit_is_refused(working, crew, client_of, monkeypatch):
    monkeypatch.setattr(period, "MOST_ENTRIES", 3)
    client = client_of(crew.chief)
    assert client.get(CALL + "order-book.pdf").status_code == 400
    assert "Choose a shorter period" in client.get(PAGE + "reports/", {"file": "shift-report.xlsx"}).text


def test_an_outsider_cannot_look_back(working, crew, client_of):
    urls = [PAGE + "history/", PAGE + "reports/", PAGE + "late-orders/", CALL + "history/", CALL + "order-book.xlsx"]
    assert {client_of(crew.outsider).get(url).status_code for url in urls} == {404}
    assert {client_of(crew.driver).get(url).status_code for url in urls} == {200}
