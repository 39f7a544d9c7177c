"""The JSON Schemas, generated from the models. `make schemas` writes them to schemas/."""

import json
from pathlib import Path
from typing import Any

from pydantic import TypeAdapter

from validator.core.report import Report
from validator.core.settings import Settings
from validator.manifest.entry import Entry


def generate() -> dict[str, str]:
    """The text of each schema, by file name."""
    manifest = TypeAdapter(list[Entry]).json_schema() | {
        "title": "gesel feedstock manifest",
        "description": "The collections of gene sets in a feedstock, one entry each.",
    }
    schemas: dict[str, dict[str, Any]] = {
        "manifest": manifest,
        "settings": Settings.model_json_schema(),
        "report": Report.model_json_schema(),
    }
    dialect = {"$schema": "https://json-schema.org/draft/2020-12/schema"}
    return {f"{name}.schema.json": json.dumps(dialect | body, indent=2) + "\n" for name, body in schemas.items()}


if __name__ == "__main__":
    for file_name, text in generate().items():
        Path("schemas", file_name).write_text(text, encoding="utf-8")
