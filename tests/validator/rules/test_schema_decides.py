"""A change to the published schema changes the verdict, so editors and the validator cannot disagree."""

import json

import pytest
from jsonschema import Draft202012Validator

from support.stock import ROOT


@pytest.fixture
def schema(monkeypatch):
    """The schema of an entry, which a test may edit."""
    published = json.loads((ROOT / "schemas/manifest.schema.json").read_bytes())["$defs"]["Entry"]
    monkeypatch.setattr("validator.rules.fields._schema", lambda: Draft202012Validator(published))
    return published


def test_which_fields_are_needed(stock, schema):
    assert stock.add().validate().all == []
    schema["required"].append("sha256")
    assert stock.validate().only("missing-field", "sha256")


def test_which_fields_are_unknown(stock, schema):
    assert stock.add(colour="red").validate().only("unknown-field", "colour")
    schema["properties"]["colour"] = {"type": "string"}
    assert stock.validate().all == []


def test_the_type_of_a_field(stock, schema):
    assert stock.add(has_descriptions=True).validate().all == []
    schema["properties"]["has_descriptions"] = {"type": "null"}
    assert stock.validate().only("wrong-type", "has_descriptions")
