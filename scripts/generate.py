"""Writes the files that follow from the code: schemas/, and the references in docs/.

usage: python -m scripts.generate
"""

import importlib
import json
import pkgutil
import re
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import Any

import click
import yaml
from pydantic import BaseModel, TypeAdapter

import builder
import validator
from builder.cli.main import group
from validator.core.report import Report
from validator.core.rule import Rule, Topic, all_rules
from validator.core.settings import Limits, Settings
from validator.manifest.entry import Entry

_ROOT = Path(__file__).parent.parent
GENERATED = re.compile(r"(?s)<!-- make generate: ([\w ]+) -->\n.*?<!-- end -->")
"""A part of a page that this script writes. The name in its first line says which."""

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
    Topic.VIEWS: "[Views](database.md#views) describes alias files.",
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


def _table(headings: str, rows: Iterable[Iterable[str]]) -> str:
    lines = [f"| {headings} |", "|---" * (headings.count("|") + 1) + "|"]
    for row in rows:
        cells = [" ".join(cell.split()).replace("|", r"\|") for cell in row]
        lines.append(f"| {' | '.join(cells)} |")
    return "\n".join(lines)


def _as_markdown(text: str) -> str:
    """Returns plain text, such as a flag's help, so that Markdown shows it as it is."""
    return re.sub(r"([*<$])", r"\\\1", " ".join(text.split()))


def _rules() -> str:
    rules = sorted(
        declared_rules(),
        key=lambda rule: (("error", "warning", "note").index(rule.severity), rule.name),
    )
    parts = []
    for topic in Topic:
        rows = [(f"`{r.name}`", r.severity, r.what, r.remedy) for r in rules if r.topic is topic]
        table = _table("Rule | Severity | What is wrong | Fix", rows)
        parts += [f"## {topic.value}", _TOPIC_INTRODUCTIONS.get(topic, ""), table]
    return "\n\n".join(filter(None, parts))


def command_contexts(context: click.Context | None = None) -> Iterator[click.Context]:
    """Yields a context for each command that is not a group, in the order of the help."""
    context = context or click.Context(group, info_name="feedstock")
    if not isinstance(context.command, click.Group):
        yield context
        return
    for name in context.command.list_commands(context):
        command = context.command.get_command(context, name)
        assert command
        yield from command_contexts(click.Context(command, context, name))


def _commands() -> str:
    parts = []
    for context in command_contexts():
        command = context.command
        usage = " ".join([context.command_path, *command.collect_usage_pieces(context)])
        parts += [f"### {context.command_path}", f"`{usage}`"]
        parts += map(_as_markdown, (command.help or "").split("\n\n"))
        # Not `command.params`: query adds its table flags only when they are asked for.
        flags = [one for one in command.get_params(context) if isinstance(one, click.Option)]
        records = [flag.get_help_record(context) for flag in flags if "--help" not in flag.opts]
        if rows := [(f"`{flag}`", _as_markdown(text)) for flag, text in filter(None, records)]:
            parts.append(_table("Flag | Meaning", rows))
    return "\n\n".join(parts)


def _default(name: str, value: object) -> str:
    if value is None or value == {}:
        return "none"
    if isinstance(value, bool | str):
        return f"`{json.dumps(value)}`"
    assert isinstance(value, int | float)
    if name.endswith("_bytes"):
        return f"{value / 2**30:g} GiB" if value >= 2**30 else f"{value / 2**20:g} MiB"
    return f"{value:,}"


def _defaults(model: type[BaseModel]) -> str:
    rows = [
        (f"`{name}`", _default(name, field.default), field.description or "")
        for name, field in model.model_fields.items()
        if name != "limits"
    ]
    return _table("Name | Default | Meaning", rows)


def _entry_fields() -> str:
    schema = _entry_file_schema()
    rows = [
        (f"`{name}`", "yes" if name in schema["required"] else "no", field["description"])
        for name, field in schema["properties"].items()
    ]
    return _table("Field | Needed | Meaning", rows)


def _forms() -> str:
    parts = []
    forms = (_ROOT / ".github/ISSUE_TEMPLATE").glob("*.yml")
    for form in (yaml.safe_load(path.read_text("utf-8")) for path in sorted(forms, reverse=True)):
        rows = [
            (
                field["attributes"]["label"],
                "yes" if field.get("validations", {}).get("required") else "no",
                field["attributes"].get("description", ""),
            )
            for field in form["body"]
            if field["type"] != "markdown"
        ]
        parts += [f"**{form['name']}**", _table("Field | Needed | Meaning", rows)]
    return "\n\n".join(parts)


_PARTS: dict[str, Callable[[], str]] = {
    "commands": _commands,
    "rules": _rules,
    "settings": lambda: _defaults(Settings),
    "limits": lambda: _defaults(Limits),
    "entry fields": _entry_fields,
    "forms": _forms,
}


def regenerated(page: str) -> str:
    """Returns a page's text, with each generated part written anew."""
    return GENERATED.sub(
        lambda part: f"<!-- make generate: {part[1]} -->\n\n{_PARTS[part[1]]()}\n\n<!-- end -->",
        page,
    )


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
    for page in Path("docs").glob("*.md"):
        page.write_text(regenerated(page.read_text("utf-8")), encoding="utf-8")
