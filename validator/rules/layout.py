"""Rules about how a GMT file is laid out: one set a line, with a name, a description and genes."""

import re
from collections.abc import Iterator

from validator.core.finding import Finding
from validator.core.location import Location
from validator.core.quoting import count, quote
from validator.core.rule import Rule, Topic
from validator.core.tally import Tally
from validator.gmt.rows import SEPARATORS
from validator.gmt.spellings import OTHER_KINDS
from validator.rules.first_columns import NO_DESCRIPTION_COLUMN, check_descriptions
from validator.rules.read_file import ReadFile
from validator.tables.at_a_glance import is_garnett, is_json, is_plainly_gmt, is_surely_gmt, is_yaml
from validator.tables.choices import DESCRIPTIONS, JSON
from validator.tables.delimited import separator_of, split_lines
from validator.tables.sheet import Row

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
_PROBED_LINES, _PROBED_LINES_OF_COLUMNS = 1000, 20
# A set in GeneWeaver's batch format has a label and a name, on lines of their own.
_GENEWEAVER = re.compile(rb"^: [^\t\n]*+\s*^= ", re.MULTILINE)
_HOW_TO_CONVERT = {"wide": "Transpose it", "long": "Put each set on one line"}


def check_layout(file: ReadFile) -> list[Finding]:
    """Finds the faults that make everything else about the file meaningless."""
    gmt = file.gmt
    if table := _other_format(file) or _other_table(file):
        return [table]
    findings = list(_line_findings(file))
    if not findings and len(gmt.sets) >= 3 and gmt.counted_sets >= 0.8 * len(gmt.sets):
        message = (
            "The cell before each set's genes is their number, which would be read as an Entrez ID."
        )
        return [WRONG_LAYOUT.finding(message, f"Delete that column. {LAYOUT}", gmt.location(0))]
    return findings


def _line_findings(file: ReadFile) -> Iterator[Finding]:
    gmt = file.gmt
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
            hint = f"Convert it with: {file.phrasing.conversion(file.path_or_url, 'gmt')}"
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


def _is_refused(file: ReadFile) -> bool:
    """Tells whether some rule refuses the file anyway, so that naming a cause fails no other."""
    sizes = file.gmt.sets.members.sizes
    return (
        any(_line_findings(file))
        or file.matches_too_little
        or (sizes == 0).sum() * 2 > len(sizes)
        or any(finding.breaks(NO_DESCRIPTION_COLUMN) for finding in check_descriptions(file))
    )


def _other_format(file: ReadFile) -> Finding | None:
    """Names the cause for files in which no column of known genes shows the layout."""
    gmt = file.gmt
    if _GENEWEAVER.search(gmt.head):
        what = "it is a batch file of GeneWeaver"
        hint = "Write a table with a set's name and a gene on each line, for feedstock add."
    elif gmt.matched * 2 <= gmt.identifiers and (found := _columns_of_other_identifiers(gmt.head)):
        what = f"its columns hold {found}"
        hint = (
            "Convert them to Entrez IDs, Ensembl gene IDs or symbols, for example with Ensembl "
            "BioMart. Then give that table to feedstock add."
        )
        if "accessions" in found:
            hint = f"Convert it with: {file.phrasing.conversion(file.path_or_url)}"
    else:
        return None
    finding = WRONG_LAYOUT.finding(f"This is not a GMT file: {what}.", hint, Location(line=1))
    return finding if _is_refused(file) else None


def _columns_of_other_identifiers(head: bytes) -> str | None:
    """Names what stands in place of names and descriptions, as in a GMX file of probes."""
    lines = head.decode().split("\n", _PROBED_LINES_OF_COLUMNS)[2:-1]
    pairs = [line.split("\t", 2)[:2] for line in lines if "\t" in line]
    columns = [[cell.strip('" ') for cell in column if cell] for column in zip(*pairs, strict=True)]
    for kind, form in OTHER_KINDS.items() if columns else ():
        found = [[cell for cell in column if re.fullmatch(form, cell)] for column in columns]
        if all(len(some) * 2 > len(column) for some, column in zip(found, columns, strict=True)):
            return f"{kind}, such as {quote(found[0][0])}"
    return None


def _other_table(file: ReadFile) -> Finding | None:
    head = file.gmt.head
    lines = head.decode().split("\n")[:-1][:_PROBED_LINES]
    holds_json = is_json(head)
    if not holds_json and (is_yaml(head) or is_garnett(head)):
        what = "Garnett's markers" if is_garnett(head) else "its sets as YAML"
        hint = f"Convert it with: {file.phrasing.conversion(file.path_or_url)}"
        return WRONG_LAYOUT.finding(
            f"This is not a GMT file: it has {what}.", hint, Location(line=1)
        )
    rows = [] if holds_json else _rows_to_judge(file, lines)
    if not (rows or holds_json):
        return None
    # The usual GMT file is spared the time that these take to load.
    from validator.rules.other_layouts import other_layouts

    layouts, is_numbered = other_layouts(file, rows, _is_refused(file)) if rows else ([JSON], False)
    if not layouts:
        return None
    what = (
        DESCRIPTIONS[layouts[0]] + ", and a first column that only numbers the rows" * is_numbered
    )
    number, first = next((number, line) for number, line in enumerate(lines, 1) if line.strip())
    location = Location.within(first, number, 1)
    how = _HOW_TO_CONVERT.get(layouts[0], "Convert it")
    hint = f"{how} with: {file.phrasing.conversion(file.path_or_url, layouts[0])}"
    if len(set(layouts)) > 1:
        hint = f"It may also be meant another way, which add offers if no layout is given. {hint}"
    if layouts[0] == "list" and b"\t" not in head:
        message = f"The file holds no gene sets: no line has a tab. It has {what}."
        return NO_SETS.finding(message, hint, location)
    return WRONG_LAYOUT.finding(f"This is not a GMT file: it has {what}.", hint, location)


def _rows_to_judge(file: ReadFile, lines: list[str]) -> list[Row]:
    """Returns the first rows, unless a glance shows that they are those of a GMT file."""
    if is_plainly_gmt(lines):
        return []
    rows = split_lines(lines, separator_of(lines))
    data = [row for row in rows if any(row) and not row[0].startswith("#")]
    return [] if b"\t" in file.gmt.head and is_surely_gmt(data, file.index) else data
