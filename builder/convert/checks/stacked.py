"""Checks for lists that stand below one another in a column, which would run together."""

import re
from collections.abc import Iterator

import numpy as np

from builder.convert.questions import Problem
from builder.convert.result import Result, result_check
from validator.core.quoting import quote
from validator.core.ragged import Ints
from validator.io.cells import lengths, matching
from validator.tables.headings import is_heading
from validator.tables.profile import Profile
from validator.tables.sheet import EMPTY
from validator.tables.values import is_date, is_down, is_up

_MOST_SUSPECT_ROWS = 200
_LIKE_A_NAME = r" |^>"


@result_check(
    "lists-below-one-another",
    what="A list goes on after a blank row, a comment or a row that seems to head another list",
    remedy="Give each list a column or a sheet of its own. After a comment, `--layout` confirms "
    "that it is one",
)
def _stacked_lists(result: Result) -> Iterator[Problem]:
    table, reading = result.table, result.reading
    has_lists = reading.names and not reading.set_columns
    if not (has_lists and table.columns[reading.gene_columns[0]].filled):
        return
    body = table.body
    after_gaps = np.flatnonzero(np.diff(body.numbers) > 1) + 1
    if len(after_gaps) * 2 > len(body):
        after_gaps = after_gaps[:0]  # The whole file is double-spaced.
    if (row := _heading_row(table, reading.gene_columns, after_gaps)) is not None:
        cell = next(filter(None, body.row(row)))
        yield Problem(
            f"Row {body.numbers[row]} seems to head another table: {quote(cell)}.",
            "Put the lists side by side, or each on a sheet of its own. If they are one table, "
            "delete that row, or leave only a gene in its cell.",
            stops=True,
        )
        return
    hint = "If they are another set, give it a column or a sheet of its own."
    is_after_comment = np.isin(body.numbers[after_gaps] - 1, table.comments.numbers)
    if is_after_comment.any() and not result.is_confirmed:
        where = body.name_rows(after_gaps[is_after_comment])
        message = f"The genes go on at {where}, after a comment."
        yield Problem(message, hint, result.readings.offers(with_layout=True)[:1], stops=True)
    elif len(rows := after_gaps[~is_after_comment]):
        where = body.name_rows(rows)
        yield Problem(f"The genes go on at {where}, after a gap, and stay in the same set.", hint)


def _heading_row(table: Profile, lists: tuple[int, ...], after_gaps: Ints) -> int | None:
    """Returns a row without genes that heads another list.

    It does if it follows a blank row, says "Downregulated", or lacks the statistics that the genes
    have. Where the first list has a name of several words above it, so does another such name.
    """
    body = table.body
    suspects = set(after_gaps.tolist() if table.top.body_at else [])
    suspects.update(_rows_of_words(table, lists[0]))
    if len(lists) == 1:
        suspects.update(_rows_without_statistics(table, lists[0]))
    rows = sorted(suspects - {len(body) - 1})[:_MOST_SUSPECT_ROWS]
    cells = {
        row: body.texts_of(body.codes_at(np.full(len(lists), row), np.array(lists)))
        for row in {*rows, *(row + 1 for row in rows)}
    }
    genes = table.finder.find(cell for found in cells.values() for cell in found)
    for row in rows:
        here = [cell for cell in cells[row] if cell]
        has_no_gene = here and not any(cell in genes or is_date(cell) for cell in here)
        if has_no_gene and any(cell in genes for cell in cells[row + 1]):
            return row
    return None


def _rows_of_words(table: Profile, position: int) -> list[int]:
    codes = table.values(position)
    used = np.unique(codes)
    texts = table.body.texts.take(used)
    words = used[matching(texts, r"^[A-Za-z_ -]+$") & (lengths(texts) < 20)]
    says_a_way = [is_up(word) or is_down(word) for word in table.body.texts_of(words)]
    suspects = words[np.array(says_a_way, np.bool_)]
    above = table.rows_above[-1] if table.rows_above else []
    heading = above[position] if position < len(above) else ""
    if re.search(_LIKE_A_NAME, heading) and not is_heading(heading):
        suspects = np.concatenate([suspects, used[matching(texts, _LIKE_A_NAME)]])
    return list(np.flatnonzero(np.isin(codes, suspects)).tolist())


def _rows_without_statistics(table: Profile, position: int) -> list[int]:
    """Returns the rows in which every column of numbers is empty, unless known genes are so too."""
    numeric = [column.position for column in table.columns if column.is_numeric]
    if not numeric:
        return []
    is_bare = np.logical_and.reduce([table.body.column(at) == EMPTY for at in numeric])
    bare = np.flatnonzero(is_bare)[:_MOST_SUSPECT_ROWS]
    cells = table.body.texts_of(table.body.codes_at(bare, position))
    known = table.finder.find(cells)
    if sum(cell in known for cell in cells) * 2 >= len(bare):
        return []
    # What has a digit is likelier an unknown gene, unless the first list has such a heading too.
    has_two = len(bare) > 1 and bare[0] == 0
    rows = zip(bare.tolist(), cells, strict=True)
    return [row for row, cell in rows if row and (has_two or not re.search(r"\d", cell))]
