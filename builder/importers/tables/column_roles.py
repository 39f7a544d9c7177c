"""Decides which columns hold a table's genes, the names of its sets and their descriptions.

Where several columns would give different sets, it raises ChoiceNeeded.
"""

import re
from collections.abc import Sequence

import numpy as np
import pyarrow as pa

from builder.importers.tables.body import Body
from builder.importers.tables.choices import ChoiceNeeded, Choices, Option, examples
from builder.importers.tables.outline import set_names
from validator.core.errors import InputError
from validator.genes.files import Genes
from validator.genes.index import UNKNOWN
from validator.gmt.columns import Content, TableColumn, is_counting, is_number
from validator.gmt.shape import DESCRIPTIONS, Layout, gene_columns, of_the_main_type

STATISTIC = re.compile(
    r"(?i)(.*[\W_])?(p|q|(?-i:t|z|n)|se|fc|lfc|fdr|auc|pct|padj|rank|size|count|stat|power|diff|mean"
    r"|score|weight|ratio|length|start|end)s?([\W_\d].*)?"
    r"|.*([pq][\W_]?val|log|fold|expr|mean|score|statistic).*"
)
GENE_HEADING = re.compile(
    r"(?i)((hgnc|mgi|ncbi|human|mouse)[\W_]?)?(gene|symbol|entrez|ensembl|id)s?"
    r"([\W_]?(gene|id|symbol|name)s?)*"
)
_ABOUT_A_GENE = re.compile(
    r"(?i).*(biotype|gene[\W_]?type|type_of_gene|chrom|strand|signif|species|organism).*|chr"
)
_ABOUT_A_SET = re.compile(r"(?i).*(cluster|set|term|type|group|module|pathway|signature).*")
_DESCRIPTION = re.compile(r"(?i)((set|term|gs)[\W_]?)?(desc|description|definition)")
_MOST_CLUSTERS_WITH_FRACTIONS = 200


def layout_options(*layouts: Layout) -> list[Option]:
    """Returns these layouts as answers."""
    return [Option("layout", layout, DESCRIPTIONS[layout]) for layout in layouts]


def column_options(body: Body, field: str, positions: Sequence[int]) -> list[Option]:
    """Returns these columns as answers."""
    return [Option(field, body.flag_value(at), examples(body.cells(at))) for at in positions]


def gene_column(
    body: Body, choices: Choices, taken: Sequence[int], species: Sequence[Genes]
) -> int:
    """Returns the column of genes. Those in `taken` have another role."""
    if choices.gene_column:
        return body.position_of(choices.gene_column)
    candidates = [column for column in _gene_columns(body) if column.position not in taken]
    if not candidates:
        raise _no_gene_column()
    if len(candidates) > 1 and not any(_agree(body, candidates, genes) for genes in species):
        options = column_options(body, "gene_column", [column.position for column in candidates])
        raise ChoiceNeeded(
            "Several columns hold genes, and they may give different sets.",
            options + _wide_option(body, choices),
        )
    return candidates[0].position


def _no_gene_column() -> InputError:
    return InputError(
        "No column holds genes that this feedstock knows.",
        "Name the column with --gene-column, and the check will say why they do not match.",
    )


def _gene_columns(body: Body) -> list[TableColumn]:
    """Leaves out the counts, which pass for Entrez IDs, as far as the headings tell them."""
    columns = gene_columns(body.table)
    has_a_named_one = any(GENE_HEADING.fullmatch(column.heading) for column in columns)

    def is_count(column: TableColumn) -> bool:
        if column.id_type != "entrez" or re.search("(?i)entrez|id$", column.heading):
            return False
        if STATISTIC.fullmatch(column.heading):
            return True
        return has_a_named_one and bool(column.heading) and "gene" not in column.heading.lower()

    return [column for column in columns if not is_count(column)]


def _wide_option(body: Body, choices: Choices) -> list[Option]:
    """Offers a set for each column, if several could be one and no layout has been chosen."""
    lists = [c for c in of_the_main_type(_gene_columns(body)) if c.content is Content.GENES]
    is_open = not (choices.layout or choices.set_column)
    return layout_options(Layout.WIDE) if is_open and len(lists) > 1 and body.table.header else []


def _agree(body: Body, columns: list[TableColumn], genes: Genes) -> bool:
    """Tells whether the columns name the same gene in every row, by several types of ID."""
    codes = []
    for column in columns:
        if column.id_type is None or column.id_type not in genes.columns:
            return False
        cells = pa.array(body.cells(column.position), pa.string())
        codes.append(genes.index(column.id_type).names.find(cells))
    return bool((codes[0] != UNKNOWN).all() and all(np.array_equal(codes[0], c) for c in codes))


def set_column_of_long(body: Body, choices: Choices) -> int:
    """Returns the column that groups the lines of a table with a line for each gene."""
    genes = [column.position for column in _gene_columns(body)]
    if choices.gene_column:
        genes = [body.position_of(choices.gene_column)]
    if not genes:
        raise _no_gene_column()
    members = body.cells(genes[-1])
    groupings, constants, singles = [], [], []
    for column in _possible_names(body, choices):
        if [column.position] == genes:
            continue
        names = set_names(body, column.position)
        distinct = set(names) - {""}
        if not distinct or (column.is_numeric and not _could_be_clusters(distinct, len(names))):
            continue
        if len(distinct) == 1:
            constants.append(column.position)
        elif _groups_genes(names, members, column.has_genes):
            groupings.append(column.position)
        elif not column.has_genes:
            singles.append(column.position)
    words = [at for at in constants if not body.table.columns[at].is_numeric]
    candidates = groupings or [*(words or constants), *singles]
    candidates = _without_descriptions(body, candidates)
    if len(candidates) == 1 and (
        choices.layout or _plainly_names_sets(body, candidates[0], singles)
    ):
        return candidates[0]
    options = column_options(body, "set_column", candidates)
    options += _wide_option(body, choices)
    if not groupings or not any(_plainly_names_sets(body, at, singles) for at in candidates):
        options += layout_options(Layout.LIST)
    if any(column.content is Content.FLAGS for column in body.table.columns):
        options += layout_options(Layout.MATRIX)
    message = "It is not clear which column names the sets."
    if len(set(map(body.heading, groupings))) > 1:
        message += " For names made of two columns, give --set-column twice."
    raise ChoiceNeeded(message, options)


def set_column_of_rows(body: Body, choices: Choices) -> int:
    """Returns the column that names the lines of a table with a line for each set."""
    columns = [
        column
        for column in _possible_names(body, choices)
        if column.content not in (Content.JOINED_GENES, Content.NUMBERS)
    ]
    if choices.gene_column:
        genes = body.position_of(choices.gene_column)
        columns = [column for column in columns if column.position != genes]
    positions = _without_descriptions(body, [column.position for column in columns])
    varied = [at for at in positions if len(set(body.cells(at))) > 1]
    candidates = varied or positions
    if len(candidates) == 1:
        return candidates[0]
    options = column_options(body, "set_column", candidates) or layout_options(Layout.LIST)
    raise ChoiceNeeded("It is not clear which column names the sets.", options)


def description_column(
    body: Body, choices: Choices, names: Sequence[str], taken: Sequence[int]
) -> int | None:
    """Returns the chosen column, or one that is headed so and has one text for each set."""
    if choices.description_column:
        return body.position_of(choices.description_column)
    for position in range(body.width):
        if position not in taken and _DESCRIPTION.fullmatch(body.heading(position)):
            pairs = set(zip(names, body.cells(position), strict=True))
            if len(pairs) == len(set(names)):
                return position
    return None


def _possible_names(body: Body, choices: Choices) -> list[TableColumn]:
    """Leaves out statistics, row numbers and the chosen description."""
    table, columns = body.table, []
    described = choices.description_column and body.position_of(choices.description_column)
    for column in table.columns:
        is_statistic = column.is_numeric or column.id_type == "entrez"
        if is_statistic and STATISTIC.fullmatch(column.heading):
            continue
        if column.cells and (not choices.description_column or column.position != described):
            columns.append(column)
    others = [column for column in columns[1:] if not column.has_genes]
    if columns and columns[0].position == 0 and table.has_row_names and others:
        return columns[1:] if not columns[0].repeats else columns
    return columns


def _could_be_clusters(distinct: set[str], rows: int) -> bool:
    if any(is_number(name) and not name.removesuffix(".0").isdigit() for name in distinct):
        return len(distinct) <= min(_MOST_CLUSTERS_WITH_FRACTIONS, rows / 2)
    return len(distinct) < rows


def _groups_genes(names: list[str], genes: list[str], are_genes: bool) -> bool:
    """Tells whether names cover several genes each, as a gene's own full name or ID does not."""
    if are_genes and names == genes:
        return len(set(names)) * 2 <= len(names)
    few_pairs = len(set(names)) * (1.5 if are_genes else 1.05)
    # There are at least as many pairs as genes, which are far quicker to count.
    return len(set(genes)) > few_pairs or len(set(zip(names, genes, strict=True))) > few_pairs


def _without_descriptions(body: Body, positions: list[int]) -> list[int]:
    return [at for at in positions if not _DESCRIPTION.fullmatch(body.heading(at))] or positions


def _plainly_names_sets(body: Body, position: int, singles: list[int]) -> bool:
    """Tells whether the only candidate can be taken without asking."""
    column = body.table.columns[position]
    if position in singles or _ABOUT_A_GENE.fullmatch(column.heading):
        return False
    if column.content is Content.FLAGS and set(body.cells(position)) <= set(column.cells) | {""}:
        return bool(_ABOUT_A_SET.fullmatch(column.heading))
    if column.is_numeric or column.id_type == "entrez":
        # Clusters are numbered from 0 or 1. Other numbers may be measured, and alike by chance.
        names = filter(None, set_names(body, position))
        return bool(_ABOUT_A_SET.fullmatch(column.heading)) or is_counting(names)
    return True
