"""Checks what a reading leaves out, so that no gene is dropped without a word."""

from collections.abc import Iterator

import numpy as np

from builder.convert.questions import Problem
from builder.convert.result import Result, result_check
from validator.core.quoting import count, listing, quote
from validator.core.ragged import Ints, Mask
from validator.tables.gene_cells import could_be_a_gene
from validator.tables.gene_columns import has_own_length, likely_gene_columns, run_under_one_heading
from validator.tables.headings import is_heading, without_number
from validator.tables.sheet import EMPTY, Sheet
from validator.tables.values import is_number

_JUDGED_ROWS = 1000


def rows_without_genes(result: Result) -> Mask:
    """Tells which rows have nothing in the reading's columns of genes."""
    is_empty = np.ones(len(result.table.body), np.bool_)
    is_empty[result.taken.rows] = is_empty[result.taken.nameless_rows] = False
    return is_empty & ("set_column" in result.reading.layout.takes or result.reading.names == ("",))


@result_check(
    "unclear-header",
    what="The first row may be a header as well as data",
    remedy="Give `--header-row` with its number, or with 0",
)
def _unclear_header(result: Result) -> Iterator[Problem]:
    table, reading, at = result.table, result.reading, result.table.top.unclear_at
    needs_no_header = "set_column" in reading.layout.takes or reading.names == ("",)
    if at is None or not (needs_no_header or at == table.top.body_at):
        return
    cells = ", ".join(quote(cell, 20) for cell in table.sheet.row(at)[:4])
    where, number = table.sheet.name_rows(slice(at, at + 1)), int(table.sheet.numbers[at])
    taken_as = "data" if at == table.top.body_at else "the header"
    asks = needs_no_header and not result.is_confirmed
    hint = f"It was read as {taken_as}. If not, give {result.say.field('header_row')}."
    offers = [({"header_row": number}, "it is the header"), ({"header_row": 0}, "it is data")]
    message = f"It is not clear whether {where} is a header: {cells}."
    yield Problem(message, "" if asks else hint, offers, stops=asks)


@result_check(
    "rows-left-out",
    what="Rows with a gene are in no set: they lack a name, have the gene only in another column, "
    "or stand above the header or in a comment",
    remedy="Fill the rows in, or give `--header-row`",
)
def _rows_left_out(result: Result) -> Iterator[Problem]:
    table, reading, say = result.table, result.reading, result.say
    if len(nameless := result.taken.nameless_rows):
        message = f"Left out {table.body.name_rows(nameless)}: no name of a set."
        yield Problem(message, "If they belong to a set, write its name there.")
    used = {*reading.gene_columns, *reading.set_columns, *result.filled_from}
    is_empty = rows_without_genes(result)
    for at in (c.position for c in likely_gene_columns(table) if is_empty.any()):
        if at not in used and len(rows := np.flatnonzero(is_empty & (table.values(at) != EMPTY))):
            flag = say.setting("fill_from", table.flag_value(at))
            yield Problem(
                f"Left out {table.body.name_rows(rows)}: {table.label(at)} has a gene there, but "
                f"{table.label(reading.gene_columns[0])} has none.",
                f"If it names the same genes, add {flag}.",
            )
            break
    if found := _with_a_gene(result, table.comments, np.arange(len(table.comments))):
        message = f"Left out {table.comments.name_rows(np.array(found))}: a comment, with a gene."
        yield Problem(message, "If it is data, take the # off.")
    above = np.arange(table.top.body_at)
    if found := _with_a_gene(result, table.sheet, above[above != table.top.header_at]):
        message = f"Took no gene from {table.sheet.name_rows(np.array(found))}, above the data."
        yield Problem(message, f"If it is data, correct {say.field('header_row')}.")


def _with_a_gene(result: Result, sheet: Sheet, rows: Ints) -> list[int]:
    """Returns those of the rows that have a gene where the reading takes genes."""
    columns = result.reading.gene_columns[:20]
    cells = {
        at: [row[position].lstrip("# ") for position in columns if position < len(row)]
        for at in rows[:_JUDGED_ROWS].tolist()
        for row in [sheet.row(at)]
    }
    words = (c for found in cells.values() for c in found if not is_number(c))
    exact = result.table.finder.exact(words) - set(result.taken.names)
    genes = {cell for cell in exact if not (cell.isalpha() and is_heading(cell))}
    return [at for at, found in cells.items() if genes.intersection(found)]


@result_check(
    "most-rows-without-genes",
    what="Most rows gave no gene, as when the column is one of notes, or gave them to no set",
    remedy="Choose another column. `--gene-column` or `--set-column` confirms this one",
)
def _most_rows_gave_none(result: Result) -> Iterator[Problem]:
    table, reading, options = result.table, result.reading, result.options
    empty, nameless = int(rows_without_genes(result).sum()), len(result.taken.nameless_rows)
    rows = count(len(table.body), "row")
    offers = [(result.readings.arguments(reading), "leave those rows out")]
    if empty * 2 > len(table.body) and len(table.columns) > 1:
        message = f"{empty:,} of {rows} have no gene in {table.label(reading.gene_columns[0])}."
        hint = f"Check that {result.say.field('gene_column')} names the right column."
        yield Problem(message, hint, offers, stops=not options.gene_column, about="genes")
    if nameless * 2 > len(table.body) and not options.set_column:
        message = f"{nameless:,} of {rows} have no name in {table.label(reading.set_columns[0])}."
        yield Problem(message, "", [*offers, *result.readings.offers()], stops=True, about="sets")


@result_check(
    "set-without-genes",
    what="A name, a column or a sheet has no genes, so no set was made of it",
    remedy="Add its genes, or delete it",
)
def _empty_sets(result: Result) -> Iterator[Problem]:
    taken = result.taken
    has_genes = {taken.names[owner] for owner in np.unique(taken.owners).tolist()}
    if names := sorted(set(taken.names) - has_genes - {""}):
        message = f"Made no set of {listing(map(quote, names))}: no gene."
        yield Problem(message, "If it is a set, add its genes.")


@result_check(
    "column-left-out",
    what="A column that looks like more of the same genes was not read",
    remedy="Move it below the first, or correct its genes",
)
def _columns_left_out(result: Result) -> Iterator[Problem]:
    table, reading = result.table, result.reading
    used = {*reading.gene_columns, *reading.set_columns, reading.description_column}
    spare = [column for column in table.columns if column.position not in used]
    first = table.columns[reading.gene_columns[0]]
    if reading.layout.name != "wide":
        stem, covered = without_number(first.heading), run_under_one_heading(table, first)
        again = [
            str(column.position + 1)
            for column in spare
            if first.heading and column.filled and column.id_type in (None, first.id_type)
            if without_number(column.heading) == stem or column.position in covered
        ]
        if again:
            yield Problem(
                f"Took none of the genes in column {listing(again)}.",
                "If the table goes on there, move that part below the first. If they are negative "
                "markers, they are rightly left out.",
            )
    elif not result.options.gene_column:
        spare = [column for column in spare if column.position and not column.repeats]
        if unknown := [c.position for c in spare if c.share(could_be_a_gene) > 0.5]:
            message = f"Made no set of {listing(map(table.label, unknown))}: no known gene."
            yield Problem(message, "If it is a set, correct its genes.")
        if ids := [c.position for c in spare if c.id_type == "entrez" and has_own_length(table, c)]:
            message = f"Made no set of {listing(map(table.label, ids))}: only numbers."
            yield Problem(message, "If they are Entrez IDs, add them as a collection of their own.")


@result_check(
    "uneven-header",
    what="The header of a text file has more or fewer cells than its rows, so they may be shifted",
    remedy="Put quotes around a cell that holds the separator",
)
def _uneven_header(result: Result) -> Iterator[Problem]:
    table, body = result.table, result.table.body
    if body.unit != "line" or not table.header or result.reading.layout.name == "gmt":
        return
    hint = "Put quotes around a cell that holds the separator, such as a comma."
    headings = max((at + 1 for at, heading in enumerate(table.header) if heading), default=0)
    beyond = [column.position for column in table.columns[len(table.header) :] if column.filled]
    beyond = sorted(set(beyond) - set(result.reading.gene_columns))
    if beyond:
        number = body.numbers[np.argmax(table.values(beyond[0]) != EMPTY)]
        message = f"Line {number} has more cells than the header, so they may be shifted."
        yield Problem(message, f"{hint} Or give the column a heading.", stops=True)
    elif headings > body.width:
        message = (
            f"The header has {headings:,} cells, but no line below it has more than "
            f"{body.width:,}. So the headings may stand over the wrong columns."
        )
        offers = [(result.readings.arguments(result.reading), "the headings are in their places")]
        yield Problem(message, hint, offers, stops=not result.options.gene_column)
