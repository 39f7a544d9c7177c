"""Writes the files that follow from the code: schemas/, docs/rules.md and the table options.

usage: python -m scripts.generate
"""

import importlib
import json
import pkgutil
import re
from pathlib import Path
from typing import Any

from pydantic import TypeAdapter

import builder
import validator
from builder.convert.options import OF_THE_ENTRY, Options
from validator.core.phrasing import AS_FLAGS
from validator.core.report import Report
from validator.core.rule import Rule, Topic, all_rules
from validator.core.settings import Settings
from validator.manifest.entry import Entry

_RULES_INTRODUCTION = """\
# Rules

<!-- `make generate` writes this page from the declarations in the code. -->

An **error** fails the check and stops the build. \
A **warning** fails only `validate --strict`. A **note** never
fails. In a fix, `a` → `b` shows the text before and after."""
_TOPIC_INTRODUCTIONS = {
    Topic.SPECIES: (
        "NCBI is asked only about species outside a built-in table of some 900 organisms."
    ),
    Topic.READING: "[GMT files](gmt-files.md) describes the layout.",
    Topic.CONVERTING: (
        "Only `add`, `update` and the form check these, on [tables](tables.md). "
        "Where the fix names a flag that\nconfirms, they stop and ask until it is given."
    ),
    Topic.REVIEW: "These come only with `--base`, on new and changed collections.",
    Topic.VIEWS: "[Views](views.md) describes alias files.",
    Topic.FEEDSTOCK: (
        "No entry can cause the first three errors here. "
        "On a pull request that leaves their files alone, they give\n"
        'the verdict "The check could not finish".'
    ),
}


def declared_rules() -> list[Rule]:
    """Returns every rule that a module of either package declares."""
    for package in (validator, builder):
        for module in pkgutil.walk_packages(package.__path__, f"{package.__name__}."):
            if not module.name.endswith("__main__"):
                importlib.import_module(module.name)
    return all_rules()


def rules_page() -> str:
    """Returns the text of docs/rules.md."""
    rules = sorted(
        declared_rules(),
        key=lambda rule: (("error", "warning", "note").index(rule.severity), rule.name),
    )
    parts = [_RULES_INTRODUCTION]
    for topic in Topic:
        rows = ["| Rule | Severity | What is wrong | Fix |", "|---|---|---|---|"]
        rows += [
            f"| `{r.name}` | {r.severity} | {r.what} | {r.remedy} |"
            for r in rules
            if r.topic is topic
        ]
        parts += [f"## {topic.value}", _TOPIC_INTRODUCTIONS.get(topic, ""), "\n".join(rows)]
    return "\n\n".join(filter(None, parts)) + "\n"


def table_reference(page: str) -> str:
    """Returns the text of docs/table-reference.md, with its table of options written anew."""
    rows = ["| Flag | In Python | Meaning |", "|---|---|---|"]
    for name, field in Options.model_fields.items():
        if name not in OF_THE_ENTRY:
            flag = (
                f"{AS_FLAGS.field(name)} {field.title}"
                if field.title
                else AS_FLAGS.setting(name, True)
            )
            again = " May be repeated." * (field.default == ())
            rows.append(f"| `{flag}` | `{name}` | {field.description}{again} |")
    return re.sub(r"(?m)^\| Flag \| In Python.*\n(\|.*\n)*", lambda _: "\n".join(rows) + "\n", page)


def _entry_file_schema() -> dict[str, Any]:
    schema = Entry.model_json_schema()
    schema["title"] = "gesel feedstock entry file"
    schema["required"].remove("url")
    schema["properties"]["url"]["description"] += (
        " In x.json, the default is the x.gmt or x.gmt.gz beside it."
    )
    return schema


def schemas() -> dict[str, str]:
    """Returns the text of each schema, by file name."""
    manifest = TypeAdapter(list[Entry]).json_schema() | {
        "title": "gesel feedstock manifest",
        "description": "The collections of gene sets in a feedstock, one entry each.",
    }
    bodies: dict[str, dict[str, Any]] = {
        "manifest": manifest,
        "entry": _entry_file_schema(),
        "settings": Settings.model_json_schema(),
        "report": Report.model_json_schema(),
    }
    dialect = {"$schema": "https://json-schema.org/draft/2020-12/schema"}
    return {
        f"{name}.schema.json": json.dumps(dialect | body, indent=2) + "\n"
        for name, body in bodies.items()
    }


if __name__ == "__main__":
    for file_name, text in schemas().items():
        Path("schemas", file_name).write_text(text, encoding="utf-8")
    Path("docs/rules.md").write_text(rules_page(), encoding="utf-8")
    reference = Path("docs/table-reference.md")
    reference.write_text(table_reference(reference.read_text("utf-8")), encoding="utf-8")
