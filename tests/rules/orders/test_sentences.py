from tests.shift import Shift
from tests.stations import depot, train


def test_a_points_order_is_spoken_in_the_customary_russian():
    shift = Shift(depot(), language="ru")
    order = shift.agree(shift.points({"3": "minus"}))
    shift.report(order, points=shift.locked({"3": "minus"}))
    down, up = (
        "Стрелочный пост! {} Пост централизации, Dispatcher.",
        "Пост централизации! {} Стрелочный пост, Pointsman.",
    )
    assert [record.text for record in shift.journal if record.order and record.actor] == [
        down.format("Переведите стрелку № 3 в минусовое положение и заприте на закладку."),
        up.format("Понятно, стрелку № 3 перевести в минусовое положение."),
        down.format("Верно, выполняйте."),
        up.format("Стрелка № 3 в минусовом положении, заперта на закладку."),
    ]


def test_several_points_are_grouped_by_lock_and_position():
    shift = Shift(depot(), language="ru")
    shift.give_key("К5", "pointsman")
    assert (
        "Переведите стрелки № 3, 7 в минусовое положение и заприте на закладку. "
        "Переведите стрелку № 5 в плюсовое положение и заприте на закладку и навесной замок."
    ) in shift.points({"3": "minus", "5": "plus", "7": "minus"}).text


def test_a_move_says_everything_that_the_driver_must_know(shift):
    shift.place({"2А": [train("0202", 30)]})
    more = {"occupied_warning": True, "authority": "hand_signal", "signalled_by": "pointsman", "driver_warned": True}
    assert shift.shunt("0101", "П", "2А", **more).text == (
        "Driver of train 0101! Proceed from track П to occupied track 2А on a hand signal, past signal М2 at stop, "
        "driving from the leading cab, at no more than 15 km/h. 5 km/h for the last 10 m. "
        "The calling-on signal has failed. The signal is given by Pointsman. The driver has been warned of the move. "
        "Пост централизации, Dispatcher."
    )


def test_braces_in_a_name_are_only_text(shift):
    shift.place({"П": [train("{stock.x}%s")]})
    assert "train {stock.x}%s!" in shift.shunt("{stock.x}%s", "П", "2А").text
