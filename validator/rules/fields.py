"""Checks one entry against the schema and the model, and words each finding for its author.

The published schema decides the structure: which fields there are, which are needed, and their
types. The model adds what a schema cannot say, such as whether an encoding exists.
"""

import json
import re
import unicodedata
from collections.abc import Iterator
from difflib import get_close_matches
from functools import cache
from typing import Any

from jsonschema import Draft202012Validator
from jsonschema import ValidationError as SchemaError
from pydantic import ValidationError

from validator.core.finding import Finding
from validator.core.phrasing import AS_FIELDS, Phrasing
from validator.core.quoting import closest, listing, quote, quote_path
from validator.core.rule import Rule, Topic
from validator.core.shipped import shipped
from validator.core.terms import ID_TYPES
from validator.genes import organisms
from validator.io.folder import WITHDRAW_HINT
from validator.manifest.entry import FORBIDDEN, VISIBLE, Entry, as_spdx, on_one_line
from validator.manifest.entry_files import default_urls
from validator.manifest.fixes import rename_field, set_field, with_edits
from validator.manifest.manifest import Manifest
from validator.manifest.parser import MANIFEST_SHAPE
from validator.rules.urls import url_finding

MISSING_FIELD = Rule(
    "missing-field",
    "error",
    Topic.FIELDS,
    what="A [needed field](contributing.md#the-entry) is absent",
    remedy="Add the line that the hint shows",
)
AMBIGUOUS_URL = Rule(
    "ambiguous-url",
    "error",
    Topic.FIELDS,
    what="An entry file `x.json` has no `url`, and both `x.gmt` and `x.gmt.gz` lie beside it",
    remedy="Delete one of the two",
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
UNKNOWN_LICENSE = Rule(
    "unknown-license",
    "error",
    Topic.FIELDS,
    what="`license` is no [SPDX](https://spdx.org/licenses) identifier or expression",
    remedy='`"CC BY 4.0"` → `"CC-BY-4.0"`',
)
MISSING_LICENSE = Rule(
    "missing-license",
    "error",
    Topic.FIELDS,
    what="With `--base`: a new entry has no `license`, and the setting `require_license` is on",
    remedy='Add `"license": "CC-BY-4.0"`, or whichever holds',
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
_SYNONYMS = {
    **dict.fromkeys(["organism", "taxid", "taxon", "tax_id"], "species"),
    **dict.fromkeys(["id_type", "idtype"], "id"),
    "desc": "description",
    "licence": "license",
}
# These could mean something else too, so they make a hint but no fix.
_LIKELY_NAMES = {
    **dict.fromkeys(["author", "contact", "owner"], "maintainer"),
    **dict.fromkeys(["link", "file", "path", "gmt"], "url"),
    **dict.fromkeys(["identifier", "type"], "id"),
    **dict.fromkeys(["doi", "reference", "citation"], "source"),
    **dict.fromkeys(["checksum", "hash", "sha"], "sha256"),
    "taxonomy": "species",
}
_CONTROL_NAMES = {"\t": "a tab", "\n": "a newline", "\r": "a carriage return"}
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
    return Draft202012Validator(manifest["$defs"]["Entry"] | {"$defs": manifest["$defs"]})


def check_fields(
    manifest: Manifest, number: int, phrasing: Phrasing = AS_FIELDS
) -> tuple[Entry | None, list[Finding], set[str]]:
    """Returns the entry if it is valid, its findings, and the names of its sound fields."""
    document, item, _ = manifest.entries[number]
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

    findings = list(_key_findings(manifest, number, errors))
    sound = set()
    for key, value in known.items():
        finding = None
        if key in faulty:
            finding = _value_finding(key, value, phrasing)
        elif key == "url":
            finding = url_finding(value)
        if finding:
            findings.append(finding.at(manifest.location(number, key)))
        else:
            sound.add(key)
    findings = [with_edits(finding, document, item) for finding in findings]
    return (None if findings else entry), findings, sound


def missing_license(phrasing: Phrasing) -> Finding:
    """Returns the finding on a new entry without a licence, in a feedstock that needs one."""
    return MISSING_LICENSE.finding(
        "This feedstock needs to know the licence of each new collection.",
        f"Add {phrasing.setting('license', 'CC-BY-4.0')}, or whichever holds of those at "
        "https://spdx.org/licenses.",
    )


def _key_findings(manifest: Manifest, number: int, errors: list[SchemaError]) -> Iterator[Finding]:
    """Words the unknown and missing fields. A misspelt field is one finding, not two."""
    document, item, file = manifest.entries[number]
    unknown: list[str] = []
    required: list[str] = []
    for error in (error for error in errors if not error.path):
        broken: Any = error.schema
        if error.validator == "additionalProperties":
            unknown = [key for key in item.value if key not in broken["properties"]]
        elif error.validator == "required":
            required = broken["required"]
    absent = [name for name in _FIELDS if name not in item.keys]
    meanings = {key: _likely_field(key) for key in unknown}
    for key, meant in meanings.items():
        hint, fix = f"Remove it. The fields are {listing(map(quote, _FIELDS), 20)}.", None
        if meant and meant in absent:
            absent.remove(meant)
            rename = rename_field(key, meant)
            hint = AS_FIELDS.hint(rename)
            has_no_rival = list(meanings.values()).count(meant) == 1
            if has_no_rival and _can_only_mean(key, meant):
                fix = rename
        location = document.location(item.keys[key].start)
        yield UNKNOWN_FIELD.finding(f"There is no field {quote(key)}.", hint, location, fix=fix)
    for name in absent:
        if name not in required or name in item.value:
            continue
        if name == "url" and file:
            finding = _no_default_url(manifest, file.name)
        else:
            hint = f"Add a line such as {_example(name)}. {_FIELDS[name].description}"
            finding = MISSING_FIELD.finding(f'The entry has no "{name}".', hint)
        yield finding.at(document.location(item.start))


def _no_default_url(manifest: Manifest, entry_file: str) -> Finding:
    """Words why an entry file without a url has no GMT file."""
    plain, packed = default_urls(entry_file)
    present = manifest.entry_folder.other_files if manifest.entry_folder else frozenset()
    if plain in present and packed in present:
        return AMBIGUOUS_URL.finding(
            f'The entry has no "url", and could mean {quote_path(plain)} or {quote_path(packed)}.',
            "Delete the one that is not meant.",
        )
    return MISSING_FIELD.finding(
        f'The entry has no "url", and there is no file {quote_path(plain)} beside it.',
        "Give the GMT file exactly that name, and add it to git. "
        f"For a file elsewhere, add a line such as {_example('url')}. {WITHDRAW_HINT}",
    )


def _likely_field(key: str) -> str | None:
    """Returns the field that an unknown key most likely stands for."""
    word = key.strip().lower()
    with_same_letters = (name for name in _FIELDS if sorted(name) == sorted(word))
    return (
        closest(word, _FIELDS)
        or _SYNONYMS.get(word)
        or _LIKELY_NAMES.get(word)
        or next(with_same_letters, None)
    )


def _can_only_mean(key: str, name: str) -> bool:
    """Tells whether a key is a synonym of this field, or a misspelling of it and of no other."""
    word = key.strip().lower()
    if _SYNONYMS.get(word) == name or sorted(word) == sorted(name):
        return True
    # A word that is much longer is another word, as "subspecies" is.
    is_as_long = abs(len(word) - len(name)) <= 1
    return is_as_long and word.isprintable() and get_close_matches(word, _FIELDS, 2, 0.8) == [name]


def _example(name: str) -> str:
    return f'"{name}": {json.dumps((_FIELDS[name].examples or ["..."])[0])}'


def _value_finding(key: str, value: Any, phrasing: Phrasing) -> Finding:
    if key == "species" and type(value) in (int, float):
        message = f'"species" is the number {value}, but it must be an NCBI taxonomy ID in quotes.'
        return _species_finding(message, str(value), phrasing)
    if key == "has_descriptions":
        return _true_or_false_finding(key, value)
    if key == "conversion":
        hint = "Remove the field, or convert the table again with feedstock update --afresh."
        return WRONG_TYPE.finding('"conversion" is not as feedstock add writes it.', hint)
    if key == "origin":
        hint = 'Remove the field. To say where the sets come from, use "source".'
        return WRONG_TYPE.finding('"origin" is not as the feedstock command writes it.', hint)
    if not isinstance(value, str):
        message = f'"{key}" is {_JSON_TYPES.get(type(value), "a number")}, but it must be text.'
        return WRONG_TYPE.finding(
            message, f"Write one value in double quotes, as in {_example(key)}."
        )
    if not VISIBLE.search(value):
        remedy = "Fill it in" if _FIELDS[key].is_required() else "Remove the line, or fill it in"
        return BLANK_FIELD.finding(f'"{key}" is blank.', f"{remedy}, as in {_example(key)}.")
    if control := FORBIDDEN.search(value):
        return _control_finding(key, control, phrasing)
    return _spelling_finding(key, value, phrasing)


def _true_or_false_finding(key: str, value: Any) -> Finding:
    word = str(value).lower()
    fix = set_field(key, word in ("true", "yes", "1"))
    hint = f"Write {AS_FIELDS.setting(key, bool(fix.value))}, with no quotes around the value."
    is_certain = word in ("true", "false")
    return WRONG_TYPE.finding(
        f'"{key}" must be true or false.', hint, fix=fix if is_certain else None
    )


def _control_finding(key: str, control: re.Match[str], phrasing: Phrasing) -> Finding:
    char, value = control[0], control.string
    official_name = unicodedata.name(char, "a control character").lower()
    name = _CONTROL_NAMES.get(char, f"U+{ord(char):04X} ({official_name})")
    message = (
        f'"{key}" holds {name} at character {control.start() + 1}. '
        "It must be one line of plain text."
    )
    if line := on_one_line(key, value):
        fix = set_field(key, line)
        return CONTROL_CHARACTER.finding(message, phrasing.hint(fix), fix=fix)
    if key == "url":
        return CONTROL_CHARACTER.finding(message, "Take it out. Use / in paths, not a backslash.")
    guess = " ".join(FORBIDDEN.sub(" ", value).split())
    return CONTROL_CHARACTER.finding(message, f"Use {phrasing.value(key, guess)}.")


def _species_finding(message: str, value: str, phrasing: Phrasing) -> Finding:
    if taxid := organisms.certain_taxid(value):
        fix = set_field("species", taxid)
        hint = phrasing.hint(fix, organisms.scientific_name(taxid))
        return SPECIES_NOT_TAXID.finding(message, hint, fix=fix)
    return SPECIES_NOT_TAXID.finding(message, organisms.suggestion(value))


def _id_finding(message: str, value: str, phrasing: Phrasing) -> Finding:
    word = value.strip().lower()
    if word in ID_TYPES:
        fix = set_field("id", word)
        return UNKNOWN_ID_TYPE.finding(message, phrasing.hint(fix), fix=fix)
    worded = (kind for kind, words in _ID_WORDS.items() if re.search(words, word))
    if meant := closest(word, ID_TYPES) or next(worded, None):
        return UNKNOWN_ID_TYPE.finding(message, f"Use {phrasing.value('id', meant)}.")
    hint = 'Use "entrez" for genes like 7157, "ensembl" for ENSG00000141510, or "symbol" for TP53.'
    return UNKNOWN_ID_TYPE.finding(message, hint)


def _spelling_finding(key: str, value: str, phrasing: Phrasing) -> Finding:
    said = f'"{key}" is {quote(value)}, but it must be'
    if key == "species":
        return _species_finding(f"{said} an NCBI taxonomy ID.", value, phrasing)
    if key == "id":
        return _id_finding(f'{said} "entrez", "ensembl" or "symbol".', value, phrasing)
    if key == "sha256":
        digits = re.search(r"\b[0-9a-fA-F]{64}\b", value)
        hint = (
            f'Use "{digits[0]}".'
            if digits
            else "Paste the hash that sha256sum FILE prints (macOS: shasum -a 256 FILE; "
            "Windows: certutil -hashfile FILE SHA256)."
        )
        return INVALID_SHA256.finding(f"{said} 64 hexadecimal digits.", hint)
    if key == "encoding":
        hint = (
            'Use "windows-1252" for a file from Windows, "mac_roman" for one from an old Mac, '
            'or "utf-8".'
        )
        return UNKNOWN_ENCODING.finding(f"{said} the name of a text encoding.", hint)
    if key == "license":
        hint = (
            f"Look it up at https://spdx.org/licenses, as in {phrasing.setting(key, 'CC-BY-4.0')}."
        )
        if meant := as_spdx("-".join(value.split())):
            hint = f"Use {phrasing.value(key, meant)}."
        return UNKNOWN_LICENSE.finding(f"{said} an SPDX identifier.", hint)
    return INVALID_NAME.finding(
        f"{said} free of quotes and slashes.", f"Use a short word: {_example(key)}."
    )
