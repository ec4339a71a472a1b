"""The checks of templates and scripts can fail, and leave old files alone."""

import hashlib
import runpy
from pathlib import Path
from types import SimpleNamespace

import pytest

pages = SimpleNamespace(**runpy.run_path(str(Path(__file__).with_name("pages.py"))))
LONG = f"<p>{'я' * 114}</p>\n"
TEMPLATE = "".join(f"<p>{number}</p>\n" for number in range(8)) + LONG
SCRIPT = "".join(f"var unused{number} = missing;\n" for number in range(8)) + "export const count = () => 1;\n"
RELEASE = [pages.Outline.of(".html", TEMPLATE), pages.Outline.of(".js", SCRIPT)]


@pytest.fixture
def faults(tmp_path):
    def faults(files):
        for name, text in files.items():
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name).write_text(text, "utf-8")
        return "\n".join(pages.template_faults(tmp_path, RELEASE) + pages.script_faults(tmp_path, RELEASE))

    return faults


def test_nothing_is_added_to_the_record_of_the_release():
    digest = hashlib.sha256((pages.HERE / "old-pages.txt").read_bytes()).hexdigest()
    assert digest == "78ad4ffddae4bac329b8bc1160c809f99da632ebb5a08f013b5c2bc2a840a5d5"


@pytest.mark.parametrize("text", [TEMPLATE, TEMPLATE.replace("я", "ю"), TEMPLATE + "<hr>\n", LONG.replace("я", "", 1)])
def test_an_old_template_may_be_moved_and_edited_and_a_new_one_may_fill_120_columns(faults, text):
    assert faults({"templates/anywhere/page.html": text}) == ""


@pytest.mark.parametrize("text", [LONG, TEMPLATE.replace("<p>", "<p lang>", 4), TEMPLATE + "<hr>\n" * 5])
def test_a_new_or_rewritten_template_may_have_no_long_line(faults, text):
    assert "new or rewritten" in faults({"templates/page.html": text})


def test_an_old_template_may_not_gain_a_long_line(faults):
    assert "[9, 10] pass 120 columns, and it may keep only 1" in faults({"templates/page.html": TEMPLATE + LONG})


def test_a_copy_is_new(faults):
    assert faults({"templates/a.html": TEMPLATE + "<hr>", "templates/b.html": TEMPLATE}).startswith("templates/a.html")


def test_a_sound_script_may_import_an_old_one_that_was_edited(faults):
    new = 'import { count } from "../old/old.js";\nhtmx.trigger(document.body, count().toFixed());\n'
    old = SCRIPT.replace("unused0", "edited")
    assert faults({"operations/a/static/old/old.js": old, "operations/b/static/new/new.js": new}) == ""


def test_a_new_script_is_type_checked_against_what_it_imports(faults):
    new = 'import { count } from "../old/old.js";\ncount().trim();\n'
    found = faults({"operations/a/static/old/old.js": SCRIPT, "operations/b/static/new/new.js": new})
    assert "new.js(2,9): error TS2339" in found


def test_a_rewritten_script_is_linted(faults):
    assert "no-var" in faults({"operations/a/static/old/old.js": SCRIPT.replace("unused", "other", 4)})
