"""Tells when one of NCBI's files is that of another taxon than the one asked for."""

import re
from collections import Counter

from validator.core.errors import InputError
from validator.core.quoting import count, listing
from validator.genes import organisms

# A file of more rows than this is not that of one organism, so counting can stop.
_MOST_ROWS = 500_000
# A species' file also has the mitochondrial genes of its relatives, some 37 of each.
_FEW_GENES = 200


class Taxa:
    """Counts a file's rows by taxon, as far as it takes to tell whose file it is."""

    def __init__(self, species: str) -> None:
        self.species = species
        self._rows: Counter[bytes] = Counter()
        self._strain = organisms.STRAINS.get(species)
        self._rows_of_strain = 0

    def add(self, data: bytes) -> None:
        """Counts some rows, each of which follows a line break."""
        if self._rows.total() <= _MOST_ROWS:
            self._rows.update(re.findall(rb"\n(\d+)\t", data))
        if self._strain:
            self._rows_of_strain += data.count(f"\n{self._strain}\t".encode())

    def require_genes(self, genes: int) -> None:
        """Refuses a gene_info in which the species has none of the genes, or a stray few."""
        species, owner = self.species, self._owner(genes)
        if not genes:
            hint = f"Check --species. {advice(species)}"
            raise self.no_rows(f"Use --species {owner}, or another file." if owner else hint)
        if owner:
            rows = self._rows_of_strain if owner == self._strain else self._rows[owner.encode()]
            raise InputError(
                f"It has only {count(genes, 'gene')} of the species {species}, but "
                f"{count(rows, 'row')} of {organisms.label(owner)}.",
                f"Use --species {owner}, here and in the entries. If you do mean those few genes, "
                f"pass a file with only the rows of {species}.",
            )

    def no_rows(self, hint: str) -> InputError:
        """Returns the error for a file that has no row of the species."""
        message = f"It has no row for the species {self.species}."
        if others := [taxid.decode() for taxid in self._rows if taxid.decode() != self.species]:
            message += f" It starts with {listing(others[:10], 10)}."
        return InputError(message, hint)

    def _owner(self, genes: int) -> str | None:
        """Returns the taxon that was likely meant, given how many genes the species has."""
        if self._rows_of_strain > 10 * genes:
            return self._strain
        total = self._rows.total()
        if genes < _FEW_GENES and 0 < total <= _MOST_ROWS:
            taxid, rows = self._rows.most_common(1)[0]
            if taxid.decode() != self.species and rows >= 0.9 * total:
                return taxid.decode()
        return None


def advice(species: str) -> str:
    """Returns a sentence on where else NCBI may keep a species' genes."""
    if current := organisms.merged_into(species):
        return f"NCBI has merged this ID into {current}."
    if strain := organisms.STRAINS.get(species):
        return f"NCBI may file its genes under the strain {organisms.label(strain)}."
    return "NCBI files some organisms under a strain, such as yeast under 559292."
