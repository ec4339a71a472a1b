"""The desk's buttons, by the name in their address."""

from operations.console.books.actions import BOOK_ACTIONS
from operations.console.clicks import Action
from operations.console.clicks import perform as perform
from operations.console.desk.actions import appointments, issuing, power, records, steps, stock

ACTIONS: dict[str, Action] = {
    "issue-move": issuing.issue_move,
    "set-points": issuing.set_points,
    "throw-point": issuing.throw_point,
    "order-point": issuing.order_point,
    "repeated": steps.repeated_correctly,
    "repeat-heard": steps.repeat_heard,
    "confirm": steps.confirm,
    "report": steps.report,
    "cleared": steps.cleared,
    "leader-word": steps.leader_word,
    "cancel": steps.cancel,
    "decline": steps.decline,
    "reissue": steps.reissue,
    "take-post": records.take_post,
    "leave-post": records.leave_post,
    "issue-key": records.issue_key,
    "return-key": records.return_key,
    "acknowledge": records.acknowledge,
    "observe-point": records.observe_point,
    "padlock-off": records.padlock_off,
    "arrive": records.arrive,
    "place-stock": records.place_stock,
    "correct-stock": records.correct_stock,
    "say-tail": records.say_tail,
    "confirm-place": records.confirm_place,
    "remove-stock": records.remove_stock,
    "order-shoes": stock.order_shoes,
    "order-power": power.order_power,
    "observe-power": power.observe_power,
    "couple-stock": stock.couple,
    "divide-stock": stock.divide,
    "start-hand-working": appointments.start_hand_working,
    "restore-point": appointments.restore_point,
    "appoint-leader": appointments.appoint_leader,
    "release-leader": appointments.release_leader,
    **BOOK_ACTIONS,
}
