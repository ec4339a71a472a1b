"""Holds stylesheets and scripts to the oldest supported browsers, by MDN's tables of what each version has.

A rule with a newer selector is dropped by an old browser, so it may only arrange things, or hide a field whose class
begins with `if-`. A newer value needs an older one before it in the same rule. A script may use a newer member only as
`name?.`. This reads words, not types: a member is new only if it is new wherever the platform has one of that name.
"""

import json
import re
import sys
from collections import defaultdict
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[1]
TABLES = ROOT / "node_modules/@mdn/browser-compat-data/data.json"
# Keep in step with docs/operator.md, web/browsers.js and the warning in web/base.html.
OLDEST = {"firefox": 115, "chrome": 103, "safari": 16}
ARRANGING = re.compile(
    r"(grid|flex|margin|padding|scroll|align|\w*-?gap|order|(m..-)?(width|height)|font-size|display)"
)
# Without these a page only looks or scrolls a little differently.
NICETIES = {"accent-color", "field-sizing", "overflow-anchor", "overscroll-behavior", "scrollbar-width", "user-select"}

Entry = dict[str, Any]


@cache
def tables() -> Entry:
    if not TABLES.exists():
        sys.exit("The tables of browsers are missing: run npm ci")
    return json.loads(TABLES.read_text("utf-8"))  # type: ignore[no-any-return]


def is_new(entry: Entry | None) -> bool:
    def has_it(browser: str, ways: Entry | list[Entry]) -> bool:
        for way in ways if isinstance(ways, list) else [ways]:
            since = re.search(r"[\d.]+", str(way["version_added"]))
            plain = not way.keys() & {"flags", "prefix", "alternative_name"}
            if since and plain and float(since[0]) <= OLDEST[browser] < float(way.get("version_removed", "inf")):
                return True
        return False

    support = (entry or {}).get("__compat", {}).get("support")
    return bool(support) and not all(has_it(browser, support[browser]) for browser in OLDEST)


def descendants(entry: Entry) -> Iterator[tuple[str, Entry]]:
    for name, child in entry.items():
        if name != "__compat":
            yield name, child
            yield from descendants(child)


@cache
def new_in_values() -> re.Pattern[str]:
    types = tables()["css"]["types"]
    functions = [name for name, entry in descendants(types) if is_new(entry)]
    functions = [name for name in functions if all(is_new(e) for other, e in descendants(types) if other == name)]
    # The tables name these units only by family.
    units = r"\d([dsl]v(h|w|min|max)|cq\w+|r?lh)\b"
    return re.compile(rf"(?<![\w-])({'|'.join(map(re.escape, functions))})\(|{units}")


def style_faults(text: str) -> Iterator[str]:
    css = tables()["css"]
    text = re.sub(r"/\*.*?\*/", "", text, flags=re.DOTALL)
    yield from (f"@{name}" for name in re.findall(r"@([\w-]+)", text) if is_new(css["at-rules"].get(name)))
    yield from re.findall(r"@media[^{]*(?:[<>]|not \(|\(\(| or )[^{]*", text)
    yield from (f"nesting in {rule.strip()}" for rule in re.findall(r"(?:^|[{};])([^@{};]+)\{[^{}]*\{", text))
    for selector, body in re.findall(r"([^{};]+)\{([^{}]*)\}", text):
        newer = [name for name in re.findall(r":([\w-]+)", selector) if is_new(css["selectors"].get(name))]
        pairs = [[word.strip() for word in one.split(":", 1)] for one in body.split(";") if ":" in one]
        for at, (name, value) in enumerate(pairs):
            hides = (name, value) == ("display", "none") and not re.search(r"\.if-[\w-]+\s*$", selector)
            if newer and (hides or not ARRANGING.match(name)):
                yield f"{name} depends on :{newer[0]} in {selector.strip()}"
            if name in NICETIES or name.startswith("-webkit-"):
                continue
            known = css["properties"].get(name, {})
            keywords = (known.get(word) for word in re.findall(r"[a-z][\w-]*", value))
            earlier = dict(pairs[:at]).keys() & {name, f"-webkit-{name}"}
            falls_back = earlier and not name.startswith("--") and "var(" not in value
            if (is_new(known) or new_in_values().search(value) or any(map(is_new, keywords))) and not falls_back:
                yield f"{name}: {value}"


@cache
def platform() -> tuple[Entry, set[str]]:
    """Its globals, and the names of members that are new wherever they are found."""
    owners = tables()["api"] | tables()["javascript"]["builtins"]
    ages = defaultdict(list)
    for owner in owners.values():
        for name, member in owner.items():
            if name != "__compat" and not is_new(owner):
                ages[name].append(is_new(member))
    # A plain word such as `address` is far more often a member of the project's own objects.
    return owners, {name for name, new in ages.items() if all(new) and not name.islower()}


def script_faults(text: str) -> Iterator[str]:
    owners, members = platform()
    text = re.sub(r"(?<!\S)//.*|/\*(?s:.*?)\*/", "", text)
    yield from re.findall(r":has\(", text)
    code = re.sub(r'"(?:[^"\\\n]|\\.)*"', '""', text)
    yield from (name for name in re.findall(r"\bnew (\w+)", code) if is_new(owners.get(name)))
    for owner, name in re.findall(r"(\w*)(?<!\.)\.(?=(\w+)\b(?!\?\.))", code):
        known = owners.get(owner, {})
        if is_new(known.get(f"{name}_static") or known.get(name)) or (name in members and owner != "dataset"):
            yield f"{owner}.{name}"


def faults(root: Path) -> list[str]:
    checks = {".css": style_faults, ".js": script_faults}
    files = (file for file in sorted(root.glob("operations/*/static/**/*")) if file.parent.name != "vendor")
    return [
        f"{file.relative_to(root)}: too new for the oldest supported browsers: {fault}"
        for file in files
        if file.suffix in checks
        for fault in checks[file.suffix](file.read_text("utf-8"))
    ]


if __name__ == "__main__":
    sys.exit("\n".join(faults(ROOT)) or 0)
