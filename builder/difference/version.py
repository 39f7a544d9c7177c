"""Reads what a comparison needs of one species of one database."""

import json
from dataclasses import dataclass
from typing import Any

import numpy as np

from builder.database.damage import damage_explained
from builder.database.gene_files import GeneLines
from builder.database.reader import Collection, Reader
from builder.database.store import Missing, Store
from validator.core.ragged import Ints, Ragged, offsets_of
from validator.core.terms import ID_TYPES
from validator.gmt.set_changes import SetContents
from validator.manifest.withdrawals import Withdrawal

FILES_READ = (
    *(f"_{stem}.tsv.gz" for stem in ("collections", "sets", "set2gene", *ID_TYPES, "synonyms")),
    "_gene2set.tsv.ranges.gz",
)
"""How their names end."""


@dataclass(frozen=True)
class Origin:
    """What the provenance says of a collection."""

    sha256: str
    fields: dict[str, Any]
    """The entry. The first releases record only its `id`, `url` and `license`."""
    is_whole_entry: bool
    orthologs: str | None
    """If it is translated, the checksum of the pairs."""
    original_genes: dict[str, str] | None
    """If it is translated, the checksums of the other species' gene files."""


class Version:
    """The tables, gene files and provenance of a species."""

    def __init__(self, store: Store, species: str) -> None:
        self._where = store.path_or_url
        with damage_explained(self._where):
            reader = Reader(store, species)
            self.collections = reader.collections
            self.genes = reader.genes
            self._sets = reader.lines("sets.tsv.gz")
            self._members = reader.lines("set2gene.tsv.gz")
            if (
                not len(self._sets)
                == len(self._members)
                == sum(len(one.sets) for one in self.collections)
            ):
                raise ValueError("the tables differ in their number of sets")
            synonyms = _optional(store, f"{species}_synonyms.tsv.gz")
            self.synonyms = GeneLines.unpack(synonyms) if synonyms else None
            self.origins: dict[str, Origin] = {}
            self.gene_checksums: dict[str, str] | None = None
            self.withdrawals: list[Withdrawal] = []
            if provenance := _optional(store, "provenance.json"):
                try:
                    self._read_provenance(json.loads(provenance), species)
                except (TypeError, AttributeError):
                    raise ValueError("provenance.json has another shape") from None

    def _read_provenance(self, provenance: dict[str, Any], species: str) -> None:
        about = provenance["species"][species]
        self.gene_checksums = about["gene_files"]
        self.withdrawals = [Withdrawal(**fields) for fields in provenance.get("withdrawn", [])]
        for one in about["collections"]:
            fields = {name: one[name] for name in ("id", "url", "license") if name in one}
            fields |= one.get("fields", {})
            how = one.get("translated", {})
            pairs, genes = how.get("orthologs", {}).get("sha256"), how.get("gene_files")
            self.origins[one["title"]] = Origin(
                one["sha256"], fields, "fields" in one, pairs, genes
            )

    def sets(self, collection: Collection, numbers: Ints | None) -> list[SetContents]:
        """Returns each set's name, description and genes.

        The genes are the bytes of their `numbers`, or without those the line as it stands.
        """
        run = slice(collection.sets.start, collection.sets.stop)
        with damage_explained(self._where):
            rows = [line.split("\t") for line in self._sets[run]]
            genes: list[str] | list[bytes] = self._members[run]
            if numbers is not None:
                members = self.members(list(collection.sets), numbers)
                genes = [members[at].tobytes() for at in range(len(members))]
            return [
                (name, description, its_genes)
                for (name, description, _), its_genes in zip(rows, genes, strict=True)
            ]

    def members(self, sets: list[int], numbers: Ints | None) -> Ragged:
        """Returns the genes of these sets, by their `numbers` or else by their lines."""
        lines = [self._members[at] for at in sets]
        if numbers is None:
            numbers = np.arange(max(map(len, self.genes.names.values())), dtype=np.int32)
        with damage_explained(self._where):
            sizes = np.array([line.count("\t") + bool(line) for line in lines], np.int64)
            steps = np.fromstring("\t".join(filter(None, lines)), np.int64, sep="\t")
            totals = np.concatenate([[0], steps.cumsum()])
            genes = totals[1:] - np.repeat(totals[offsets_of(sizes)[:-1]], sizes)
            rows = np.repeat(np.arange(len(lines)), sizes)
            return Ragged.from_pairs(rows, numbers[genes], len(lines))


def _optional(store: Store, name: str) -> bytes | None:
    try:
        return store.whole(name)
    except Missing:
        return None
