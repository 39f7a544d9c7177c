"""Reads what a database folder would release."""

import hashlib
import json
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from typing import Any

from builder.database.provenance import PROVENANCE, Provenance, require_every_species
from builder.database.reader import Tables
from builder.database.verified import verified_provenance
from builder.release.record import Record, short_hash
from validator.core.errors import InputError
from validator.core.quoting import quote
from validator.core.terms import is_remote
from validator.io.fast_gzip import igzip
from validator.io.folder import sha256_of
from validator.manifest.withdrawals import Withdrawal

MOST_ASSETS = 1000
MOST_ASSET_BYTES = (2 << 30) - 1


@dataclass(frozen=True)
class Asset:
    """A file to upload."""

    path: Path
    size: int
    sha256: str


@dataclass(frozen=True)
class CarriedCollection:
    """A collection that was carried over from an earlier release, as the provenance tells it."""

    species: str
    title: str
    reason: str
    release: str | None
    lost_genes: int


@dataclass(frozen=True)
class Contents:
    """The files of a release by name, its record, and its title if it is a view."""

    folder: Path
    assets: dict[str, Asset]
    record: Record
    view_title: str | None
    carried: list[CarriedCollection]
    withdrawals: list[Withdrawal]


def read_contents(folder: Path) -> Contents:
    """Reads a folder for release. Refuses one that is damaged, partial or too large."""
    provenance = verified_provenance(folder)
    view = provenance.get("view")
    if not view:
        require_every_species(provenance, folder)
    with (folder / PROVENANCE).open("rb") as file:
        checksums = provenance["files"] | {PROVENANCE: sha256_of(file)}
    sizes = {path.name: path.stat().st_size for path in folder.iterdir()}
    assets = {
        name: Asset(folder / name, sizes.get(name, 0), checksums[name])
        for name in sorted(checksums)
    }
    split = "Split the feedstock into several repositories."
    if len(assets) > MOST_ASSETS:
        raise InputError(
            f"The database has {len(assets):,} files, and a release holds {MOST_ASSETS:,}.", split
        )
    for name, asset in assets.items():
        if asset.size > MOST_ASSET_BYTES:
            raise InputError(
                f"{quote(name)} has {asset.size:,} bytes, and a release's files are under 2 GiB.",
                split,
            )

    sources = [
        source for about in provenance["species"].values() for source in about["collections"]
    ]
    linked = [source for source in sources if is_remote(source["url"])]
    collections = {species: _collections(folder, species) for species in provenance["species"]}
    withdrawals = [Withdrawal(**fields) for fields in provenance.get("withdrawn", [])]
    record = Record(
        fingerprint=_fingerprint(assets),
        upload=_digest((name, asset.sha256) for name, asset in assets.items()),
        collections=collections,
        sources={short_hash(s["url"]): s["sha256"][:16] for s in linked},
        linked_entries=_entries_hash(linked),
        undone_withdrawals=tuple(
            one.sha256[:12]
            for one in withdrawals
            if any(one.is_of(one.species, title) for title in collections.get(one.species, ()))
        ),
    )
    # GitHub refuses an empty asset. Only a token list can be empty, and then no client asks for it.
    return Contents(
        folder,
        {name: asset for name, asset in assets.items() if asset.size},
        record,
        view["title"] if view else None,
        _carried(provenance),
        withdrawals,
    )


def _fingerprint(assets: dict[str, Asset]) -> str:
    """Hashes the files whose change calls for a new release.

    Gene files without types may date from when databases held no synonyms. Their synonyms are
    left out, so that upgrading this tool makes no release.
    """
    left_out = {PROVENANCE}
    for species in {name.partition("_")[0] for name in assets}:
        if f"{species}_biotype.tsv.gz" not in assets:
            left_out.add(f"{species}_synonyms.tsv.gz")
    return _digest(
        (name, _content_hash(asset)) for name, asset in assets.items() if name not in left_out
    )


def _entries_hash(linked: list[dict[str, Any]]) -> str | None:
    """Hashes the entries of these collections, unless the build did not record them."""
    if any("fields" not in collection for collection in linked):
        return None
    return short_hash(json.dumps([collection["fields"] for collection in linked], sort_keys=True))


def _carried(provenance: Provenance) -> list[CarriedCollection]:
    return [
        CarriedCollection(
            species, collection["title"], how["reason"], how["release"], how["lost_genes"]
        )
        for species, about in provenance["species"].items()
        for collection in about["collections"]
        if (how := collection.get("carried"))
    ]


def _digest(checksums: Iterable[tuple[str, str]]) -> str:
    return hashlib.sha256(
        "".join(f"{checksum}  {name}\n" for name, checksum in checksums).encode()
    ).hexdigest()


def _content_hash(asset: Asset) -> str:
    """Hashes the unpacked text, so that a new version of the compressor makes no release."""
    if asset.path.suffix != ".gz":
        return asset.sha256
    with igzip.open(asset.path, "rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def _collections(folder: Path, species: str) -> dict[str, str]:
    """Returns a hash of each collection's details, sets and genes, by title."""
    tables = Tables(lambda name: (folder / name).read_bytes(), species)
    hashes = {}
    # The lines are hashed as they stand, and streamed, since they may be gigabytes.
    with (
        (folder / f"{species}_sets.tsv").open("rb") as sets,
        (folder / f"{species}_set2gene.tsv").open("rb") as genes,
    ):
        for one, line in zip(tables.collections, tables.lines("collections.tsv.gz"), strict=True):
            digest = hashlib.sha256(f"{line}\n".encode())
            for details, members in islice(zip(sets, genes, strict=True), len(one.sets)):
                digest.update(details + members)
            hashes[one.title] = digest.hexdigest()[:12]
    return hashes
