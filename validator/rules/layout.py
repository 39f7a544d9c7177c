"""Rules about how a GMT file is laid out: one set a line, with a name, a description and genes."""

import shlex
from collections.abc import Iterator

import numpy as np
import pyarrow.compute as pc

from validator.core.errors import Location, Problem
from validator.core.quoting import count, percent, quote, shortened
from validator.core.ragged import Ints, Mask
from validator.core.tally import Tally
from validator.genes.files import Genes
from validator.genes.index import UNKNOWN, GeneIndex
from validator.gmt.identifiers import resolve
from validator.gmt.reader import ParsedGmt
from validator.gmt.rows import SEPARATORS
from validator.gmt.shape import DESCRIPTIONS, Layout, has_row_numbers, is_json, is_plainly_gmt, tell_layout
from validator.gmt.spellings import EVERY_REPAIR, MISSING_VALUE, Mark
from validator.gmt.table import Table, is_blank_or_comment, separator_of, split_lines
from validator.io.cells import Texts, lengths, mask, matching

LAYOUT = "Each line must be a name, a tab, a description, and then genes with tabs between them."
_PROBED_SETS = 500
_PROBED_LINES = 1000
_HOW_TO_CONVERT = {Layout.WIDE: "Transpose it", Layout.LONG: "Put each set on one line"}


def layout_problems(gmt: ParsedGmt, genes: Genes, id_type: str, path_or_url: str) -> list[Problem]:
    """Faults that make everything else about the file meaningless. `path_or_url` is how a command would name it."""
    if table := _other_table(gmt, genes, id_type, path_or_url):
        return [table]
    problems = list(_line_problems(gmt))
    if not problems and len(gmt.sets) >= 3 and gmt.counted_sets >= 0.8 * len(gmt.sets):
        message = "The cell before each set's genes is their number, which would be read as an Entrez ID."
        return [Problem("wrong-layout", message, f"Delete that column. {LAYOUT}", gmt.location(0))]
    return problems


def add_command(path_or_url: str, layout: Layout) -> str:
    """The command that converts a file."""
    return f"feedstock add {shlex.quote(shortened(path_or_url, 400))} --layout {layout}"


def _line_problems(gmt: ParsedGmt) -> Iterator[Problem]:
    tallies = gmt.tallies
    first = tallies["unsplit"].location if gmt.count("unsplit") else tallies["title"].location
    if gmt.count("unsplit") or (gmt.count("title") and not gmt.tabbed_sets):
        text = first.excerpt or ""
        # Descriptions have spaces of their own, so they are named only if nothing else can be the separator.
        name = max(SEPARATORS, key=lambda n: min(text.count(" "), 1.5) if n == "spaces" else text.count(SEPARATORS[n]))
        if SEPARATORS[name] not in text:
            yield Problem("no-sets", "The file holds no gene sets: no line has a tab.", LAYOUT, first)
            return
        where = "The file" if not gmt.tabbed_sets else f"{tallies['unsplit'].examples()}: this"
        hint = f'{LAYOUT} In a spreadsheet, save as "Text (tab delimited)".'
        yield Problem("wrong-separator", f"{where} has {name} where tabs must be.", hint, first)
    elif not len(gmt.sets):
        yield Problem("no-sets", "The file is empty: it holds no gene sets.", LAYOUT)
    if gmt.count("broken-cell"):
        yield Problem(
            "broken-cell",
            f"A quoted name or description holds a tab or a line break: {tallies['broken-cell'].examples()}.",
            "Remove the tab or line break from that cell, so that the set is on one line.",
            tallies["broken-cell"].location,
        )
    elif gmt.count("nameless"):
        nameless = Tally(gmt.count("nameless"), [(location, "") for location, _ in tallies["nameless"].cases])
        message = f"The first column is empty on {count(nameless.count, 'line')}: {nameless.examples()}."
        yield Problem(
            "missing-set-name", message, "Name the set, or delete the tab before its name.", nameless.location
        )


def _other_table(gmt: ParsedGmt, genes: Genes, id_type: str, path_or_url: str) -> Problem | None:
    lines = gmt.head.decode().split("\n")[:-1][:_PROBED_LINES]
    if is_json(gmt.head):
        layout, what = Layout.JSON, DESCRIPTIONS[Layout.JSON]
    elif is_plainly_gmt(lines):
        return None
    else:
        rows = [row for row in split_lines(lines, separator_of(lines)) if not is_blank_or_comment(row)]
        told, table = tell_layout(rows, [genes.index(kind) for kind in dict.fromkeys([id_type, *genes.columns])])
        if told is None or _reads_rightly(told, table, gmt):
            return None
        layout, what = told, DESCRIPTIONS[told]
        if table.columns[0].could_number_rows and not table.columns[0].has_genes:
            what += ", and a first column that only numbers the rows"

    number, first = next((number, line) for number, line in enumerate(lines, 1) if line.strip())
    hint = f"{_HOW_TO_CONVERT.get(layout, 'Convert it')} with: {add_command(path_or_url, layout)}"
    if layout is Layout.LIST and b"\t" not in gmt.head:
        message = f"The file holds no gene sets: no line has a tab. It has {what}."
        return Problem("no-sets", message, hint, Location.within(first, number, 1))
    return Problem("wrong-layout", f"This is not a GMT file: it has {what}.", hint, Location.within(first, number, 1))


def _reads_rightly(layout: Layout, table: Table, gmt: ParsedGmt) -> bool:
    if layout is Layout.GMT:
        return not has_row_numbers(table)
    # A name and a cell of genes is a GMT line without a description, if the entry says so.
    return layout is Layout.ROWS and len(table.columns) == 2 and not gmt.described and not table.header


def _filled(texts: Texts) -> Mask:
    return (lengths(texts) > 0) & ~matching(texts, MISSING_VALUE)


def _are_genes(texts: Texts, index: GeneIndex, repairs: Mark = EVERY_REPAIR) -> Mask:
    found = resolve(texts.cast("string"), index, repairs)
    return np.isin(np.arange(len(texts)), found.cells[found.known])


def column_problems(gmt: ParsedGmt, index: GeneIndex, has_descriptions: bool | None) -> Iterator[Problem]:
    """Doubts about the first two columns."""
    if has_descriptions is None and (problem := _description_problem(gmt, index)):
        yield problem
    sets = len(gmt.sets)
    if sets >= 3 and gmt.identifiers - gmt.matched >= sets:
        names = gmt.sets.names[:_PROBED_SETS].to_pylist()
        if any(names == [str(start + n) for n in range(len(names))] for start in (0, 1)):
            message = "The sets are named by row numbers, and each has an unknown identifier, maybe its description."
            hint = "If column 1 only numbers the rows, delete it: row.names=FALSE in R, index=False in pandas."
            yield Problem("numbered-rows", message, hint, gmt.location(0))


def _description_problem(gmt: ParsedGmt, index: GeneIndex) -> Problem | None:
    names, second = gmt.sets.names, gmt.sets.descriptions
    genes = index.names.find(second.cast("string")) != UNKNOWN
    # Repairs cost more, so a sample gets them. Only those that this file's genes needed are tried: "set" and
    # "Kit" are ordinary words.
    needed = Mark(sum(mark for mark in Mark if gmt.count(mark.kind)))
    probes = _scattered(len(names))
    repaired = _are_genes(second.take(probes), index, needed if gmt.identifiers else EVERY_REPAIR)
    candidates = mask(pc.not_equal(names, second)) & _filled(second)
    genes &= candidates
    repaired &= candidates[probes]
    judged = np.count_nonzero((lengths(second.take(probes)) > 0) | (gmt.sets.members.sizes[probes] > 0))
    if repaired.any() and repaired.sum() * 2 >= judged:
        first = probes[repaired.argmax()]
        hint = (
            'If the genes start in column 2, add "has_descriptions": false to the entry. If column 2 is a '
            'description, add "has_descriptions": true.'
        )
        if _are_genes(names.take(probes), index).mean() >= 0.8:
            hint = f"Column 1 holds genes too. If each column is a set, use feedstock add --layout wide. {hint}"
        return Problem(
            "no-description-column" if repaired.sum() >= 0.8 * judged else "genes-as-descriptions",
            f"Column 2 should describe the set, but in {percent(int(repaired.sum()), int(judged))} of sets it is a "
            f"known gene, such as {quote(second[first].as_py())}. A wrong guess would add or lose a gene in each.",
            hint,
            gmt.location(first),
        )
    if not genes.any():
        return None
    tally, rows = Tally(), np.flatnonzero(genes)
    tally.add(len(rows), ((gmt.location(row), quote(second[row].as_py())) for row in rows))
    return Problem(
        "genes-as-descriptions",
        f"A known gene in column 2 was read as the description of {count(tally.count, 'set')}: {tally.examples()}.",
        "If it belongs to the set, put a description or a second tab before it. If it is a description, add "
        '"has_descriptions": true to the entry.',
        tally.location,
    )


def _scattered(size: int) -> Ints:
    """Positions all over the file. Evenly spaced ones could meet only every second line."""
    if size <= _PROBED_SETS:
        return np.arange(size)
    golden_ratio = (5**0.5 - 1) / 2
    return np.unique((np.arange(_PROBED_SETS) * golden_ratio % 1 * size).astype(np.int64))
