"""Recognises a file of gene sets that was given in place of a manifest."""

import posixpath
import re

from validator.core import shell
from validator.core.finding import Finding
from validator.core.quoting import printable
from validator.io.marks import marked_encoding
from validator.manifest.parser import MANIFEST_SHAPE

_HEAD_BYTES = 1 << 16
_BINARY = {
    "a workbook or a zip file": re.compile(rb"PK\x03\x04"),
    "a workbook": re.compile(rb"\xd0\xcf\x11\xe0"),
    "a packed GMT file or table": re.compile(rb"\x1f\x8b|BZh[1-9]|\xfd7zXZ\x00"),
}
# However broken a manifest is, and even in YAML or as a table, it names some of its fields.
_MANIFEST_FIELD = re.compile(r"""\b(title|url)["'”’]?\s*[:=]|\bmaintainer\b""", re.IGNORECASE)
_MANIFEST_KEY = re.compile(r"""["'“‘](title|url|maintainer)["'”’]\s*:""", re.IGNORECASE)
_GENE = r'(?:"(?![^"]*\.gmt)[\w.-]+"|\d+)'
_GENES_IN_JSON = re.compile(
    rf'\[\s*{_GENE}\s*,\s*{_GENE}|:\s*\[\s*{_GENE}|"[^"]{{0,40}}(gene|symbol)[^"]{{0,40}}"\s*:',
    re.IGNORECASE,
)


def mistaken_for_manifest(path: str, data: bytes) -> Finding | None:
    """Returns the finding for a file that failed as a manifest, if it seems to hold gene sets."""
    kind = _kind(data[:_HEAD_BYTES])
    if kind is None:
        return None
    if posixpath.basename(path) == "manifest.json":
        hint = "Give it another name, restore the manifest, and then run feedstock add FILE."
    else:
        command = printable(f"feedstock add {shell.word(path)}")
        hint = f"The file to validate is manifest.json. Check and add this one with: {command}"
    return MANIFEST_SHAPE.finding(f"This looks like {kind}, not a manifest.", hint)


def mistaken_for_entry(data: bytes) -> Finding | None:
    """Returns the finding for a file that failed as an entry, if it seems to hold gene sets."""
    kind = _kind(data[:_HEAD_BYTES])
    if kind is None:
        return None
    return MANIFEST_SHAPE.finding(
        f"This looks like {kind}, but each .json file in this folder is read as an entry.",
        "Move it out of the folder, and then run feedstock add FILE.",
    )


def _kind(head: bytes) -> str | None:
    for kind, start in _BINARY.items():
        if start.match(head):
            return kind
    text = head.decode(marked_encoding(head) or "utf-8", "replace")
    lines = [line for line in text.splitlines() if line.strip() and not line.startswith("#")]
    if not lines or lines[0].lstrip().startswith(("/", "<")):
        return None
    if lines[0].lstrip().startswith(("{", "[")):
        holds_sets = _GENES_IN_JSON.search(text) and not _MANIFEST_KEY.search(text)
        return "gene sets in JSON" if holds_sets else None
    if _MANIFEST_KEY.search(text) or _MANIFEST_FIELD.search(lines[0]):
        return None
    return _kind_of_lines(lines[:20])


def _kind_of_lines(lines: list[str]) -> str | None:
    if any(line.strip().count("\t") >= 2 for line in lines):
        return "a GMT file or a table"
    if len(lines) < 2:
        return None

    def most_lines(pattern: str) -> bool:
        return sum(bool(re.search(pattern, line.strip())) for line in lines) * 2 > len(lines)

    if most_lines(r'\t|[,;]\S|" "'):
        return "a table"
    return "a list of genes" if most_lines(r'^"?\w[\w.-]*"?$') else None
