"""Defines the file of a species' orthologs.

It names genes by their IDs and not by their lines, so it holds with any version of the gene files.
"""

import re
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pyarrow as pa
from pydantic import Field, ValidationError

from validator.core.model import Model
from validator.core.quoting import quote
from validator.core.ragged import Ragged
from validator.core.rule import RuleError
from validator.core.settings import Limits
from validator.genes.files import ABSENT, GeneFileError, Genes, Opener
from validator.genes.index import UNKNOWN
from validator.io.lines import read_blocks

ORTHOLOGS = "orthologs.tsv.gz"
"""How the file's name ends."""
_ROW = re.compile(r"[0-9]+(\t[0-9]*\t[^\t]*){2}")


class Pair(NamedTuple):
    """A gene of another species, and its ortholog. An ID that is not known is empty."""

    other_species: str
    other_entrez: str
    other_ensembl: str
    entrez: str
    ensembl: str


class PairSource(Model):
    """Where the pairs come from. It is the file's first line."""

    name: str = Field(pattern=r"^[\w .,'()-]+$")
    """Whom translated collections credit."""
    url: str | None = Field(None, pattern="(?i)^https?://")
    """The link that `refresh` fetches, unless it was a local file or may not be stored."""


@dataclass(frozen=True)
class Orthologs:
    """The contents of the file."""

    source: PairSource
    pairs: list[Pair]
    sha256: str = ""

    def __len__(self) -> int:
        """Counts the pairs of genes. One has several rows if a gene has several Ensembl IDs."""
        return len({(taxid, a or b, c or d) for taxid, a, b, c, d in self.pairs})

    def lines(self) -> list[list[str]]:
        """Returns the cells of each line."""
        return [[f"#{self.source.model_dump_json(exclude_none=True)}"], *map(list, self.pairs)]

    def table(self, other: Genes, genes: Genes) -> Ragged:
        """Returns, for each gene of `other`, its orthologs among `genes`."""
        pairs = [pair for pair in self.pairs if pair.other_species == other.species]
        theirs = genes_with_ids(other, [(pair.other_entrez, pair.other_ensembl) for pair in pairs])
        ours = genes_with_ids(genes, [(pair.entrez, pair.ensembl) for pair in pairs])
        both = ours.take(theirs.rows())
        return Ragged.from_pairs(theirs.values[both.rows()], both.values, len(other))


def genes_with_ids(genes: Genes, ids: list[tuple[str, str]]) -> Ragged:
    """Finds the genes of each Entrez and Ensembl ID. The second counts if the first is unknown."""
    rows, found = [np.zeros(0, np.int64)], [np.zeros(0, np.int32)]
    left = np.arange(len(ids))
    for at, kind in enumerate(("entrez", "ensembl")):
        if kind not in genes.columns:
            continue
        index, texts = genes.index(kind), pa.array([both[at] for both in ids], pa.string())
        for names in filter(None, (index.names, index.replaced)):
            codes = names.find(texts.take(left))
            known = codes != UNKNOWN
            its_rows, its_genes = names.genes(left[known], codes[known])
            rows.append(np.asarray(its_rows, np.int64))
            found.append(np.asarray(its_genes, np.int32))
            left = left[~known]
    return Ragged.from_pairs(np.concatenate(rows), np.concatenate(found), len(ids))


def orthologs_error(species: str, message: str) -> GeneFileError:
    """Returns the error for a species' file, with the command that writes it."""
    return GeneFileError(
        f"{species}_{ORTHOLOGS}",
        message,
        f"A maintainer can run feedstock genes --species {species} --orthologs FILE_OR_URL, "
        "or correct the setting orthologs in feedstock.toml.",
    )


def read_orthologs(species: str, opener: Opener, limits: Limits) -> Orthologs | None:
    """Reads a species' file. Returns None if it has none."""
    name = f"{species}_{ORTHOLOGS}"
    try:
        with opener(name) as file:
            text = b"".join(block.data for block in read_blocks(file.file, limits)).decode()
        first, *rows = text.removesuffix("\n").split("\n")
        source = PairSource.model_validate_json(first.removeprefix("#"))
    except RuleError as error:
        if error.breaks(*ABSENT):
            return None
        raise orthologs_error(species, f"{quote(name)} cannot be used. {error.message}") from None
    except ValidationError:
        raise orthologs_error(species, f"{quote(name)} does not start with its source.") from None
    for line, row in enumerate(rows, 2):
        if not _ROW.fullmatch(row):
            raise orthologs_error(species, f"Line {line} of {quote(name)} is not a pair of genes.")
    return Orthologs(source, [Pair(*row.split("\t")) for row in rows], file.sha256)
