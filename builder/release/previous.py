"""Reads collections back from an earlier release, and checks each file against its checksum."""

import gzip
import hashlib
import json
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate
from threading import Lock
from typing import Any

import numpy as np
import pyarrow as pa
from pydantic import Field

from builder.database.provenance import PROVENANCE, TOOL, Provenance
from builder.release.gene_lines import GeneLine, gene_lines
from builder.release.locate import ReleaseFiles
from builder.release.renumber import ChangedGene, Members
from validator.core.errors import InputError
from validator.core.model import Model
from validator.core.quoting import quote
from validator.core.ragged import Ragged, offsets_of
from validator.gmt.reader import GeneSets

_DETAILS = ("title", "description", "species", "maintainer", "source")
_OTHER_RELEASE = "Give --previous a whole database that feedstock build wrote."


class _Carried(Model):
    release: str | None
    changed_genes: list[ChangedGene]


class _Dropped(Model):
    commonest: dict[str, int]


class CollectionRecord(Model):
    """What a later build needs of a collection's record in the provenance."""

    title: str
    id: str
    url: str
    sha256: str
    sets: int = Field(gt=0)
    identifiers: int = Field(gt=0)
    matched: int
    repairs: dict[str, Any]
    dropped: _Dropped
    fields: dict[str, Any] | None = None
    """The whole entry. The first releases do not record it."""
    carried: _Carried | None = None


@dataclass(frozen=True)
class ReleasedCollection:
    """One collection as a release holds it."""

    record: CollectionRecord
    whole_record: dict[str, Any]
    details: dict[str, str]
    """The fields of its entry that the database itself shows."""
    sets: GeneSets

    @property
    def members(self) -> Members:
        """Its genes, with those that earlier releases had to change."""
        carried = self.record.carried
        return Members(self.sets.members, carried.changed_genes if carried else [])


class PreviousRelease:
    """An earlier release. Each of its files is read once, and only if it is needed."""

    def __init__(self, files: ReleaseFiles) -> None:
        self.files = files
        self.lock = Lock()
        """Held by the one thread that reads the release."""
        self._positions: dict[str, dict[str, int]] = {}
        self._starts: dict[str, list[int]] = {}
        self._tables: dict[str, list[str]] = {}
        self._gene_lines: dict[str, list[GeneLine]] = {}

    @cached_property
    def provenance(self) -> Provenance:
        """The release's provenance. Refuses a view, whose sets are not whole."""
        data = self.files.whole(PROVENANCE)
        with _reading():
            provenance: Provenance = json.loads(data)
            is_ours = (provenance["tool"], provenance["format"]) == (TOOL, 1)
        if not is_ours or "view" in provenance:
            raise InputError(
                "The previous release is a view, or another program wrote it.", _OTHER_RELEASE
            )
        return provenance

    def has_manifest(self, sha256: str) -> bool:
        """Tells whether it was built from the manifest that has this checksum."""
        with _reading():
            return bool(self.provenance["manifest"]["sha256"] == sha256)

    def was_built_with(self, species: str, gene_files: dict[str, str], how: Provenance) -> bool:
        """Tells whether it holds the species, built from these gene files and in the same way.

        `how` has the keys of the provenance that must be equal.
        """
        if not self.files.exists:
            return False
        with _reading():
            about = self.provenance["species"].get(species)
            same_way = all(self.provenance.get(key) == value for key, value in how.items())
            return about is not None and about["gene_files"] == gene_files and same_way

    def record(self, species: str, title: str) -> CollectionRecord | None:
        """Returns a collection's record, or None if the release has none of that title."""
        if not self.files.exists:
            return None
        with _reading():
            position = self._positions_of(species).get(title)
            if position is None:
                return None
            return CollectionRecord.model_validate(self._records(species)[position])

    def collection(self, species: str, title: str) -> ReleasedCollection | None:
        """Returns a collection with its sets, or None if the release has none of that title."""
        record = self.record(species, title)
        if record is None:
            return None
        with _reading():
            return self._read(species, record)

    def gene_lines(self, species: str) -> list[GeneLine]:
        """Returns the release's gene files, by which its sets are numbered."""
        if species not in self._gene_lines:
            with _reading():
                lines = gene_lines(
                    [filter(None, line.split("\t")) for line in self._table(species, id_type)]
                    for id_type in GeneLine._fields
                )
                if len(lines) != self.provenance["species"][species]["genes"]:
                    raise ValueError("the gene files contradict the provenance")
            self._gene_lines[species] = lines
        return self._gene_lines[species]

    def _records(self, species: str) -> list[dict[str, Any]]:
        about = self.provenance["species"].get(species)
        return about["collections"] if about else []

    def _positions_of(self, species: str) -> dict[str, int]:
        """Returns the position of each of a species' collections, by title."""
        if species not in self._positions:
            records = enumerate(self._records(species))
            self._positions[species] = {record["title"]: position for position, record in records}
        return self._positions[species]

    def _starts_of(self, species: str) -> list[int]:
        """Returns the number of each collection's first set, and then that of all sets."""
        if species not in self._starts:
            lines = self._table(species, "collections")
            counts = (int(line.rpartition("\t")[2]) for line in lines)
            self._starts[species] = [0, *accumulate(counts)]
        return self._starts[species]

    def _read(self, species: str, record: CollectionRecord) -> ReleasedCollection:
        position, starts = self._positions_of(species)[record.title], self._starts_of(species)
        row = self._table(species, "collections")[position].split("\t")
        details = dict(zip(_DETAILS, row[:-1], strict=True))
        own = slice(starts[position], starts[position + 1])
        sets = _parse_sets(self._table(species, "sets")[own], self._table(species, "set2gene")[own])
        found = ReleasedCollection(record, self._records(species)[position], details, sets)
        genes, changed = sets.members.values, found.members.changed
        if (
            (details["title"], len(sets)) != (record.title, record.sets)
            or ((genes < 0) | (genes >= self.provenance["species"][species]["genes"])).any()
            or any(gene.set_numbers.max() >= len(sets) for gene in changed)
        ):
            raise ValueError("the files contradict the provenance")
        return found

    def _table(self, species: str, stem: str) -> list[str]:
        """Returns the lines of a packed file."""
        name = f"{species}_{stem}.tsv.gz"
        if name not in self._tables:
            data = self.files.whole(name)
            if hashlib.sha256(data).hexdigest() != self.provenance["files"][name]:
                raise InputError(
                    f"The previous release's {quote(name)} does not match its checksum in "
                    f"{PROVENANCE}.",
                    "Give --previous an undamaged copy, or an earlier release.",
                )
            self._tables[name] = gzip.decompress(data).decode().split("\n")[:-1]
        return self._tables[name]


def _parse_sets(details: list[str], genes: list[str]) -> GeneSets:
    names, descriptions, sizes = zip(*(line.split("\t") for line in details), strict=True)
    members = [np.array(line.split(), np.int32).cumsum(dtype=np.int32) for line in genes]
    if [len(row) for row in members] != [int(size) for size in sizes]:
        raise ValueError("the sets are not of their stated sizes")
    offsets = offsets_of(np.array([len(row) for row in members]))
    return GeneSets(
        pa.array(names, pa.large_string()),
        pa.array(descriptions, pa.large_string()),
        Ragged(offsets, np.concatenate(members)),
    )


@contextmanager
def _reading() -> Iterator[None]:
    """Turns whatever a malformed release makes go wrong into one clear error."""
    malformed = (ValueError, LookupError, TypeError, AttributeError, OverflowError, RecursionError)
    try:
        yield
    except (*malformed, EOFError, gzip.BadGzipFile, zlib.error):
        raise InputError(
            f"The previous release is damaged: its {PROVENANCE} cannot be read, "
            "or does not describe its files.",
            _OTHER_RELEASE,
        ) from None
