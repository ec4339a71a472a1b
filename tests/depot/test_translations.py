import gettext

import pytest

from depot.translations.audit import faults
from depot.translations.catalogue import compile_if_stale, compiled
from tests.servers import ROOT

POINT = 'msgid "Point {point}"\nmsgstr "Стрелка {point}"\n'
ROADS = """
msgid "{n} road"
msgid_plural "{n} roads"
msgstr[0] "{n} путь"
msgstr[1] "{n} пути"
msgstr[2] "{n} путей"
"""


def project(root, code="", template="", **catalogues):
    folder = root / "operations" / "locale" / "ru"
    folder.mkdir(parents=True)
    (root / "operations" / "code.py").write_text(code)
    (root / "templates").mkdir()
    (root / "templates" / "page.html").write_text(template)
    for name, text in catalogues.items():
        (folder / f"{name}.po").write_text(text)
    return folder


def russian(folder):
    compile_if_stale(folder)
    with compiled(folder).open("rb") as file:
        return gettext.GNUTranslations(file)


def test_everything_the_product_says_has_one_russian_translation():
    assert list(faults(ROOT)) == []


def test_the_files_merge_into_one_catalogue_with_russian_plurals(tmp_path):
    catalogue = russian(project(tmp_path, acts=POINT, orders=ROADS))
    assert catalogue.gettext("Point {point}") == "Стрелка {point}"
    roads = [catalogue.ngettext("{n} road", "{n} roads", n).format(n=n) for n in (1, 3, 11, 21)]
    assert roads == ["1 путь", "3 пути", "11 путей", "21 путь"]


def test_the_catalogue_follows_an_edit_and_a_deletion(tmp_path):
    folder = project(tmp_path, acts=POINT, orders=ROADS)
    russian(folder)
    (folder / "acts.po").write_text(POINT.replace("Стрелка", "Перевод"))
    assert russian(folder).gettext("Point {point}") == "Перевод {point}"
    (folder / "acts.po").unlink()
    assert russian(folder).gettext("Point {point}") == "Point {point}"


@pytest.mark.parametrize(
    ("files", "fault"),
    [
        ({"code": 'Text("Key")'}, "operations/code.py:1: no Russian: 'Key'"),
        ({"code": 'from x import gettext_lazy as say\nsay("Key")'}, "operations/code.py:2: no Russian: 'Key'"),
        ({"template": "<p>\n{% translate 'Key' context 'lock' %}"}, "page.html:2: no Russian: 'Key' (context 'lock')"),
        ({"template": "{% blocktranslate %}Key {{ key }}{% endblocktranslate %}"}, "no Russian: 'Key %(key)s'"),
        ({"template": "{% include 'x' with title=_('Key') %}"}, "no Russian: 'Key'"),
        ({"code": 'Plural("{n} road", "{n} roads", 2)', "a": ROADS.replace("{n} путей", "")}, "no Russian"),
        ({"code": 'Plural("{n} road", "{n} roads", 2)', "a": ROADS.replace("{n} путь", "путь")}, "placeholders"),
        ({"code": 'Text("Point {point}")', "a": POINT.replace("а {point}", "а {id}")}, "placeholders differ"),
        ({"code": 'Text("Point {point}")', "a": POINT, "b": POINT.replace("Стрелка", "Пункт")}, "two ways"),
        ({"code": 'Text("Point {point}")', "a": POINT + "\n" + POINT.replace("Стрелка", "Пункт")}, "two ways"),
        ({"a": POINT}, "a.po: unused: 'Point {point}'"),
    ],
)
def test_the_audit_finds_each_kind_of_fault(tmp_path, files, fault):
    project(tmp_path, **files)
    (found,) = faults(tmp_path)
    assert fault in found
