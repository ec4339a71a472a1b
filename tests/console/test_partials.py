"""A kind of order with half its screens stops the start."""

import shutil
from copy import deepcopy
from dataclasses import MISSING, fields

import pytest
from django.apps import apps
from django.core.exceptions import ImproperlyConfigured

from operations.console.kinds.partials import parts_of
from operations.console.kinds.screens import Screens
from tests.servers import ROOT


@pytest.fixture
def partials(settings, tmp_path):
    """A copy of the partials, which the product reads in place of its own."""
    copy = shutil.copytree(ROOT / "templates/console/kinds", tmp_path / "console/kinds")
    settings.TEMPLATES = [deepcopy(settings.TEMPLATES[0]) | {"DIRS": [tmp_path]}]
    parts_of.cache_clear()
    yield copy
    parts_of.cache_clear()


def test_no_part_of_the_screens_can_be_left_out():
    assert [part.name for part in fields(Screens) if (part.default, part.default_factory) != (MISSING, MISSING)] == []


@pytest.mark.parametrize("screen", ["desk", "phone"])
def test_a_missing_partial_stops_the_start(partials, screen):
    (partials / f"shoes/{screen}.html").unlink()

    with pytest.raises(ImproperlyConfigured, match=f"'shoes' have no template console/kinds/shoes/{screen}.html"):
        apps.get_app_config("console").ready()


@pytest.mark.parametrize("screen", ["desk", "phone"])
def test_a_missing_part_stops_the_start(partials, screen):
    partial = partials / f"points/{screen}.html"
    partial.write_text(partial.read_text().replace("{% block under_way %}{% endblock %}", ""))

    with pytest.raises(ImproperlyConfigured, match=f"points/{screen}.html lacks these blocks: under_way"):
        apps.get_app_config("console").ready()
