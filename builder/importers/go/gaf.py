"""Reads one species' annotations from a GO annotation file (GAF)."""

import logging
import re
from collections import Counter
from typing import NamedTuple

import pyarrow as pa

from builder.annotation.inputs import blocks_of, numbered_lines
from builder.importers.go.records import Annotations, by_checksum, is_negated
from validator.core.errors import InputError
from validator.core.quoting import count, listing, quote
from validator.genes import organisms
from validator.genes.files import Genes
from validator.genes.index import Names
from validator.io.sources import Source

_WHERE = "Get one from https://current.geneontology.org/annotations/, and pass it on unchanged."
_LEAST_COLUMNS = 15
_GO_ID = re.compile(r"GO:[0-9]{7}")
# A second taxon in the cell is that of a host or a pathogen, not that of the gene.
_FIRST_TAXON = re.compile(r"(?:NCBI)?taxon:([0-9]+)", re.IGNORECASE)
_DATE = re.compile(r"(?im)^!\s*date.generated:\s*(\d{4}-\d\d-\d\d)")
# The Protein Ontology writes the first isoform of the mouse's Mecp2 as mMECP2/iso:1.
_PROTEIN_FORM = re.compile(r"[hmr]([A-Z0-9][A-Z0-9.-]*)(/.+)?")
_log = logging.getLogger(__name__)


class _Product(NamedTuple):
    """What a row annotates, as the row names it."""

    database: str
    accession: str
    symbol: str
    synonyms: str


def read_gaf(source: Source, genes: Genes) -> Annotations:
    """Returns the annotations of the species that `genes` are of, with symbols for genes."""
    species = genes.species
    start, blocks = blocks_of(source.file)
    rows = set()
    taxa: Counter[str] = Counter()
    for block in blocks:
        for number, line in numbered_lines(block):
            if line.startswith("!") or not line.strip():
                continue
            cells = line.split("\t")
            taxon = _FIRST_TAXON.match(cells[12]) if len(cells) >= _LEAST_COLUMNS else None
            if taxon is None or not _GO_ID.fullmatch(cells[4]):
                raise InputError(
                    f"Line {number:,} is not a row of a GAF, which has at least {_LEAST_COLUMNS} "
                    f"columns, the 5th a GO ID and the 13th a taxon: {quote(line)}.",
                    _WHERE,
                )
            taxa[taxon[1]] += 1
            # A complex is no gene, though it may bear the name of one.
            if taxon[1] == species and not is_negated(cells[3]) and "complex" not in cells[11]:
                rows.add((cells[4], _Product(cells[0], cells[1], cells[2], cells[10]), cells[6]))
    _require_species(taxa, species)

    symbols = _symbols_of({product for _, product, _ in rows}, genes)
    date = _DATE.search(start)
    return Annotations(
        by_checksum(f"a GAF of {date[1]}" if date else "a GAF", source.sha256),
        "symbol",
        [(go_id, symbols[product], evidence) for go_id, product, evidence in rows],
    )


def _require_species(taxa: Counter[str], species: str) -> None:
    if not taxa:
        raise InputError("It has no annotation.", _WHERE)
    others = listing(organisms.label(taxid) for taxid, _ in taxa.most_common() if taxid != species)
    if species not in taxa:
        raise InputError(
            f"It has no row for the species {species}, only for {others}.",
            "Correct --species, or use that species' file.",
        )
    if others:
        rows = count(taxa.total() - taxa[species], "row")
        _log.info("Left out %s of other species: %s.", rows, others)


def _symbols_of(products: set[_Product], genes: Genes) -> dict[_Product, str]:
    """Returns the symbol in the gene files where a stable ID leads to one, or else the row's own.

    The row's own symbol is then matched, or reported, like that of any GMT file.
    """
    symbols = {product: product.symbol or product.accession for product in products}
    if "symbol" not in genes.columns:
        return symbols
    forms = {
        product: found[1]
        for product in products
        if product.database == "PR" and (found := _PROTEIN_FORM.fullmatch(product.symbol))
    }
    gene_of = _found(forms, genes.index("symbol").names.caseless)
    # Ensembl's IDs for the fly, the worm and yeast are those of their own databases.
    for id_type in ("symbol", "ensembl", "entrez"):
        if id_type in genes.columns:
            stable = {one: text for one in products if (text := _stable_id(one, id_type))}
            gene_of |= _found(stable, genes.index(id_type).names)
    for product, gene in gene_of.items():
        names = genes.columns["symbol"].names_of(gene)
        # A locus tag is better than a symbol, which two genes may share.
        locus_tag = _stable_id(product, "symbol")
        if names:
            symbols[product] = locus_tag if locus_tag in names else names[0]
    return symbols


def _found(texts: dict[_Product, str], names: Names) -> dict[_Product, int]:
    """Returns the gene of each product whose text is the name of exactly one."""
    codes = names.find(pa.array(texts.values(), pa.string())).tolist()
    return {
        product: code
        for product, code in zip(texts, codes, strict=True)
        if 0 <= code < names.column.height
    }


def _stable_id(product: _Product, id_type: str) -> str:
    """Returns the ID by which to look for a product among those of one type, or ''."""
    if id_type == "entrez":
        # Other databases have plain numbers too, as the rat's has.
        return product.accession if product.database in ("NCBIGene", "NCBI_Gene", "GeneID") else ""
    if product.database == "SGD":
        # SGD puts the ORF name first among the synonyms.
        return product.synonyms.partition("|")[0]
    if id_type == "symbol" and product.database not in ("AGI_LocusCode", "PomBase"):
        # Other accessions are no locus tags, and UniProt's can look like symbols: P2RX1, B3GAT1.
        return ""
    return product.accession
