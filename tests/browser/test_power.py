"""Work with the power off, from the desk and two phones."""

from playwright.sync_api import expect

from tests import stations
from tests.browser.console import PASSWORD, Site, button, on_plan
from tests.browser.screens import PHONE
from tests.browser.test_night_shift import hire


def phone_of(window, site, name):
    phone = window(site.login(name), password=PASSWORD, language="en", size=PHONE)
    phone.goto(site.path + "track/")
    return phone


def tap(phone, form, *choices):
    for choice in choices:
        phone.locator(f"[data-form={form}]").get_by_label(choice, exact=True).tap()
    button(phone, f"Send the {form}").tap()


def switch(page, phone, action, *report):
    tap(phone, "repeat", action, "П")
    button(page, "Correct, carry on").click()
    expect(phone.get_by_text("When done, report what you see")).to_be_visible()
    expect(phone.locator(".figures")).to_contain_text("SWITCH " + action.split()[-1].upper())
    tap(phone, "report", *report)
    expect(page.locator("#no-orders")).to_be_visible()


def test_a_site_from_declaration_through_earthing_and_work_to_power_on(served, window):
    site = Site(served, stations.electrified())
    site.staff_posts()
    hire(served, site, "foreman", "track_foreman")
    hire(served, site, "electrician", "power_dispatcher")
    page = site.console(window)
    for name in "All sections are live", "All normal and locked", "Record the survey":
        button(page, name).click()
    expect(page.locator("#rails")).to_contain_text("every section is live")
    page.set_viewport_size({"width": 1366, "height": 768})
    assert page.locator(".pickers").bounding_box()["height"] < 2 * page.locator("#pick-show").bounding_box()["height"]

    on_plan(page, "track", "3").click()
    page.get_by_label("Close for work").check()
    expect(page.get_by_label("With the power off")).to_be_checked()
    page.get_by_label("Work manager").select_option(label="Foreman")
    page.get_by_label("What work").fill("Changing a rail")
    button(page, "Declare the site").click()
    foreman, electrician = phone_of(window, site, "foreman"), phone_of(window, site, "electrician")
    expect(foreman.get_by_text("The contact rail is LIVE").first).to_be_visible()

    button(page, "Set the protection").click()
    expect(page.locator(".order-card", has_text="switch off and earth")).to_be_visible()
    for left in 2, 1:
        for name in "Correct, and confirm", "Reported as ordered":
            button(page, name).first.click()
        expect(page.locator(".order-card")).to_have_count(left)
    expect(page.locator("#site-in-force")).to_contain_text("Protection is not yet set")
    switch(page, electrician, "switch the power off", "off and earthed", "З1")
    expect(foreman.get_by_text("The contact rail is off and earthed").first).to_be_visible()
    button(foreman, "Sign on to the site").tap()
    expect(page.locator("#duty")).to_contain_text("1 person on it")

    on_plan(page, "power_section", "П").click()
    button(page, "Switch on").click()
    expect(page.locator("#notice [data-rule=power-held]")).to_contain_text("until the site is given back")
    expect(page.locator("#no-orders")).to_be_visible()
    button(page, "Close").click()
    page.locator("#unpick").click()

    button(foreman, "Sign off").tap()
    expect(button(foreman, "Sign on")).to_be_visible()
    foreman.get_by_text("Give the site back").tap()
    button(foreman, "give it back").tap()

    button(page, "Take the links off…").click()
    page.locator("#switching").get_by_role("button", name="Take the links off").click()
    switch(page, electrician, "switch the power off", "off, not earthed", "No link is on it")
    page.locator("#switching .primary", has_text="Switch on").click()
    switch(page, electrician, "switch the power on", "live", "No link is on it")
    expect(page.locator("#rails")).to_contain_text("every section is live")
    assert site.dispatcher.get(site.path + "state/")["power"] == {"Г": "on", "П": "on"}


def test_an_emergency_sounds_stays_in_sight_and_takes_one_click(served, window):
    site = Site(served, stations.electrified()).open({"П": [stations.train()]})
    site.observe(power={"Г": "on", "П": "on"})
    hire(served, site, "electrician", "power_dispatcher")
    page = site.console(window)
    page.evaluate("() => { window.tones = 0; OscillatorNode.prototype.stop = () => { window.tones += 1; }; }")
    on_plan(page, "stock", "0101").click()

    site.driver.post(site.path + "power/demands/", {"section": "П", "reason": "A man is on the rail"})
    emergency = page.locator("#emergencies")
    expect(emergency).to_be_in_viewport(ratio=1)
    assert page.evaluate("() => window.tones") >= 8
    button(page, "Acknowledge").click()
    expect(page.locator(".alarm")).to_have_count(0)
    button(page, "Order section П off").click()
    button(page, "Correct, and confirm").click()
    expect(emergency).to_contain_text("Awaited: report")
    button(page, "Reported as ordered").click()
    expect(emergency).to_have_count(0)
    expect(page.locator("#rails")).to_contain_text("off, not earthed")
