"""Finds the genes in cells that a GMT file cannot hold: accessions, complexes and mixed IDs."""

import re
from collections.abc import Iterable, Sequence

import pyarrow as pa

from validator.genes.files import Genes
from validator.genes.index import UNKNOWN
from validator.gmt.fits import LEAST_SCORE, Fit, ranked_fits
from validator.gmt.identifiers import resolve
from validator.gmt.spellings import UNIPROT, Mark
from validator.tables.gene_cells import ACCESSION, GeneCell, GeneFinder
from validator.tables.joined import split_genes

_PROTEIN = re.compile(rf"(?i:uniprot(?:kb)?:|sp\||tr\|)?({UNIPROT})(?:[-.]\d+)?(?:\|\w+)?")
_PREFIXED = re.compile(r"(?i)(?:([a-z]+):)+([\w-]{1,30})")
_HAS_AN_ACCESSION = re.compile(rf"{UNIPROT}|[A-Za-z]:\w")
_SIGN = re.compile(r"(?<=\w)[-+](?=[;,|]|$)")
# A hyphen is part of names such as NME1-NME2.
_BETWEEN_GENES = re.compile(r"\s*(?:[&+,;/|_]|::?)\s*")


class Finder(GeneFinder):
    """Knows every type of identifier of some species."""

    def __init__(self, species: Sequence[Genes]) -> None:
        super().__init__({g.species: {kind: g.index(kind) for kind in g.columns} for g in species})
        self.species = species

    def find_others(self, cells: list[str]) -> dict[str, GeneCell]:
        """Finds accessions, and cells such as CD2&IL7R, CD4+;CD8A- or ENSG00000141510_TP53."""
        asked = [cell for cell in cells if _HAS_AN_ACCESSION.search(cell[:30])]
        parts = {cell: found for cell in asked if (found := split_genes(cell[:300], None))}
        joined = [cell for cell in cells if re.search(r"[&+:]|(\b|_)ENS", cell[:50])]
        unsigned = {c: _SIGN.sub("", c) for c in cells if _SIGN.search(c) and re.search("[;,|]", c)}
        lists = self.find(unsigned.values()) if unsigned else {}
        answers = {cell: lists[text] for cell, text in unsigned.items() if text in lists}
        for genes in self.species:
            known = entrez_ids([found[0] for found in parts.values()], genes)
            for cell in (cell for cell, found in parts.items() if found[0] in known):
                answers[cell] = GeneCell(ACCESSION, len(parts[cell]) > 1, guessed=False)
            for kind in sorted(genes.columns, key="symbol".__eq__):
                of_kind = [cell for cell in joined if cell.startswith("ENS") == (kind == "ensembl")]
                for cell, names in mended(of_kind, genes, kind).items():
                    answers[cell] = GeneCell(kind, len(names) > 1, guessed=False)
        return answers

    def fits(self, cells: list[str], id_type: str | None = None) -> list[Fit]:
        """Ranks the species and types by the cells, or failing that by their parts, as of A&B."""
        ranked = ranked_fits(pa.array(cells, pa.string()), self.species, id_type)
        if ranked[0].score > LEAST_SCORE:
            return ranked
        parts = pa.array((p for cell in cells for p in re.split("[&+_:]", cell)), pa.string())
        return max(ranked, ranked_fits(parts, self.species, id_type), key=lambda f: f[0].score)

    def genes_of(self, fit: Fit) -> Genes:
        """Returns the genes of a fit's species."""
        return next(genes for genes in self.species if genes.species == fit.species)

    def are_accessions(self, cells: Sequence[str]) -> bool:
        """Tells whether most of the cells are known accessions."""
        found = self.find(cells) if any(map(_as_accession, cells)) else {}
        return sum(c in found and found[c].id_type == ACCESSION for c in cells) * 2 > len(cells)


def _as_accession(text: str) -> str | None:
    """Returns a text as the gene files spell it, in upper case, if it looks like an accession."""
    if protein := _PROTEIN.fullmatch(text):
        return protein[1]
    prefixed = _PREFIXED.fullmatch(text[:100])
    return f"{prefixed[1]}:{prefixed[2]}".upper() if prefixed else None


def entrez_ids(texts: Iterable[str], genes: Genes) -> dict[str, list[str]]:
    """Returns the genes of each known accession. Their file is read only if a text looks so."""
    spelled = {text: accession for text in texts if (accession := _as_accession(text))}
    if not spelled or "entrez" not in genes.columns or not (accessions := genes.accessions()):
        return {}
    names, mapped = accessions.caseless, {}
    codes = names.find(pa.array(spelled.values(), pa.string()))
    for text, code in zip(spelled, codes.tolist(), strict=True):
        found = [] if code == UNKNOWN else names.genes_named(code)
        if ids := [one for gene in found for one in genes.columns["entrez"].names_of(gene)[:1]]:
            mapped[text] = ids
    return mapped


def genes_named(texts: Iterable[str], genes: Genes) -> dict[str, int]:
    """Returns the one gene that each text names, in any type of identifier and with no guess."""
    asked, named = list(dict.fromkeys(texts)), {}
    for id_type in genes.columns if asked else ():
        found = resolve(pa.array(asked, pa.string()), genes.index(id_type), Mark.REPLACED)
        is_one = found.known & (found.codes < len(genes))
        for cell, code in zip(found.cells[is_one], found.codes[is_one].tolist(), strict=True):
            named[asked[cell]] = code
    return named


def mended(cells: Iterable[str], genes: Genes, id_type: str) -> dict[str, list[str]]:
    """Returns, as names of one type, the genes of each cell whose parts are identifiers.

    A number counts only among Entrez IDs, since MYC_2 is one gene and 44257 may be a date.
    """
    parts = {cell: _BETWEEN_GENES.split(cell) for cell in cells if id_type in genes.columns}
    named = genes_named((part for found in parts.values() for part in found), genes)
    answers = {}
    for cell, found in parts.items():
        numbers = sum(part[:1].isdigit() and part[-1].isdigit() for part in found)
        are_ids = id_type == "entrez" and numbers == len(found) and "," not in cell
        known = {p: genes.columns[id_type].names_of(named[p])[:1] for p in found if p in named}
        # A long list may hold a name that is outdated, which the check then judges.
        is_mostly_known = sum(bool(known.get(part)) for part in found) * 5 >= len(found) * 3
        if (are_ids or not numbers) and all(found) and is_mostly_known:
            answers[cell] = list(dict.fromkeys((known.get(part) or [part])[0] for part in found))
    return answers
