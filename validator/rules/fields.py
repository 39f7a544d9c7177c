"""Checks one entry against the schema and the model, and words each fault for its author.

The published schema decides the structure: which fields there are, which are needed, and their types.
The model adds what a schema cannot say, such as whether an encoding exists.
"""

import json
import re
import unicodedata
from collections.abc import Iterator
from functools import cache
from typing import Any

from jsonschema import Draft202012Validator
from jsonschema import ValidationError as SchemaError
from pydantic import ValidationError

from validator.core.errors import Problem
from validator.core.quoting import closest, listing, quote
from validator.core.shipped import shipped
from validator.genes import organisms
from validator.manifest.entry import FORBIDDEN, ID_TYPES, VISIBLE, Entry
from validator.manifest.parser import Document, Item
from validator.rules.urls import url_problem

_FIELDS = Entry.model_fields
_OTHER_NAMES = {
    **dict.fromkeys(["organism", "taxid", "taxon", "tax_id", "taxonomy"], "species"),
    **dict.fromkeys(["author", "contact", "owner"], "maintainer"),
    **dict.fromkeys(["link", "file", "path", "gmt"], "url"),
    **dict.fromkeys(["id_type", "idtype", "identifier", "type"], "id"),
    **dict.fromkeys(["doi", "reference", "citation"], "source"),
    **dict.fromkeys(["checksum", "hash", "sha"], "sha256"),
    "desc": "description",
}
_ID_WORDS = {"entrez": "entrez|ncbi|gene.?id", "ensembl": "ens", "symbol": "symbol|hgnc|hugo|name"}
_JSON_TYPES = {dict: "an object", list: "a list", bool: "true or false", type(None): "null", str: "text"}


@cache
def _schema() -> Draft202012Validator:
    manifest = json.loads(shipped("schemas/manifest.schema.json").read_bytes())
    return Draft202012Validator(manifest["$defs"]["Entry"])


def check_fields(document: Document, item: Item) -> tuple[Entry | None, list[Problem], set[str]]:
    """The entry if it is valid, one problem for each fault, and the names of the fields that are sound."""
    data = item.value
    errors = list(_schema().iter_errors(data))
    if any(error.validator == "type" and not error.path for error in errors):
        hint = 'Write each entry in braces: {"title": "...", "description": "...", ...}.'
        message = f"An entry must be an object, but this is {_JSON_TYPES.get(type(data), 'a number')}."
        return None, [Problem("manifest-shape", message, hint, document.location(item.start))], set()

    known = {key: value for key, value in data.items() if key in _FIELDS}
    faulty = {error.path[0] for error in errors if error.path}
    entry = None
    try:
        entry = Entry.model_validate(known)
    except ValidationError as invalid:
        faulty |= {error["loc"][0] for error in invalid.errors()}

    problems = list(_key_problems(document, item, errors))
    sound = set()
    for key, value in known.items():
        problem = _value_problem(key, value) if key in faulty else url_problem(value) if key == "url" else None
        if problem:
            problem.location = document.location(item.values[key])
            problems.append(problem)
        else:
            sound.add(key)
    return (None if problems else entry), problems, sound


def _key_problems(document: Document, item: Item, errors: list[SchemaError]) -> Iterator[Problem]:
    """Words the unknown and missing fields that the schema found. A misspelt field is one problem, not two."""
    unknown: list[str] = []
    required: list[str] = []
    for error in errors:
        broken: Any = error.schema
        if error.validator == "additionalProperties":
            unknown = [key for key in item.value if key not in broken["properties"]]
        elif error.validator == "required":
            required = broken["required"]
    absent = [name for name in _FIELDS if name not in item.value]
    for key in unknown:
        meant = closest(key, absent) or _OTHER_NAMES.get(key.lower())
        if meant in absent:
            absent.remove(meant)
            hint = f'Write "{meant}".'
        else:
            hint = f"Remove it. The fields are {listing(map(quote, _FIELDS), 20)}."
        yield Problem("unknown-field", f"There is no field {quote(key)}.", hint, document.location(item.keys[key]))
    for name in absent:
        if name in required:
            hint = f"Add a line such as {_example(name)}. {_FIELDS[name].description}"
            yield Problem("missing-field", f'The entry has no "{name}".', hint, document.location(item.start))


def _example(name: str) -> str:
    return f'"{name}": {json.dumps((_FIELDS[name].examples or ["..."])[0])}'


def _value_problem(key: str, value: Any) -> Problem:
    if key == "species" and type(value) in (int, float):
        message = f'"species" is the number {value}, but it must be an NCBI taxonomy ID in quotes.'
        return Problem("species-not-taxid", message, organisms.suggestion(str(value)))
    if key == "has_descriptions":
        meant = "true" if str(value).lower() in ("true", "yes", "1") else "false"
        hint = f'Write "has_descriptions": {meant}, with no quotes around {meant}.'
        return Problem("wrong-type", '"has_descriptions" must be true or false.', hint)
    if not isinstance(value, str):
        message = f'"{key}" is {_JSON_TYPES.get(type(value), "a number")}, but it must be text.'
        return Problem("wrong-type", message, f"Write one value in double quotes, as in {_example(key)}.")
    if not VISIBLE.search(value):
        remedy = "Fill it in" if _FIELDS[key].is_required() else "Remove the line, or fill it in"
        return Problem("blank-field", f'"{key}" is blank.', f"{remedy}, as in {_example(key)}.")
    if control := FORBIDDEN.search(value):
        name = {"\t": "a tab", "\n": "a newline", "\r": "a carriage return"}.get(control[0])
        name = name or f"U+{ord(control[0]):04X} ({unicodedata.name(control[0], 'a control character').lower()})"
        return Problem(
            "control-character",
            f'"{key}" holds {name} at character {control.start() + 1}. It must be one line of plain text.',
            f"Use {quote(' '.join(FORBIDDEN.sub(' ', value).split()), 400)}.",
        )
    return _spelling_problem(key, value)


def _spelling_problem(key: str, value: str) -> Problem:
    said = f'"{key}" is {quote(value)}, but it must be'
    if key == "species":
        return Problem("species-not-taxid", f"{said} an NCBI taxonomy ID.", organisms.suggestion(value))
    if key == "id":
        worded = (kind for kind, words in _ID_WORDS.items() if re.search(words, value, re.IGNORECASE))
        meant = closest(value, ID_TYPES) or next(worded, None)
        hint = 'Use "entrez" for genes like 7157, "ensembl" for ENSG00000141510, or "symbol" for TP53.'
        message = f'{said} "entrez", "ensembl" or "symbol".'
        return Problem("unknown-id-type", message, f'Use "{meant}".' if meant else hint)
    if key == "sha256":
        digits = re.search(r"\b[0-9a-fA-F]{64}\b", value)
        hint = f'Use "{digits[0]}".' if digits else "Run sha256sum on the file and paste its first word."
        return Problem("invalid-sha256", f"{said} 64 hexadecimal digits.", hint)
    if key == "encoding":
        hint = 'Use "windows-1252" for a file from Windows, "mac_roman" for one from an old Mac, or "utf-8".'
        return Problem("unknown-encoding", f"{said} the name of a text encoding.", hint)
    return Problem("invalid-name", f"{said} free of quotes and slashes.", f"Use a short word: {_example(key)}.")
