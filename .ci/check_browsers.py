"""The check against the oldest supported browsers can fail, and lets pass what they have."""

import runpy
from pathlib import Path
from types import SimpleNamespace

import pytest

browsers = SimpleNamespace(**runpy.run_path(str(Path(__file__).with_name("browsers.py"))))


@pytest.fixture
def faults(tmp_path):
    def faults(suffix, text):
        (folder := tmp_path / "operations/web/static/web").mkdir(parents=True)
        (folder / f"page{suffix}").write_text(text, "utf-8")
        return browsers.faults(tmp_path)

    return faults


@pytest.mark.parametrize(
    ("suffix", "text"),
    [
        (".css", ".trackside:has(.mode-stop) { background: red; }"),
        (".css", "body:has(.stop) .go { display: none; }"),
        (".css", "@media (min-width: 900px) { body:has(.stop) { --ink: white; } }"),
        (".css", "input:user-invalid { color: red; }"),
        (".css", ":root { --soft: pink; --soft: color-mix(in srgb, red 10%, white); }"),
        (".css", "a { color: light-dark(red, pink); }"),
        (".css", "a { height: 100dvh; }"),
        (".css", "a { grid-template-columns: subgrid; }"),
        (".css", "a { text-wrap: balance; }"),
        (".css", "@container (min-width: 9rem) { a { color: red; } }"),
        (".css", "@media (width >= 900px) { a { color: red; } }"),
        (".css", ".stop { color: red; & b { color: white; } }"),
        (".js", 'form.ariaBusy = "true";'),
        (".js", "Object.groupBy(orders, kindOf);"),
        (".js", "fetch(url, { signal: AbortSignal.any(signals) });"),
        (".js", "orders.toSorted();"),
        (".js", 'page.querySelector("li:has(.stop)");'),
    ],
)
def test_what_an_old_browser_lacks_is_found(faults, suffix, text):
    assert len(faults(suffix, text)) == 1


@pytest.mark.parametrize(
    ("suffix", "text"),
    [
        (".css", ".trackside.has-stop :is(h2, p):not(.quiet) { position: fixed; inset: 0; color: rgb(0 0 0 / 0.5); }"),
        (".css", "li:has(input) { grid-column: 1 / -1; } form:not(:has(:checked)) .if-ticked { display: none; }"),
        (".css", "a { height: 100vh; height: 100dvh; }"),
        (".js", 'navigator.wakeLock?.request("screen"); orders.at(-1); // orders.toSorted()'),
    ],
)
def test_what_it_has_or_can_do_without_passes(faults, suffix, text):
    assert faults(suffix, text) == []
