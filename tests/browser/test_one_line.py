"""The repeat in one line, on a phone."""

from playwright.sync_api import expect

from tests import stations
from tests.browser.console import PASSWORD, Site
from tests.browser.screens import PHONE


def test_a_line_fills_the_fields_and_only_the_person_sends_them(served, window):
    site = Site(served, stations.depot(), "ru", on_phones=["driver"]).open({"П": [stations.train()]})
    order = site.order(stations.shunt_order("0101", "П", "2А"))
    page = window(site.login("driver"), password=PASSWORD, size=PHONE)
    line, to_track = page.locator("[name=line]"), page.locator("[name=to_track]")
    line.fill("ноль сто первый с пути пэ на два а, свободен")
    expect(page.get_by_text("Распознано не всё")).to_be_visible()
    expect(to_track).to_have_value("2А")
    expect(page.locator("[name=speed_kmh]")).to_have_value("")

    page.route("**/track/line/*", lambda route: route.abort())
    line.fill("ноль сто первый с пути пэ на первый")
    assert to_track.input_value() == ""
    expect(page.get_by_text("Разобрать строку не удалось")).to_be_visible()
    page.unroute("**/track/line/*")

    line.fill("ноль сто первый с пути пэ на два а, свободен, пятнадцать")
    line.press("Enter")
    expect(page.get_by_text("Проверьте поля и отправьте")).to_be_visible()
    assert site.dispatcher.get(f"/orders/{order['id']}/")["state"] == "issued"
    page.get_by_role("button", name="Отправить повтор").tap()
    expect(page.locator("[data-mode=wait]")).to_be_visible()


def test_a_line_with_a_point_too_many_fills_nothing(served, window):
    site = Site(served, stations.depot(), on_phones=["pointsman"]).open({})
    site.order(stations.points_order({"3": "minus"}))
    page = window(site.login("pointsman"), password=PASSWORD, size=PHONE, language="en")
    page.locator("[name=line]").fill("points three and seven to minus")
    expect(page.get_by_text("The line says more than the fields can hold")).to_be_visible()
    expect(page.locator("[name='point.0']")).to_have_value("")
