import re
from io import StringIO

import pytest
from django.contrib.staticfiles import finders
from django.core.management import call_command
from pydantic import BaseModel


def models(base=BaseModel):
    return {found for child in base.__subclasses__() for found in (child, *models(child))}


@pytest.mark.slow
def test_the_schema_is_valid_and_has_no_warnings():
    out, err = StringIO(), StringIO()
    call_command("spectacular", "--validate", "--fail-on-warn", stdout=out, stderr=err)
    assert "/api/v1/stations/" in out.getvalue()
    assert err.getvalue() == ""


def test_every_call_is_described_with_its_problems(client):
    for path, calls in client.get("/api/v1/schema/").json()["paths"].items():
        for method, call in calls.items():
            assert call.get("summary"), (method, path)
            assert "application/problem+json" in call["responses"]["401"]["content"], (method, path)
            names = {parameter["name"] for parameter in call.get("parameters", [])}
            assert ("Idempotency-Key" in names) == (method == "post"), (method, path)


def test_no_two_shapes_share_a_name_in_the_schema(client):
    # The generator would describe both by whichever it met first, and say nothing.
    described = client.get("/api/v1/schema/").json()["components"]["schemas"]
    ours = [model for model in models() if model.__module__.startswith("operations.") and model.__name__ in described]
    names = [model.__name__ for model in ours]
    assert names
    assert [model for model in ours if names.count(model.__name__) > 1] == []


def test_the_docs_page_needs_nothing_from_outside_and_nothing_inline(client):
    page = client.get("/api/v1/docs/").text
    files = re.findall(r'(?:src|href)="([^"]+)"', page)
    assert len(files) == 4
    assert all(finders.find(file.removeprefix("/static/")) for file in files)
    assert not re.search(r"<style|style=|<script(?![^>]* src=)", page)
