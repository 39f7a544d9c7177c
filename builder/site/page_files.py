"""Makes the files that turn a database into a site: the page, and what it is told of the data."""

import hashlib
import json
import zlib
from pathlib import Path
from typing import Any, NamedTuple

from builder.database.provenance import DATABASE_FILE, PROVENANCE, TOOL
from builder.site.catalogue import CODING_SIZES, GENE_FILES, describe_species
from builder.site.changes import CHANGES
from builder.site.scripts import joined
from validator.core.errors import InputError
from validator.core.quoting import quote_path
from validator.gmt import spellings

INDEX = "index.html"
CATALOGUE = "site.json"
DEFAULT_TITLE = "Gene set search"

_SOURCES = Path(__file__).with_name("page")
_SOURCE_SUFFIXES = (".html", ".js", ".css", ".svg")
_ENTRIES = ("main.js", "worker.js")


class Naming(NamedTuple):
    """What a site calls itself, and says of its release."""

    title: str = DEFAULT_TITLE
    release: str = ""
    changes: bytes = b""
    """The contents of changes.json, if the site has one."""


def database_files(folder: Path) -> list[Path]:
    """Lists the files of the database in a folder, and no others."""
    return sorted(
        path
        for path in folder.iterdir()
        if DATABASE_FILE.fullmatch(path.name) or path.name == PROVENANCE
    )


def searchable_species(folder: Path) -> list[str]:
    """Returns the taxids of a database. Refuses one that the page could not search."""
    names = {path.name for path in database_files(folder)}
    taxids = [name.partition("_")[0] for name in names if name.endswith("_sets.tsv.gz")]
    if not taxids:
        raise InputError(
            f"{quote_path(folder)} holds no database.",
            "Give the folder that feedstock build wrote.",
        )
    taxids.sort(key=int)
    for name in (f"{taxid}_{kind}.tsv.gz" for taxid in taxids for kind in GENE_FILES):
        if name not in names:
            raise InputError(
                f"{quote_path(folder)} lacks {name}, so the page could not look up genes.",
                "Put the gene files that it was built with beside its other files.",
            )
    return taxids


def page_files(folder: Path, naming: Naming) -> dict[str, bytes]:
    """Returns, by name, all that a site has besides the files of the database in `folder`."""
    version, files = _page()
    species = [describe_species(folder, taxid) for taxid in searchable_species(folder)]
    for one in species:
        files |= one.files
    if naming.changes:
        files[CHANGES] = naming.changes
    checksums = json.dumps([one.record["checksums"] for one in species])
    catalogue = {
        "tool": TOOL,
        "page": version,
        "title": naming.title,
        "release": naming.release,
        "changes": zlib.crc32(naming.changes) if naming.changes else None,
        "checksum": _short_hash(checksums),
        "species": [one.record for one in species],
        "spellings": _spellings(),
        "files": sorted([*files, *(path.name for path in database_files(folder))]),
    }
    return files | {CATALOGUE: json.dumps(catalogue, separators=(",", ":")).encode()}


def is_page_file(name: str) -> bool:
    """Tells whether `page_files` might have a file of this name."""
    is_data = name.endswith((".blocks", CODING_SIZES))
    return is_data or name in (INDEX, CATALOGUE, CHANGES) or name.startswith("page-")


def site_naming(folder: Path) -> Naming:
    """Returns the names that the site in a folder was given, or else the defaults."""
    catalogue = _read_catalogue(folder)
    has_changes = catalogue.get("changes") is not None and (folder / CHANGES).is_file()
    return Naming(
        str(catalogue.get("title", DEFAULT_TITLE)),
        str(catalogue.get("release", "")),
        (folder / CHANGES).read_bytes() if has_changes else b"",
    )


def site_files(folder: Path) -> set[str]:
    """Names the files that an earlier `feedstock site` wrote into a folder."""
    files = _read_catalogue(folder).get("files")
    return {CATALOGUE, *map(str, files)} if isinstance(files, list) else set()


def _read_catalogue(folder: Path) -> dict[str, Any]:
    """Returns the folder's site.json, or nothing unless this tool wrote it."""
    try:
        catalogue: dict[str, Any] = json.loads((folder / CATALOGUE).read_bytes())
        return catalogue if catalogue["tool"] == TOOL else {}
    except (OSError, ValueError, LookupError, TypeError, RecursionError):
        return {}


def _page() -> tuple[str, dict[str, bytes]]:
    """Returns the page's version and its files.

    The version goes into their names, so that a browser cannot run cached and new scripts together.
    For that, they refer to each other as "./name".
    """
    sources = {
        path.name: path.read_text(encoding="utf-8")
        for path in sorted(_SOURCES.iterdir())
        if path.suffix in _SOURCE_SUFFIXES
    }
    version = "page-" + _short_hash(json.dumps(sources))
    texts = {name: text for name, text in sources.items() if not name.endswith(".js")}
    texts |= {entry: joined(entry, sources) for entry in _ENTRIES}
    files = {}
    for name, text in texts.items():
        new_name = name if name == INDEX else f"{version}.{name}"
        files[new_name] = text.replace('"./', f'"./{version}.').encode()
    return version, files


def _short_hash(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()[:10]


def _spellings() -> dict[str, Any]:
    """Returns the GMT reader's patterns, so that the page has no copy of them to keep in step."""
    rewrites = {
        id_type: [
            {"kind": mark.kind, "pattern": pattern, "replacement": replacement}
            for mark, pattern, replacement in steps
            if mark in spellings.USUAL_REPAIRS
        ]
        for id_type, steps in spellings.REWRITES.items()
    }
    return {
        "rewrites": rewrites,
        "date": spellings.DATE,
        "missingValue": spellings.MISSING_VALUE,
        "otherKinds": spellings.OTHER_KINDS,
        "shorthand": spellings.SHORTHAND,
        "joiner": spellings.SEPARATORS[-1],
    }
