import re
from pathlib import Path

import pytest
from django.utils import translation

from operations.journal.kinds import KINDS

ROOT = Path(__file__).parent.parent
README, *PAGES = ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))


def links_in(page):
    targets = re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text())
    return [((page.parent / path).resolve() if path else page, anchor) for path, anchor in targets]


def anchors_of(page):
    headings = re.findall(r"^#+ (.+)$", page.read_text(), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", [README, *PAGES], ids=lambda page: page.name)
def test_every_link_leads_somewhere(page):
    for target, anchor in links_in(page):
        assert target.exists()
        assert not anchor or anchor in anchors_of(target)


def test_the_readme_lists_every_page():
    assert {page.resolve() for page in PAGES} <= {target for target, _ in links_in(README)}


def test_the_listed_kinds_of_entry_are_those_of_the_code():
    text = (ROOT / "docs" / "journal-format.md").read_text()
    listed = re.findall(r"^\| `([a-z_.]+)`( !)? \| (.+?) \|", text, re.MULTILINE)
    with translation.override("en"):
        kinds = [(name, " !" if kind.tone else "", str(kind.label)) for name, kind in KINDS.items()]
    assert sorted(listed) == sorted(kinds)


def catalogue():
    """Each short message with a Russian translation of it, in lower case."""
    text = "\n".join(path.read_text() for path in (ROOT / "operations" / "locale" / "ru").glob("*.po"))
    return set(re.findall(r'^msgid "(.+)"\nmsgstr "(.+)"$', text.lower(), re.MULTILINE))


def test_the_glossary_translates_as_the_product_does():
    text = (ROOT / "docs" / "glossary.md").read_text().lower()
    rows = re.findall(r"^\| ([a-z -]+) \| ([а-яё, ]+) \|", text, re.MULTILINE)
    assert len(rows) > 40
    assert {(english, word) for english, russian in rows for word in russian.split(", ")} - catalogue() == set()


def test_the_act_has_one_english_name():
    texts = [page.read_text() for page in (README, *PAGES)] + [english for english, _ in catalogue()]
    names = re.findall(r"technical[\w -]{1,25}? act\b", "\n".join(texts).lower())
    assert set(names) == {"technical-administrative act"}


def test_every_picture_is_shown_and_is_small():
    pictures = {picture.resolve() for picture in (ROOT / "docs" / "pictures").iterdir()}
    assert pictures == {target for page in PAGES for target, _ in links_in(page) if target.parent.name == "pictures"}
    assert [picture.name for picture in pictures if picture.stat().st_size > 100_000] == []
