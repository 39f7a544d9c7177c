"""Reads collections back from an earlier release, and checks each file against its checksum."""

import gzip
import hashlib
import json
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cache, cached_property
from threading import Lock
from typing import Any

import pyarrow as pa
from pydantic import Field

from builder.database.provenance import PROVENANCE, TOOL, Provenance
from builder.database.reader import Tables
from builder.previous.gene_lines import GeneLine, gene_lines
from builder.previous.locate import ReleaseFiles
from builder.previous.renumber import ChangedGene, Members
from validator.core.errors import InputError
from validator.core.model import Model
from validator.core.quoting import quote
from validator.gmt.reader import GeneSets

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
        self._tables = cache(lambda species: Tables(self._checked_file, species))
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

    def title_of(self, species: str, title: str, url: str) -> str:
        """Returns what the release calls a collection: `title`, or else the one with its url."""
        with _reading():
            if title in self._positions_of(species):
                return title
            same = [record["title"] for record in self._records(species) if record["url"] == url]
        return same[0] if len(same) == 1 else title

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
                    [
                        filter(None, line.split("\t"))
                        for line in self._tables(species).lines(f"{id_type}.tsv.gz")
                    ]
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

    def _read(self, species: str, record: CollectionRecord) -> ReleasedCollection:
        position, tables = self._positions_of(species)[record.title], self._tables(species)
        details, numbers = tables.collections[position]
        described = tables.sets(numbers)
        sets = GeneSets(
            pa.array([one.name for one in described], pa.large_string()),
            pa.array([one.description for one in described], pa.large_string()),
            tables.members(numbers),
        )
        found = ReleasedCollection(record, self._records(species)[position], details, sets)
        genes, changed = sets.members.values, found.members.changed
        if (
            (details["title"], len(sets)) != (record.title, record.sets)
            or ((genes < 0) | (genes >= self.provenance["species"][species]["genes"])).any()
            or any(gene.set_numbers.max() >= len(sets) for gene in changed)
        ):
            raise ValueError("the files contradict the provenance")
        return found

    def _checked_file(self, name: str) -> bytes:
        data = self.files.whole(name)
        if hashlib.sha256(data).hexdigest() != self.provenance["files"][name]:
            raise InputError(
                f"The previous release's {quote(name)} does not match its checksum in "
                f"{PROVENANCE}.",
                "Give --previous an undamaged copy, or an earlier release.",
            )
        return data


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
