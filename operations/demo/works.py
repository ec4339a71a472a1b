"""What the sample depot's books hold: work sites, defects, hand working and kit."""

from datetime import timedelta

from operations.demo.shift import Shift
from operations.shift import services as books


def fail_a_point(shift: Shift) -> None:
    """Point 13 loses its detection, is worked by crank handle, and is mended."""
    fault = {"element_kind": "point", "element": "13", "text": "нет контроля положения", "service": "signalling"}
    defect = shift.direct(books.report_defect, fault).id
    engineer = shift.cast["signal_engineer"].name
    shift.direct(books.note_progress, defect, {"step": "told", "name": engineer})
    by_hand = {"point": "13", "worker": shift.cast["post_operator"].login, "handle": "КР1", "reason": fault["text"]}
    shift.direct(books.start_hand_working, by_hand)
    shift.wait(minutes=18)
    shift.direct(books.note_progress, defect, {"step": "came", "name": engineer})
    shift.wait(minutes=35)
    shift.do("signal_engineer", books.clear_defect, defect, {"how": "заменён автопереключатель"})
    shift.do("signal_engineer", books.restore_point, {"point": "13"})
    shift.direct(books.return_item, {"item": "КР1"})
    shift.do("signal_engineer", books.seal_item, {"item": "КР1", "seal": "0417"})
    shift.set_points({"13": "plus"}, "maintenance")


def mend_a_joint(shift: Shift) -> None:
    site = shift.close_track("12", "замена стыковых накладок", "ЗК1", "ЗК2")
    shift.wait(minutes=95)
    shift.do("track_foreman", books.sign_off, site, {})
    shift.do("track_foreman", books.give_back, site, {})
    shift.switch("У5", "off", earth=False)
    shift.switch("У5", "on")


def check_the_kit(shift: Shift) -> None:
    today = shift.now.date()
    dates = {"made_on": today - timedelta(days=1100), "expires_on": today + timedelta(days=180)}
    shift.direct(books.inspect_item, {"item": "ПТ1"} | {name: day.isoformat() for name, day in dates.items()})
    shift.direct(books.issue_item, {"item": "Ф1", "to": shift.cast["pointsman"].login})


def begin_tonights_work(shift: Shift) -> None:
    shift.do("track_foreman", books.restrict_speed, {"track": "ОП", "kmh": 15, "reason": "просадка пути"})
    fault = {"element_kind": "signal", "element": "МО", "text": "трещина линзы, показание различимо"}
    defect = shift.direct(books.report_defect, fault).id
    shift.direct(books.note_progress, defect, {"step": "told", "name": shift.cast["signal_engineer"].name})
    shift.close_track("8", "осмотр шпал")
