"""The sample depot, and the evening on which its trains ran in."""

from operations.demo import works
from operations.demo.night import plan_the_night
from operations.demo.shift import EARLIER_NIGHTS, Shift, refused, train
from operations.orders import services as orders
from operations.rules.errors import Rule

NAME = "Электродепо «Заречное»"
TIME_ZONE = "Europe/Moscow"
LANGUAGE = "ru"
WORK_ELSEWHERE = ("driver3", "post_officer2")

TRAIN_M = 155


def work_shift(shift: Shift) -> None:
    shift.enact()
    shift.director = "post_officer"
    shift.direct(orders.take_post, {"post": "ЭЦ"})
    shift.do("pointsman", orders.take_post, {"post": "СП"})
    stabled = {"22": "102", "23": "103", "26": "106", "28": "108", "9": "109"}
    diesel = train("МК-2", 14, "attended") | {"collectors": False}
    shift.survey({track: [train(stock, TRAIN_M)] for track, stock in stabled.items()} | {"13": [diesel]})
    shift.lay_shoes("pointsman", "МК-2", "13", "Б1", "Б2")
    for night, episode in enumerate((_trial_run, works.fail_a_point, _trial_run, works.mend_a_joint)):
        shift.go_to_night(days_ago=EARLIER_NIGHTS - night)
        episode(shift)
    shift.go_to_night(days_ago=0)
    shift.hand_over("ЭЦ", "dispatcher")
    works.check_the_kit(shift)
    for episode in _into_the_shed, _misheard_road, _change_of_plan, _padlocked_road, _left_unsecured:
        shift.wait(minutes=14)
        episode(shift)
    shift.wait(minutes=12)
    works.begin_tonights_work(shift)
    shift.submit(_amended(shift.act))
    _run_in(shift, "115")
    shift.lay("П", "4")
    plan_the_night(shift, TRAIN_M)


def _run_in(shift: Shift, stock: str) -> None:
    shift.direct(orders.record_observation, {"tracks": {"П": [train(stock, TRAIN_M, "attended")]}})


def _trial_run(shift: Shift) -> None:
    _run_in(shift, "114")
    shift.move("driver2", "114", "П", "3", "attended")
    shift.wait(minutes=50)
    shift.lay("3", "П")
    order = shift.order_move("driver2", "114", "3", "П", for_service=True)
    with refused(Rule.REPEAT_MISMATCH):
        shift.repeat(order, stock="104")
    shift.report(shift.agree(order), track="П", secured="attended")
    shift.direct(orders.record_observation, {"left": ["114"]})


def _into_the_shed(shift: Shift) -> None:
    _run_in(shift, "111")
    shift.move("driver", "111", "П", "1", "attended")
    by_hand = {"authority": "hand_signal", "signalled_by": shift.cast["pointsman"].login, "driver_warned": True}
    shift.move("driver", "111", "1", "21", "handbrake", conditions=["trailing_cable"], **by_hand)


def _misheard_road(shift: Shift) -> None:
    _run_in(shift, "105")
    shift.lay("П", "5")
    order = shift.order_move("driver2", "105", "П", "5")
    with refused(Rule.REPEAT_MISMATCH):
        shift.repeat(order, to_track="6")
    shift.report(shift.agree(order), track="5", secured="handbrake")


def _change_of_plan(shift: Shift) -> None:
    _run_in(shift, "107")
    with refused(Rule.POINTS_NOT_SET):
        shift.order_move("driver", "107", "П", "7")
    shift.lay("П", "7")
    order = shift.agree(shift.order_move("driver", "107", "П", "7"))
    shift.cancel(order, "состав нужен в ремонт, пойдёт на путь 2")
    shift.report(order, track="П", secured="attended")
    shift.move("driver", "107", "П", "2")


def _padlocked_road(shift: Shift) -> None:
    _run_in(shift, "112")
    shift.direct(orders.issue_key, {"key": "К33", "to": shift.cast["pointsman"].login})
    shift.move("driver2", "112", "П", "12")
    shift.set_points({"33": "plus"}, "protection")
    shift.direct(orders.return_key, {"key": "К33"})


def _left_unsecured(shift: Shift) -> None:
    _run_in(shift, "110")
    shift.move("driver", "110", "П", "10", "none")
    shift.wait(minutes=2)
    shift.lay_shoes("pointsman", "110", "10", "Б3", "Б4")
    shift.acknowledge("Состав закреплён двумя тормозными башмаками")


def _amended(act: dict[str, list[dict[str, object]]]) -> dict[str, object]:
    changes: dict[object, dict[str, object]] = {"13": {"length_m": 160}, "ОП": {"max_kmh": 40}}
    return {**act, "tracks": [track | changes.get(track["id"], {}) for track in act["tracks"]]}
