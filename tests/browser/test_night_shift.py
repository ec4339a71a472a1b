from playwright.sync_api import expect

from tests import stations
from tests.browser.console import PASSWORD, Site, button, on_plan
from tests.browser.screens import PHONE


def hire(served, site, name, role):
    login, admin = site.login(name), served.api("admin")
    person = {"login": login, "name": name.capitalize(), "roles": [role], "stations": [site.code]}
    admin.post("/staff/", person | {"password": PASSWORD})
    return served.api(token=admin.post(f"/staff/{login}/tokens/")["token"])


def see_through(page, report):
    for name in "Correct, and confirm", report:
        button(page, name).click()
    expect(page.locator("#no-orders")).to_be_visible()


def take_over(page, site, day):
    """A restriction imposed while the sheet is being read has to be acknowledged too."""
    page.get_by_role("link", name="being handed to you").click()
    items = page.locator(".sheet li")
    items.first.get_by_role("checkbox").check()
    day.post(site.path + "restrictions/", {"track": "9", "kmh": 10, "reason": "Loose sleeper"})
    expect(items.last.get_by_text("New or changed")).to_be_visible()
    expect(items).to_have_count(2)
    button(page, "Take over").click()
    expect(page.locator("#book-notice")).to_contain_text("1 item is not acknowledged")
    expect(items.first.get_by_role("checkbox")).to_be_checked()
    items.last.get_by_role("checkbox").check()
    button(page, "Take over").click()
    expect(page.locator("#board[data-directs]")).to_be_visible()


def test_a_night_shift_from_handover_to_handover(served, window):
    site = Site(served, stations.equipped())
    day = hire(served, site, "day", "dispatcher")
    hire(served, site, "foreman", "track_foreman")
    day.post(site.path + "posts/take/", {"post": "ЭЦ"})
    site.pointsman.post(site.path + "posts/take/", {"post": "СП"})
    trains = {"П": [stations.train()], "Т": [stations.train("0202")]}
    day.post(site.path + "observations/", {"points": stations.normal_positions(site.act), "tracks": trains})
    day.post(site.path + "restrictions/", {"track": "11", "kmh": 5, "reason": "Worn rail"})
    day.post(site.path + "posts/hand-over/", {"post": "ЭЦ", "to": site.login("dispatcher")})
    page = site.console(window)
    take_over(page, site, day)

    on_plan(page, "stock", "0101").click()
    on_plan(page, "track", "2А").click()
    button(page, "Brakes tested").click()
    see_through(page, "Handbrake")

    page.keyboard.press("Escape")
    on_plan(page, "track", "3").click()
    page.get_by_label("Close for work").check()
    expect(page.locator("#site-preview")).to_be_visible()
    page.get_by_label("Work manager").select_option(label="Foreman")
    page.get_by_label("What work").fill("Changing a rail")
    button(page, "Declare the site").click()
    phone = window(site.login("foreman"), password=PASSWORD, language="en", size=PHONE)
    phone.goto(site.path + "track/")
    expect(phone.get_by_role("heading", name="Protection is not yet set")).to_be_in_viewport()
    button(page, "Set the protection").click()
    for left in 1, 0:
        for name in "Correct, and confirm", "Reported as ordered":
            button(page, name).first.click()
        expect(page.locator(".order-card")).to_have_count(left)
    expect(phone.get_by_role("heading", name="Protection is set", exact=True)).to_be_visible()
    button(phone, "Sign on").click()
    expect(page.locator("#duty")).to_contain_text("1 person on it")

    on_plan(page, "stock", "0202").click()
    on_plan(page, "track", "3").click()
    expect(page.locator("#work [data-rule=site-protected]")).to_be_visible()
    expect(page.locator("#issue button:enabled")).to_have_count(0)

    button(phone, "Sign off").click()
    expect(button(phone, "Sign on")).to_be_visible()
    phone.get_by_text("Give the site back").click()
    button(phone, "give it back").click()
    expect(page.locator("#work [data-rule=site-protected]")).to_have_count(0)

    phone.get_by_text("Write a defect").click()
    phone.get_by_label("Turnout").check()
    phone.get_by_label("Its number or name").fill("7")
    phone.get_by_label("What is wrong").fill("Chipped blade")
    phone.get_by_label("It can be used").check()
    button(phone, "Write it in the book").click()
    expect(page.locator(".alarm", has_text="Chipped blade")).to_be_visible()
    phone.close()

    page.locator("#unpick").click()
    on_plan(page, "stock", "0101").click()
    shoes = page.locator("#lay-shoes")
    shoes.get_by_text("Have shoes laid").click()
    shoes.get_by_label("Б1").check()
    shoes.get_by_label("To whom").select_option(label="Pointsman")
    button(page, "Order them laid").click()
    see_through(page, "Reported as ordered")

    page.locator("#duty").get_by_text("Hand over").click()
    page.get_by_label("Successor").select_option(label="Day")
    button(page, "Name the successor").click()
    page.get_by_role("link", name="Successor: Day").click()
    for left_behind in "Chipped blade", "under train 0101", "Loose sleeper":
        expect(page.locator(".sheet")).to_contain_text(left_behind)
    items = page.locator(".sheet li").evaluate_all("items => items.map((item) => item.id)")
    day.post(site.path + "posts/accept/", {"post": "ЭЦ", "acknowledged": items})
    expect(page.locator("#past")).to_contain_text("From: Dispatcher. To: Day.")
