"""Holds new or rewritten templates to 120 columns, and lints and type-checks new or rewritten scripts.

A file is old while it shares two thirds of its lines with a file of release a0833d6, whatever it is called now.
`old-pages.txt` describes those files, one to a line: path, number of long lines, and the mark of each line.
"""

import hashlib
import json
import re
import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path
from typing import NamedTuple

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent
TOOLS = ROOT / "node_modules/.bin"
COLUMNS = 120


class Outline(NamedTuple):
    suffix: str
    long_lines: int
    marks: Counter[str]

    @classmethod
    def of(cls, suffix: str, text: str) -> "Outline":
        """Indentation and lines of bare brackets say nothing of where a text came from."""
        lines = [line.strip() for line in text.splitlines() if re.search(r"\w", line)]
        marks = Counter(hashlib.sha256(line.encode()).hexdigest()[:6] for line in lines)
        return cls(suffix, len(long_lines(text)), marks)

    def likeness(self, other: "Outline") -> float:
        if self.suffix != other.suffix:
            return 0
        return (self.marks & other.marks).total() / max(self.marks.total(), other.marks.total())


def long_lines(text: str) -> list[int]:
    return [number for number, line in enumerate(text.splitlines(), 1) if len(line) > COLUMNS]


def released() -> list[Outline]:
    rows = map(str.split, (HERE / "old-pages.txt").read_text().splitlines())
    return [Outline(Path(path).suffix, int(long), Counter(marks)) for path, long, *marks in rows]


def old_among(files: list[Path], release: list[Outline]) -> dict[Path, Outline]:
    """Each old file, with what it was. A released file stands for one file only, so a copy is new."""
    outlines = {file: Outline.of(file.suffix, file.read_text("utf-8")) for file in files}
    pairs = [(was.likeness(now), file, at) for file, now in outlines.items() for at, was in enumerate(release)]
    old, unclaimed = {}, dict(enumerate(release))
    for likeness, file, at in sorted(pairs, key=lambda pair: -pair[0]):
        if likeness >= 2 / 3 and file not in old and at in unclaimed:
            old[file] = unclaimed.pop(at)
    return old


def find(root: Path, *patterns: str) -> list[Path]:
    files = (file for folder in ("depot", "operations", "templates") for file in (root / folder).rglob("*"))
    return sorted(file for file in files if any(map(file.match, patterns)) and file.parent.name != "vendor")


def template_faults(root: Path, release: list[Outline]) -> list[str]:
    templates = find(root, "*.html")
    old, faults = old_among(templates, release), []
    for file in templates:
        long = long_lines(file.read_text("utf-8"))
        if len(long) > (old[file].long_lines if file in old else 0):
            rule = f"it may keep only {old[file].long_lines}" if file in old else "it is new or rewritten"
            faults.append(f"{file.relative_to(root)}: lines {long} pass {COLUMNS} columns, and {rule}")
    return faults


def script_faults(root: Path, release: list[Outline]) -> list[str]:
    scripts = find(root, "*.js", "*.mjs")
    old = old_among(scripts, release)
    if not (new := [str(file) for file in scripts if file not in old]):
        return []
    faults = run(root, "eslint", "--config", ROOT / "eslint.config.mjs", "--max-warnings", "0", *new)
    project = {
        "extends": str(ROOT / "tsconfig.json"),
        "files": [*new, str(HERE / "globals.d.ts"), *map(str, find(root, "*.d.ts"))],
        # Django serves all these folders as one, and scripts import across them.
        "compilerOptions": {"rootDirs": list(map(str, find(root, "static")))},
    }
    with tempfile.NamedTemporaryFile("w", suffix=".json") as config:
        json.dump(project, config)
        config.flush()
        report = "".join(run(root, "tsc", "--pretty", "false", "--project", config.name))
    # tsc also reports on the old scripts that a new one imports.
    excused = tuple(f"{file.relative_to(root)}(" for file in old)
    return faults + [fault for fault in re.split(r"\n(?=\S)", report) if fault and not fault.startswith(excused)]


def run(root: Path, tool: str, *arguments: str | Path) -> list[str]:
    """What the tool said, if it failed."""
    done = subprocess.run([TOOLS / tool, *arguments], cwd=root, capture_output=True, text=True, check=False)
    return [(done.stdout + done.stderr).strip() or f"{tool} ended with {done.returncode}"] if done.returncode else []


if __name__ == "__main__":
    sys.exit("\n".join(template_faults(ROOT, released()) + script_faults(ROOT, released())) or 0)
