"""Writes and reads provenance.json: what went into a database and what came out.

It holds no time and no local path.
"""

import hashlib
import json
import re
from pathlib import Path
from typing import Any

from validator import __version__
from validator.core.errors import InputError
from validator.core.quoting import quote_path
from validator.core.settings import SETTINGS_FILE
from validator.manifest.feedstock import Feedstock
from validator.manifest.manifest import Manifest
from validator.rules.collection import CheckedCollection

PROVENANCE = "provenance.json"
TOOL = "gesel-feedstock"
DATABASE_FILE = re.compile(r"[0-9]+_[a-z0-9-]+\.tsv(\.ranges)?(\.gz)?")

Provenance = dict[str, Any]


def describe(
    feedstock: Feedstock, manifest: Manifest, collections: list[CheckedCollection]
) -> Provenance:
    """Returns a build's provenance without "files", which is known only once they are written."""
    settings = feedstock.manifest_path.parent / SETTINGS_FILE
    species: dict[str, Any] = {}
    for collection in collections:
        genes = collection.genes
        about = {"genes": len(genes), "gene_files": genes.checksums, "collections": []}
        species.setdefault(genes.species, about)["collections"].append(_collection(collection))
    return {
        "format": 1,
        "tool": TOOL,
        "version": __version__,
        "manifest": {
            "sha256": hashlib.sha256(manifest.data).hexdigest(),
            "species": manifest.species(),
        },
        "settings_sha256": hashlib.sha256(settings.read_bytes()).hexdigest()
        if settings.exists()
        else None,
        "species": species,
    }


def _collection(collection: CheckedCollection) -> dict[str, Any]:
    entry, gmt = collection.entry, collection.gmt
    return {
        "entry": collection.number,
        "title": entry.title,
        "id": entry.id,
        "url": entry.url,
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
