from playwright.sync_api import expect

from tests import stations
from tests.browser.console import PASSWORD, Site, button, on_plan


def test_a_trainee_sets_a_route_and_sees_the_instructors_fault_close_it(served, window):
    site = Site(served, stations.scissors())
    trainee = window(site.login("dispatcher"), password=PASSWORD, language="en")
    trainee.get_by_role("link", name="Training").click()
    expect(trainee.locator(".training-banner")).to_be_visible()
    signal = trainee.locator('#plan [data-kind="signal"][data-id="А"]')
    button(trainee, "×5").click()
    signal.press("Enter")
    on_plan(trainee, "track", "2Т").click()
    expect(signal).to_have_attribute("data-aspect", "proceed")

    button(trainee, "Invite an instructor").click()
    instructor = window("admin", language="en")
    instructor.goto(trainee.locator("#link").input_value())
    on_plan(instructor, "point", "11").click()
    instructor.locator('#picked form:has([value="no_detection"]) button').click()
    expect(signal).to_have_attribute("data-aspect", "stop")

    button(trainee, "Clear the signal again").click()
    expect(trainee.locator("#answer")).to_contain_text("Point 11")
    trainee.locator('#routes [value="cancel"]').click()
    expect(trainee.locator("#routes")).to_contain_text("No route is set.")


def test_a_route_picked_while_the_panel_awaits_an_answer_is_set(served, window):
    site, held = Site(served, stations.scissors()), []
    page = window(site.login("dispatcher"), password=PASSWORD, language="en")
    page.get_by_role("link", name="Training").click()
    expect(page.locator(".training-banner")).to_be_visible()
    page.wait_for_load_state()
    page.route("**/training/**", lambda route: held.append(route), times=1)
    with page.expect_request("**/training/**"):
        button(page, "×5").click()
    signal = page.locator('#plan [data-kind="signal"][data-id="А"]')
    signal.press("Enter")
    on_plan(page, "track", "2Т").click()
    held.pop().continue_()
    expect(signal).to_have_attribute("data-aspect", "proceed")
