"""A train fails on the points, and the dispatcher has another fetch it."""

from playwright.sync_api import expect

from tests import stations
from tests.browser.console import Site, button, on_plan


def test_a_failed_train_is_fetched_coupled_and_drawn_in(served, window):
    trains = {"П": [stations.train("0202", 40), stations.train("0101", 40)]}
    site = Site(served, stations.depot()).open(trains)
    page = site.console(window)
    card = page.locator(".order-card")

    def give_and_confirm():
        button(page, "Brakes tested").click()
        button(card, "Correct, and confirm").click()

    def say_ends(form, head, tail):
        form.get_by_label("Its head is on").select_option(head)
        form.get_by_label("Its tail is on").select_option(f"track:{tail}")

    on_plan(page, "stock", "0101").click()
    on_plan(page, "track", "2А").click()
    give_and_confirm()
    card.get_by_text("A different report").click()
    other = card.locator("details[open]")
    say_ends(other, "3-5", "1-3")
    other.get_by_label("How it is secured").select_option("handbrake")
    button(other, "Record the report").click()
    expect(page.locator("[data-alarm=stock-foul]")).to_be_visible()

    on_plan(page, "stock", "0202").click()
    on_plan(page, "track", "2А").click()
    button(page, "Go up to train 0101").click()
    expect(page.locator("#sentence")).to_contain_text("up to train 0101")
    page.get_by_label("The driver is warned that the track is occupied").check()
    give_and_confirm()
    say_ends(card.locator(".step"), "1-3", "П")
    button(card, "Attended").click()

    button(page, "Record the coupling").click()
    expect(page.locator('#plan [data-kind="stock"][data-id="0101"]')).to_have_count(0)
    page.locator("#pick-to").select_option("2А")
    expect(page.locator("#sentence")).to_contain_text("from track 3-5 to clear track 2А")
    give_and_confirm()
    button(card, "Handbrake").click()
    expect(page.locator('#plan [data-kind="stock"]')).to_have_attribute("data-track", "2А")
    expect(card).to_have_count(0)
