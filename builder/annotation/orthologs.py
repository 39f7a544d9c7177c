"""Reads pairs of orthologs from HCOP's file or NCBI's gene_orthologs, as a stream."""

import re
from collections import Counter, defaultdict
from collections.abc import Collection, Iterator
from itertools import islice

from builder.annotation.inputs import blocks_of, numbered_lines, opened
from validator.core.errors import InputError
from validator.core.quoting import listing, quote
from validator.core.terms import is_remote
from validator.genes import organisms
from validator.genes.orthologs import Orthologs, Pair, PairSource
from validator.io.keepable import keepable_link
from validator.io.lines import Block
from validator.io.sources import Network

_HUMAN = "9606"
_LEAST_SOURCES = 3
_NCBI_COLUMNS = ["#tax_id", "GeneID", "relationship", "Other_tax_id", "Other_GeneID"]
_NOT_NCBIS_ROW = re.compile(rb"\n(?!\d+\t\d+\t[^\t\n]+\t\d+\t\d+\n|[#\n]|\Z)")
_HCOP_IDS = re.compile(r"((-|[0-9]+)\t[\w.-]+\t){2}")
_UNCHANGED = "Download the file again, and pass it on unchanged."


def read_pairs(
    path_or_url: str, species: str, others: Collection[str], network: Network
) -> Orthologs:
    """Reads a species' orthologs. Of NCBI's, it keeps those in the `others`, or else in human."""
    with opened(path_or_url, network) as source:
        start, blocks = blocks_of(source.file)
        first_line = start.partition("\n")[0]
        header = first_line.split("\t")
        if header == _NCBI_COLUMNS:
            others = sorted({*others} - {species} or {_HUMAN}, key=int)
            name, pairs = "NCBI Gene", set(_ncbi_pairs(blocks, species, others))
            lack = f"with {listing(map(organisms.label, others), 20, 'or')}"
        elif "human_entrez_gene" in header and "ortholog_species" not in header:
            name, pairs = "HGNC's HCOP", set(_hcop_pairs(blocks, header, species))
            lack = f"that {_LEAST_SOURCES} sources support"
        else:
            raise InputError(
                "It is neither HCOP's file of human and one other species, nor NCBI's "
                f"gene_orthologs: it starts with {quote(first_line)}.",
                "Give a file such as human_mouse_hcop_fifteen_column.txt.gz, or "
                "gene_orthologs.gz, as it is published.",
            )
        if not pairs:
            raise InputError(
                f"It has no pair of species {organisms.label(species)} {lack}.",
                "Check --species, and that the file is complete.",
            )
    url = keepable_link(path_or_url) if is_remote(path_or_url) else None
    return Orthologs(PairSource(name=name, url=url), sorted(pairs))


def _ncbi_pairs(blocks: Iterator[Block], species: str, others: list[str]) -> Iterator[Pair]:
    """NCBI lists each gene once, under a gene of an anchor species. Those under one are paired."""
    row = re.compile(rf"\n(\d+)\t(\d+)\tOrtholog\t({'|'.join([species, *others])})\t(\d+)".encode())
    groups: dict[tuple[str, str], list[tuple[str, str]]] = {}
    for block in blocks:
        data = b"\n" + block.data
        if odd := _NOT_NCBIS_ROW.search(data):
            line = block.first_line + data.count(b"\n", 0, odd.start())
            raise InputError(f"Line {line} is not a row of gene_orthologs.", _UNCHANGED)
        for cells in row.findall(data):
            anchor, anchor_gene, taxid, gene = map(bytes.decode, cells)
            groups.setdefault((anchor, anchor_gene), [(anchor, anchor_gene)]).append((taxid, gene))
    for group in groups.values():
        for ours in (gene for taxid, gene in group if taxid == species):
            yield from (Pair(taxid, gene, "", ours, "") for taxid, gene in group if taxid in others)


def _hcop_pairs(blocks: Iterator[Block], header: list[str], species: str) -> Iterator[Pair]:
    """Keeps the pairs that enough sources support, and that are the best of either gene."""
    names = [name.removesuffix("_entrez_gene") for name in header if name.endswith("_entrez_gene")]
    name = next((name for name in names if name != "human"), "mouse")
    # For any other species, it is the gene files that tell whether the file is the right one.
    other = organisms.taxid_of(name) if species == _HUMAN else _HUMAN
    sides = (name, "human") if species == _HUMAN else ("human", name)
    columns = [f"{side}_{kind}_gene" for side in sides for kind in ("entrez", "ensembl")]
    if missing := [column for column in [*columns, "support"] if column not in header]:
        raise InputError(f"It lacks HCOP's column {quote(missing[0])}.", _UNCHANGED)
    positions = [header.index(column) for column in [*columns, "support"]]
    rows: dict[tuple[str, str], set[Pair]] = defaultdict(set)
    support: dict[tuple[str, str], set[str]] = defaultdict(set)
    for number, line in islice((one for block in blocks for one in numbered_lines(block)), 1, None):
        if not line.strip():
            continue
        cells = line.split("\t")
        used = [cells[at].strip(' "') for at in positions] if len(cells) == len(header) else []
        if not _HCOP_IDS.match("\t".join(used)):
            raise InputError(f"Line {number} is not a row of HCOP's file.", _UNCHANGED)
        pair = Pair(other, *("" if cell == "-" else cell for cell in used[:4]))
        genes = pair.other_entrez or pair.other_ensembl, pair.entrez or pair.ensembl
        if all(genes):
            rows[genes].add(pair)
            support[genes].update(filter(None, map(str.strip, used[4].split(","))))
    best: Counter[tuple[int, str]] = Counter()
    for genes, sources in support.items():
        for gene in enumerate(genes):
            best[gene] = max(best[gene], len(sources))
    for genes, sources in support.items():
        if len(sources) >= max(_LEAST_SOURCES, min(best[gene] for gene in enumerate(genes))):
            yield from rows[genes]
