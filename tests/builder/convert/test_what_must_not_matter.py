"""Changes that leave a table's meaning alone change neither its sets nor its warnings, but for a question."""

import io
import random

import pytest

from builder.convert.context import Context
from builder.convert.converted import Converted
from builder.convert.options import Options
from builder.convert.pipeline import convert
from builder.convert.sources.files import sheets_of
from validator.core.errors import InputError
from validator.manifest.feedstock import Feedstock

from support.stock import HUMAN, MANY, Stock, write_genes, write_lines
from support.tables import delimited

GENE_HEADINGS = ["TF", "SET", "Gen", "HUGO", "CD4"]
ODD_CELLS = ["#N/A", "NA", "", "2-Sep", "AC0040.1", "NOPE"]
IRRELEVANT = {
    "histology": lambda rng, n: rng.choice(["ductal", "lobular"]),
    "kME.blue": lambda rng, n: round(rng.uniform(-1, 1), 3),
    "logCPM": lambda rng, n: round(rng.uniform(-2, 9), 3),
    "rank": lambda rng, n: 1000 + n,
    "count": lambda rng, n: rng.randrange(1000, 1040),
    "width": lambda rng, n: rng.randrange(1000, 1040),
    "secreted": lambda rng, n: rng.choice(["TRUE", ""]),
    "chromosome": lambda rng, n: rng.choice(["chr1", "chr2", "chrX"]),
    "strand": lambda rng, n: rng.choice("+-"),
    "full name": lambda rng, n: f"protein number {n}",
    "note": lambda rng, n: "binds TP53" if n == 3 else "",
    "species": lambda rng, n: "Homo sapiens",
    "source": lambda rng, n: "Li 2020",
}
COMMENTS = [["# Markers from our atlas", " 2020"], ["# made with Seurat"], ["##version=2"], ["#see the paper"]]


@pytest.fixture(scope="module")
def outcome(tmp_path_factory):
    stock = Stock(tmp_path_factory.mktemp("unchanged")).save()
    genes = [*HUMAN, ("TF", "7018", ""), ("SET", "6418", ""), ("CD4", "920", "")]
    write_genes(stock.root / "genes", "9606", genes)
    write_lines(stock.root / "genes/9606_synonyms.tsv.gz", ["Gen", "HUGO", *[""] * (len(genes) - 2)])
    feedstock = Feedstock.open(stock.manifest)
    context = Context(lambda _: [feedstock.library.genes("9606")], feedstock.settings.limits, "list")

    def of(rows):
        """The sets and the rules that warn, or None where it stops."""
        try:
            made = convert(sheets_of(io.BytesIO(delimited(rows)), Options(), context), Options(), context)
        except InputError:
            return None
        if not isinstance(made, Converted):
            return None
        return {one.name: set(one.genes) for one in made.sets}, sorted(finding.rule for finding in made.findings)

    return of


def table(rng):
    """Returns a header, rows, and the place of a column of genes."""
    sets = {name: rng.sample(MANY, rng.randint(4, 9)) for name in rng.choice([["T cell", "NK", "Liver"], [0, 1, 2]])}
    first = next(iter(sets.values()))
    pairs = [[name, gene] for name, genes in sets.items() for gene in genes]
    return rng.choice(
        [
            (["cluster", "gene"], pairs, 1),
            (["gene", "cell type", "avg_log2FC"], [[g, n, rng.uniform(-1, 3)] for n, g in pairs], 0),
            (["symbol"], [[gene] for gene in first], 0),
            (["gene", "logFC", "padj"], [[gene, rng.uniform(1, 3), rng.uniform(0, 0.06)] for gene in first], 0),
            (["cell type", "markers"], [[name, ", ".join(genes)] for name, genes in sets.items()], 1),
            (["Up", "Down"], [list(pair) for pair in zip(first, rng.sample(MANY, 9), strict=False)], 1),
            (["gene", "T cell", "NK"], [[gene, n % 2, n % 3 % 2] for n, gene in enumerate(first)], 0),
        ]
    )


def with_a_column(rng, header, rows, _):
    heading, at = rng.choice(list(IRRELEVANT)), rng.randint(0, len(header))
    cells = [heading, *(IRRELEVANT[heading](rng, n) for n in range(len(rows)))]
    return [header, *rows], [[*row[:at], cell, *row[at:]] for row, cell in zip([header, *rows], cells, strict=True)]


def with_another_heading(rng, header, rows, genes_at):
    before = [[*header, "zzz"], *([*row, round(rng.uniform(-1, 1), 3)] for row in rows)]
    heading = rng.choice(["histology_p", "blog", "topology", "GS.weight", "setup", "generation", "p53 level"])
    return before, [[*header, heading], *before[1:]]


def with_a_comment(rng, header, rows, _):
    lines = [header, *rows]
    at = rng.choice([0, rng.randint(0, len(lines))])
    return lines, [*lines[:at], rng.choice(COMMENTS), *lines[at:]]


def in_another_order(rng, header, rows, _):
    top = [header] if header[0] in ("Up", "gene") or rng.random() < 0.5 else []
    if header[0] == "cluster":
        rows = [*rows, ["Alone", "TP53"]]
    return [*top, *rows], [*top, *rng.sample(rows, len(rows))]


def with_an_odd_cell_first(rng, header, rows, genes_at):
    odd = list(rows[-1])
    odd[genes_at] = rng.choice(ODD_CELLS)
    if not any(map(str, odd)):
        odd[genes_at] = "NA"
    top = [header] if header[0] in ("Up", "gene") or rng.random() < 0.5 else []
    return [*top, *rows, odd], [*top, odd, *rows]


def with_a_gene_for_a_heading(rng, header, rows, genes_at):
    if header[0] == "Up" or len(header) == 1:
        header, rows, genes_at = ["symbol"], [[row[0]] for row in rows], 0
    # Above a plain list, CD4 cannot be told from its first gene.
    heading = rng.choice(GENE_HEADINGS[: 4 if len(header) == 1 else None])
    return [header, *rows], [[*header[:genes_at], heading, *header[genes_at + 1 :]], *rows]


@pytest.mark.parametrize(
    "change",
    [
        with_a_column,
        with_another_heading,
        with_a_comment,
        in_another_order,
        with_an_odd_cell_first,
        with_a_gene_for_a_heading,
    ],
)
@pytest.mark.slow
def test_the_sets_and_warnings_stay_or_there_is_a_question(outcome, change):
    compared = 0
    for seed in range(150):
        rng = random.Random(seed)
        before, after = change(rng, *table(rng))
        old, new = outcome(before), outcome(after)
        assert None in (old, new) or new == old, (seed, after)
        compared += None not in (old, new)
    assert compared > 90
