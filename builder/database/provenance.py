"""Writes and reads provenance.json: what went into a database and what came out.

It holds no time and no local path.
"""

import hashlib
import json
import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import validator
from validator import __version__
from validator.core.errors import InputError
from validator.core.quoting import quote_path
from validator.core.settings import SETTINGS_FILE
from validator.manifest.entry import Entry
from validator.manifest.feedstock import Feedstock
from validator.manifest.manifest import Manifest
from validator.manifest.withdrawals import read_withdrawals, withdrawal_files
from validator.rules.collection import CheckedCollection
from validator.rules.orthologs import TranslatedCollection

PROVENANCE = "provenance.json"
TOOL = "gesel-feedstock"
DATABASE_FILE = re.compile(r"[0-9]+_[a-z0-9-]+\.tsv(\.ranges)?(\.gz)?")

Provenance = dict[str, Any]


def describe(
    feedstock: Feedstock,
    manifest: Manifest,
    collections: list[CheckedCollection],
    kept: Mapping[Entry, dict[str, Any]],
) -> Provenance:
    """Returns a build's provenance without "files", which is known only once they are written.

    `kept` has the records of the collections whose sets were taken from an earlier release.
    """
    species: dict[str, Any] = {}
    for collection in collections:
        genes = collection.genes
        about = {"genes": len(genes), "gene_files": genes.checksums, "collections": []}
        if isinstance(collection, TranslatedCollection):
            record = kept.get(collection.original.entry) or _collection(collection.original)
            record = record | {"title": collection.entry.title, "translated": collection.about}
        else:
            record = kept.get(collection.entry) or _collection(collection)
        record = record | {"entry": collection.number, "fields": entry_fields(collection.entry)}
        species.setdefault(genes.species, about)["collections"].append(record)
    withdrawals = read_withdrawals(manifest.folder, withdrawal_files(manifest.folder)).values()
    return {
        "format": 1,
        "tool": TOOL,
        "version": __version__,
        **code_and_settings(feedstock),
        "manifest": {**manifest.checksums(), "species": feedstock.species(manifest)},
        "species": species,
        # Every species' build has them all, since a species may have gone with its last collection.
        **({"withdrawn": [one._asdict() for one in withdrawals]} if withdrawals else {}),
    }


def code_and_settings(feedstock: Feedstock) -> Provenance:
    """Returns the checksums of what decides a collection, besides its own and the gene files."""
    path = feedstock.manifest_path.parent / SETTINGS_FILE
    settings_sha256 = hashlib.sha256(path.read_bytes()).hexdigest() if path.exists() else None
    return {
        "reader_sha256": reader_sha256(),
        "writer_sha256": _code_sha256(Path(__file__).parent),
        "settings_sha256": settings_sha256,
    }


def entry_fields(entry: Entry) -> dict[str, Any]:
    """Returns the fields that an entry has, in a form that is equal for equal entries."""
    fields = entry.model_dump(mode="json", exclude_none=True)
    if entry.sha256:
        fields["sha256"] = entry.sha256.lower()
    return fields


def reader_sha256() -> str:
    """Returns a checksum of the code that turns a file into sets, and judges them.

    The version will not do for that, since feedstocks install from any commit.
    """
    return _code_sha256(Path(validator.__file__).parent)


def _code_sha256(package: Path) -> str:
    digest = hashlib.sha256()
    for name in sorted(path.relative_to(package).as_posix() for path in package.rglob("*.py")):
        digest.update(f"{name}\0{(package / name).read_text(encoding='utf-8')}\0".encode())
    return digest.hexdigest()


def _collection(collection: CheckedCollection) -> dict[str, Any]:
    entry, gmt = collection.entry, collection.gmt
    return {
        "title": entry.title,
        "id": entry.id,
        "url": entry.url,
        **({"license": entry.license} if entry.license else {}),
        "sha256": collection.sha256,
        "sets": len(gmt.sets),
        "identifiers": gmt.identifiers,
        "matched": gmt.matched,
        "match_rate": round(gmt.matched / gmt.identifiers, 6),
        "repairs": {
            kind: {
                "count": tally.count,
                "first_lines": sorted({location.line or 0 for location, _ in tally.cases}),
            }
            for kind, tally in gmt.tallies.items()
            if tally.count
        },
        "dropped": {
            "count": gmt.identifiers - gmt.matched,
            "commonest": dict(gmt.unmatched.most_common(100)),
        },
    }


def write_provenance(folder: Path, provenance: Provenance) -> None:
    """Writes the provenance into `folder`, with its keys sorted."""
    text = json.dumps(provenance, indent=2, sort_keys=True, ensure_ascii=False)
    (folder / PROVENANCE).write_bytes(text.encode() + b"\n")


def read_provenance(folder: Path) -> Provenance | None:
    """Returns the folder's provenance, or None unless this tool wrote one there."""
    try:
        provenance: Provenance = json.loads((folder / PROVENANCE).read_bytes())
        return (
            provenance if provenance["tool"] == TOOL and provenance["manifest"]["species"] else None
        )
    except (OSError, ValueError, LookupError, TypeError, RecursionError):
        return None


def built_files(folder: Path) -> set[str]:
    """Names the files that a build may replace: a provenance of ours, and what it lists."""
    provenance = read_provenance(folder)
    if provenance is None or not isinstance(provenance.get("files"), dict):
        return set()
    return {PROVENANCE, *provenance["files"]}


def require_every_species(provenance: Provenance, what: Path | str) -> None:
    """Refuses a database, called `what`, that lacks a species of its manifest."""
    if missing := sorted(
        set(provenance["manifest"]["species"]) - set(provenance["species"]), key=int
    ):
        raise InputError(
            f"{quote_path(what)} is only part of the feedstock: "
            f"species {', '.join(missing)} is missing.",
            "Build without --species, or build every species and join the folders with "
            "feedstock gather.",
        )
