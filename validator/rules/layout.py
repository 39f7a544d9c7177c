"""Rules about how a GMT file is laid out: one set a line, with a name, a description and genes."""

import shlex
from collections.abc import Iterator

from validator.core.finding import Finding
from validator.core.location import Location
from validator.core.quoting import count, shortened
from validator.core.rule import Rule, Topic
from validator.core.tally import Tally
from validator.genes.files import Genes
from validator.gmt.reader import ParsedGmt
from validator.gmt.rows import SEPARATORS
from validator.gmt.shape import (
    DESCRIPTIONS,
    Layout,
    has_row_numbers,
    is_json,
    is_plainly_gmt,
    is_run_of_genes,
    is_surely_gmt,
    tell_layout,
)
from validator.gmt.table import Table, is_blank_or_comment, separator_of, split_lines
from validator.rules.read_file import ReadFile

NO_SETS = Rule(
    "no-sets",
    "error",
    Topic.READING,
    what="It holds no gene set",
    remedy="Check that it is the right file",
)
WRONG_SEPARATOR = Rule(
    "wrong-separator",
    "error",
    Topic.READING,
    what="It has commas, semicolons or spaces in place of tabs",
    remedy='Save it as "Text (tab delimited)"',
)
WRONG_LAYOUT = Rule(
    "wrong-layout",
    "error",
    Topic.READING,
    what="The file is a table of another layout or JSON, or a column of set sizes would be read "
    "as Entrez IDs",
    remedy="Convert it with the `feedstock add` command in the hint",
)
MISSING_SET_NAME = Rule(
    "missing-set-name",
    "error",
    Topic.READING,
    what="A line has genes, but its first column is empty",
    remedy="Name the set",
)
BROKEN_CELL = Rule(
    "broken-cell",
    "error",
    Topic.READING,
    what="A quoted name or description holds a tab or a line break",
    remedy="Remove that from the cell",
)

LAYOUT = "Each line must be a name, a tab, a description, and then genes with tabs between them."
_PROBED_LINES = 1000
_HOW_TO_CONVERT = {Layout.WIDE: "Transpose it", Layout.LONG: "Put each set on one line"}


def check_layout(file: ReadFile) -> list[Finding]:
    """Finds the faults that make everything else about the file meaningless."""
    gmt = file.gmt
    if table := _other_table(gmt, file.genes, file.id_type, file.path_or_url):
        return [table]
    findings = list(_line_findings(gmt, file.path_or_url))
    if not findings and len(gmt.sets) >= 3 and gmt.counted_sets >= 0.8 * len(gmt.sets):
        message = (
            "The cell before each set's genes is their number, which would be read as an Entrez ID."
        )
        return [WRONG_LAYOUT.finding(message, f"Delete that column. {LAYOUT}", gmt.location(0))]
    return findings


def add_command(path_or_url: str, layout: Layout | None = None) -> str:
    """Returns the command that converts a file."""
    command = f"feedstock add {shlex.quote(shortened(path_or_url, 400))}"
    return f"{command} --layout {layout}" if layout else command


def _line_findings(gmt: ParsedGmt, path_or_url: str) -> Iterator[Finding]:
    tallies = gmt.tallies
    first = tallies["unsplit"].location if gmt.count("unsplit") else tallies["title"].location
    if gmt.count("unsplit") or (gmt.count("title") and not gmt.tabbed_sets):
        text = first.excerpt or ""
        # Descriptions have spaces of their own, so they are named only if nothing else can be the
        # separator.
        name = max(
            SEPARATORS,
            key=lambda n: min(text.count(" "), 1.5) if n == "spaces" else text.count(SEPARATORS[n]),
        )
        if SEPARATORS[name] not in text:
            yield NO_SETS.finding("The file holds no gene sets: no line has a tab.", LAYOUT, first)
            return
        where = "The file" if not gmt.tabbed_sets else f"{tallies['unsplit'].examples()}: this"
        hint = f'{LAYOUT} In a spreadsheet, save as "Text (tab delimited)".'
        if not gmt.tabbed_sets and name != "spaces":
            hint = f"Convert it with: {add_command(path_or_url, Layout.GMT)}"
        yield WRONG_SEPARATOR.finding(f"{where} has {name} where tabs must be.", hint, first)
    elif not len(gmt.sets):
        yield NO_SETS.finding("The file is empty: it holds no gene sets.", LAYOUT)
    if gmt.count("broken"):
        yield BROKEN_CELL.finding(
            "A quoted name or description holds a tab or a line break: "
            f"{tallies['broken'].examples()}.",
            "Remove the tab or line break from that cell, so that the set is on one line.",
            tallies["broken"].location,
        )
    elif gmt.count("nameless"):
        nameless = Tally(
            gmt.count("nameless"), [(location, "") for location, _ in tallies["nameless"].cases]
        )
        message = (
            f"The first column is empty on {count(nameless.count, 'line')}: {nameless.examples()}."
        )
        yield MISSING_SET_NAME.finding(
            message, "Name the set, or delete the tab before its name.", nameless.location
        )


def _other_table(gmt: ParsedGmt, genes: Genes, id_type: str, path_or_url: str) -> Finding | None:
    lines = gmt.head.decode().split("\n")[:-1][:_PROBED_LINES]
    if is_json(gmt.head):
        layout, what = Layout.JSON, DESCRIPTIONS[Layout.JSON]
    elif is_plainly_gmt(lines):
        return None
    else:
        rows = [
            row for row in split_lines(lines, separator_of(lines)) if not is_blank_or_comment(row)
        ]
        if b"\t" in gmt.head and is_surely_gmt(rows, genes.index(id_type)):
            return None
        told, table = tell_layout(
            rows, [genes.index(kind) for kind in dict.fromkeys([id_type, *genes.columns])]
        )
        if b"\t" not in gmt.head and is_run_of_genes(table):
            told = Layout.LIST
        if told is None or _reads_rightly(told, table, gmt):
            return None
        layout, what = told, DESCRIPTIONS[told]
        if table.columns[0].could_number_rows and not table.columns[0].has_genes:
            what += ", and a first column that only numbers the rows"

    number, first = next((number, line) for number, line in enumerate(lines, 1) if line.strip())
    hint = f"{_HOW_TO_CONVERT.get(layout, 'Convert it')} with: {add_command(path_or_url, layout)}"
    if layout is Layout.LIST and b"\t" not in gmt.head:
        message = f"The file holds no gene sets: no line has a tab. It has {what}."
        return NO_SETS.finding(message, hint, Location.within(first, number, 1))
    return WRONG_LAYOUT.finding(
        f"This is not a GMT file: it has {what}.", hint, Location.within(first, number, 1)
    )


def _reads_rightly(layout: Layout, table: Table, gmt: ParsedGmt) -> bool:
    if layout is Layout.GMT:
        return not has_row_numbers(table)
    # A name and a cell of genes is a GMT line without a description, if the entry says so.
    return (
        layout is Layout.ROWS and len(table.columns) == 2 and not gmt.described and not table.header
    )
