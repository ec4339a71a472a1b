"""Redo the manual's pictures in docs/pictures/, on a demo server of its own. Needs Chromium and pngquant."""

import argparse
import os
import re
import shutil
import subprocess
import sys
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from playwright.sync_api import Browser, Page, ViewportSize, sync_playwright

ROOT = Path(__file__).resolve().parents[1]
FOLDER = ROOT / "docs" / "pictures"
DESK, PHONE = ViewportSize(width=1280, height=800), ViewportSize(width=390, height=720)
SHORT = ViewportSize(width=1280, height=400)
DEPOT, TERMINUS = "/stations/depot/", "/stations/terminus/"
LEGEND_STYLE = """position: fixed; inset: 0 auto auto 0; z-index: 99; margin: 0; padding: 16px; width: 900px;
    max-height: none; display: grid; grid-template-columns: 1fr 1fr; gap: 10px; background: white; zoom: 1.1"""
SETTLE_MS = 700  # a button that has just appeared takes no click for half a second


@dataclass
class Demo:
    browser: Browser
    url: str
    accounts: dict[str, dict[str, str]]

    def open(self, login: str, path: str, size: ViewportSize = DESK) -> Page:
        page = self.browser.new_context(base_url=self.url, viewport=size, locale="en").new_page()
        page.set_default_timeout(15_000)
        page.goto("/sign-in/")
        page.fill("input[autocomplete=username]", login)
        page.fill("input[type=password]", self.accounts[login]["password"])
        with page.expect_navigation():
            page.press("input[type=password]", "Enter")
        answer = page.goto(path)
        if not (answer and answer.ok):
            raise SystemExit(f"{login} cannot open {path}")
        return page


def press(page: Page, label: str | re.Pattern[str]) -> Page:
    page.wait_for_timeout(SETTLE_MS)
    page.locator("a, button, summary").filter(has_text=label, visible=True).first.click()
    return page


def pick(page: Page, kind: str, name: str) -> Page:
    page.wait_for_timeout(SETTLE_MS)
    page.locator(f'.plan-frame [data-kind="{kind}"][data-id="{name}"]').first.press("Enter")
    return page


def move(demo: Demo, train: str, track: str) -> Page:
    return pick(pick(demo.open("dispatcher", DEPOT), "stock", train), "track", track)


def shot(page: Page, part: str | None = None) -> bytes:
    page.wait_for_timeout(2 * SETTLE_MS)
    picture = page.locator(part).screenshot() if part else page.screenshot()
    page.context.close()
    return picture


def legend(demo: Demo) -> bytes:
    """The console's own legend, set in columns."""
    page = press(demo.open("dispatcher", DEPOT), "Legend")
    page.locator(".plan-legend ul").evaluate("(list, style) => { list.style.cssText = style; }", LEGEND_STYLE)
    return shot(page, ".plan-legend ul")


def phone(demo: Demo) -> bytes:
    press(move(demo, "115", "4"), "Brakes tested")
    page = demo.open("driver", DEPOT + "track/", PHONE)
    page.get_by_role("button", name="Send the repeat").wait_for()
    return shot(page)


def draft(demo: Demo) -> Page:
    return press(demo.open("station_chief", TERMINUS + "acts/"), re.compile("Amend the act|Edit the draft"))


# Those that change the demo come last, so that a picture is the same alone as among the rest.
PICTURES: dict[str, Callable[[Demo], bytes]] = {
    "console": lambda demo: shot(move(demo, "115", "4")),
    "planner": lambda demo: shot(move(demo, "105", "6")),
    "legend": legend,
    "night": lambda demo: shot(demo.open("dispatcher", DEPOT + "nights/")),
    "shift": lambda demo: shot(demo.open("dispatcher", DEPOT + "shift/")),
    "journal": lambda demo: shot(demo.open("station_chief", TERMINUS + "journal/")),
    "openstreetmap": lambda demo: shot(demo.open("station_chief", TERMINUS + "acts/import/", SHORT)),
    "printing": lambda demo: shot(press(demo.open("station_chief", TERMINUS + "acts/"), "Extracts and copies")),
    "admin": lambda demo: shot(press(demo.open("admin", "/approvals/"), "Review")),
    "people": lambda demo: shot(demo.open("admin", "/new/staff/")),
    "routes": lambda demo: shot(press(demo.open("signal_engineer", TERMINUS + "acts/1/"), "Table of routes")),
    "training": lambda demo: shot(demo.open("dispatcher", TERMINUS + "training/")),
    "signalling": lambda demo: shot(demo.open("driver", "/signals/")),
    "chief": lambda demo: shot(draft(demo)),
    "import": lambda demo: shot(press(draft(demo), "Import from a file")),
    "on-the-track": phone,
}


def save(name: str, picture: bytes) -> None:
    shrink = ["pngquant", "--nofs", "--strip", "128", "-"]
    (FOLDER / f"{name}.png").write_bytes(subprocess.check_output(shrink, input=picture))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", help=f"any of {', '.join(PICTURES)}; all by default")
    names = parser.parse_args().names or list(PICTURES)
    if unknown := set(names) - set(PICTURES):
        parser.error(f"no such picture: {', '.join(sorted(unknown))}")
    chromium = os.environ.get("CHROMIUM") or shutil.which("chromium")
    if not (chromium and shutil.which("pngquant")):
        parser.error("install Chromium (or name it in CHROMIUM) and pngquant")
    sys.path.insert(0, str(ROOT))
    from tests.servers import Served

    FOLDER.mkdir(exist_ok=True)
    with Served() as served, sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium, args=["--disable-background-networking"])
        demo = Demo(browser, served.url, served.accounts)
        for name in filter(names.__contains__, PICTURES):
            save(name, PICTURES[name](demo))
            print(name, flush=True)


if __name__ == "__main__":
    main()
