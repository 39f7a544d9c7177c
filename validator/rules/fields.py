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

from validator.core.finding import Finding
from validator.core.quoting import closest, listing, quote
from validator.core.rule import Rule, Topic
from validator.core.shipped import shipped
from validator.core.terms import ID_TYPES
from validator.genes import organisms
from validator.manifest.entry import FORBIDDEN, VISIBLE, Entry
from validator.manifest.parser import MANIFEST_SHAPE, Document, Item
from validator.rules.urls import url_finding

MISSING_FIELD = Rule(
    "missing-field",
    "error",
    Topic.FIELDS,
    what="A [needed field](contributing.md#the-entry) is absent",
    remedy="Add the line that the hint shows",
)
UNKNOWN_FIELD = Rule(
    "unknown-field",
    "error",
    Topic.FIELDS,
    what="A field does not exist, and is most likely misspelt",
    remedy='`"desciption"` → `"description"`',
)
WRONG_TYPE = Rule(
    "wrong-type",
    "error",
    Topic.FIELDS,
    what="A value is a list, a number or null where text must be, or the reverse",
    remedy='`["A", "B"]` → `"A, B"`',
)
BLANK_FIELD = Rule(
    "blank-field", "error", Topic.FIELDS, what="A value has no visible text", remedy="Fill it in"
)
CONTROL_CHARACTER = Rule(
    "control-character",
    "error",
    Topic.FIELDS,
    what="A value holds a tab, a newline or the like, which would break the database's lines",
    remedy='`"Liver\\tcells"` → `"Liver cells"`',
)
UNKNOWN_ID_TYPE = Rule(
    "unknown-id-type",
    "error",
    Topic.FIELDS,
    what="`id` is not `entrez`, `ensembl` or `symbol`",
    remedy='`"Entrez"` → `"entrez"`',
)
INVALID_SHA256 = Rule(
    "invalid-sha256",
    "error",
    Topic.FIELDS,
    what="`sha256` is not 64 hexadecimal digits",
    remedy="Paste the first word that `sha256sum FILE` prints",
)
UNKNOWN_ENCODING = Rule(
    "unknown-encoding",
    "error",
    Topic.FIELDS,
    what="`encoding` names no text encoding",
    remedy='`"excel"` → `"windows-1252"`',
)
INVALID_NAME = Rule(
    "invalid-name",
    "error",
    Topic.FIELDS,
    what="`name` holds a quote or a slash, so a view could not name it",
    remedy='`"a/b"` → `"a-b"`',
)
SPECIES_NOT_TAXID = Rule(
    "species-not-taxid",
    "error",
    Topic.SPECIES,
    what="`species` is not an NCBI taxonomy ID in quotes",
    remedy='`"human"` → `"9606"`',
)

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
_JSON_TYPES = {
    dict: "an object",
    list: "a list",
    bool: "true or false",
    type(None): "null",
    str: "text",
}


@cache
def _schema() -> Draft202012Validator:
    manifest = json.loads(shipped("schemas/manifest.schema.json").read_bytes())
    return Draft202012Validator(manifest["$defs"]["Entry"])


def check_fields(document: Document, item: Item) -> tuple[Entry | None, list[Finding], set[str]]:
    """The entry if it is valid, one problem for each fault, and the names of the fields that are sound."""
    data = item.value
    errors = list(_schema().iter_errors(data))
    if any(error.validator == "type" and not error.path for error in errors):
        hint = 'Write each entry in braces: {"title": "...", "description": "...", ...}.'
        message = (
            f"An entry must be an object, but this is {_JSON_TYPES.get(type(data), 'a number')}."
        )
        return None, [MANIFEST_SHAPE.finding(message, hint, document.location(item.start))], set()

    known = {key: value for key, value in data.items() if key in _FIELDS}
    faulty = {error.path[0] for error in errors if error.path}
    entry = None
    try:
        entry = Entry.model_validate(known)
    except ValidationError as invalid:
        faulty |= {error["loc"][0] for error in invalid.errors()}

    findings = list(_key_findings(document, item, errors))
    sound = set()
    for key, value in known.items():
        problem = (
            _value_finding(key, value)
            if key in faulty
            else url_finding(value)
            if key == "url"
            else None
        )
        if problem:
            findings.append(problem.at(document.location(item.values[key])))
        else:
            sound.add(key)
    return (None if findings else entry), findings, sound


def _key_findings(document: Document, item: Item, errors: list[SchemaError]) -> Iterator[Finding]:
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
        yield UNKNOWN_FIELD.finding(
            f"There is no field {quote(key)}.", hint, document.location(item.keys[key])
        )
    for name in absent:
        if name in required:
            hint = f"Add a line such as {_example(name)}. {_FIELDS[name].description}"
            yield MISSING_FIELD.finding(
                f'The entry has no "{name}".', hint, document.location(item.start)
            )


def _example(name: str) -> str:
    return f'"{name}": {json.dumps((_FIELDS[name].examples or ["..."])[0])}'


def _value_finding(key: str, value: Any) -> Finding:
    if key == "species" and type(value) in (int, float):
        message = f'"species" is the number {value}, but it must be an NCBI taxonomy ID in quotes.'
        return SPECIES_NOT_TAXID.finding(message, organisms.suggestion(str(value)))
    if key == "has_descriptions":
        meant = "true" if str(value).lower() in ("true", "yes", "1") else "false"
        hint = f'Write "has_descriptions": {meant}, with no quotes around {meant}.'
        return WRONG_TYPE.finding('"has_descriptions" must be true or false.', hint)
    if not isinstance(value, str):
        message = f'"{key}" is {_JSON_TYPES.get(type(value), "a number")}, but it must be text.'
        return WRONG_TYPE.finding(
            message, f"Write one value in double quotes, as in {_example(key)}."
        )
    if not VISIBLE.search(value):
        remedy = "Fill it in" if _FIELDS[key].is_required() else "Remove the line, or fill it in"
        return BLANK_FIELD.finding(f'"{key}" is blank.', f"{remedy}, as in {_example(key)}.")
    if control := FORBIDDEN.search(value):
        name = {"\t": "a tab", "\n": "a newline", "\r": "a carriage return"}.get(control[0])
        name = (
            name
            or f"U+{ord(control[0]):04X} ({unicodedata.name(control[0], 'a control character').lower()})"
        )
        return CONTROL_CHARACTER.finding(
            f'"{key}" holds {name} at character {control.start() + 1}. It must be one line of plain text.',
            f"Use {quote(' '.join(FORBIDDEN.sub(' ', value).split()), 400)}.",
        )
    return _spelling_finding(key, value)


def _spelling_finding(key: str, value: str) -> Finding:
    said = f'"{key}" is {quote(value)}, but it must be'
    if key == "species":
        return SPECIES_NOT_TAXID.finding(
            f"{said} an NCBI taxonomy ID.", organisms.suggestion(value)
        )
    if key == "id":
        worded = (
            kind for kind, words in _ID_WORDS.items() if re.search(words, value, re.IGNORECASE)
        )
        meant = closest(value, ID_TYPES) or next(worded, None)
        hint = (
            'Use "entrez" for genes like 7157, "ensembl" for ENSG00000141510, or "symbol" for TP53.'
        )
        message = f'{said} "entrez", "ensembl" or "symbol".'
        return UNKNOWN_ID_TYPE.finding(message, f'Use "{meant}".' if meant else hint)
    if key == "sha256":
        digits = re.search(r"\b[0-9a-fA-F]{64}\b", value)
        hint = (
            f'Use "{digits[0]}".'
            if digits
            else "Run sha256sum on the file and paste its first word."
        )
        return INVALID_SHA256.finding(f"{said} 64 hexadecimal digits.", hint)
    if key == "encoding":
        hint = 'Use "windows-1252" for a file from Windows, "mac_roman" for one from an old Mac, or "utf-8".'
        return UNKNOWN_ENCODING.finding(f"{said} the name of a text encoding.", hint)
    return INVALID_NAME.finding(
        f"{said} free of quotes and slashes.", f"Use a short word: {_example(key)}."
    )
