"""Says why a list may not be what its author takes it for. The page has list_doubts.js."""

import re

from builder.query.asked_genes import AskedGenes, is_date
from validator.core.quoting import count, listing, quote
from validator.gmt.spellings import OTHER_KINDS

ENSEMBL_GENE = re.compile(r"(ENS[A-Z]*G)\d{6}", re.ASCII)
_HUMAN = "9606"
_SPECIES = {
    "ENSG": (_HUMAN, "human"),
    "ENSMUSG": ("10090", "mouse"),
    "ENSRNOG": ("10116", "rat"),
    "ENSDARG": ("7955", "zebrafish"),
}
_GROUP_HEADING = re.compile("(group|cluster|list|celltype|module|contrast|comparison)(id|name)?s?")
_P_HEADINGS = (
    re.compile("fdr|q(val|value)s?|p(val|value)?s?adj(ust|usted)?|adj(usted)?p(val|value)?"),
    re.compile("p(val|value)?s?"),
)
"""Adjusted p-values are judged if there are any."""
_SIGNIFICANT = 0.05


def bare_heading(heading: str) -> str:
    """Returns the letters and digits of a heading, in lower case."""
    return re.sub("[^a-z0-9]", "", heading.lower())


def is_accession(text: str) -> bool:
    """Tells whether the text is an identifier by its very form, be it known or not."""
    return bool(ENSEMBL_GENE.match(text)) or any(
        re.fullmatch(pattern, text, re.ASCII) for pattern in OTHER_KINDS.values()
    )


def doubts_about_rows(header: list[str], columns: list[list[str]]) -> list[str]:
    """Warns of a table that holds more than one list of genes that changed."""
    headed = list(zip(header, columns, strict=False))
    notes = []
    for heading, cells in headed:
        groups = set(cells) - {""}
        if _GROUP_HEADING.fullmatch(bare_heading(heading)) and 1 < len(groups) < len(cells):
            notes.append(
                f"Warning: The list pools {len(groups):,} groups, going by its column "
                f"{quote(heading)}. To test each on its own, give the table to --lists."
            )
            break
    pvalues = [
        (heading, cells)
        for pattern in _P_HEADINGS
        for heading, cells in headed
        if pattern.fullmatch(bare_heading(heading)) and any(_p(cell) <= 1 for cell in cells)
    ]
    for heading, cells in pvalues[:1]:
        if others := sum(_p(cell) > _SIGNIFICANT for cell in cells):
            notes.append(
                f"Warning: In {others:,} of the list's {count(len(cells), 'row')}, "
                f"{quote(heading)} is above {_SIGNIFICANT} or missing, but every row was used. "
                "Give only the significant rows, and all genes that you measured as the background."
            )
    return notes


def doubts_about_genes(asked: AskedGenes, species: str, what: str) -> list[str]:
    """Names the causes of unknown genes, and warns of another species' genes."""
    unknown, notes = list(dict.fromkeys(asked.unknown)), []
    if dates := list(filter(is_date, unknown)):
        notes.append(
            f"Left out {count(len(dates), 'date')} in {what}: {listing(map(quote, dates))}. "
            "A spreadsheet turns symbols such as SEPT2 into dates. Import that column as text."
        )
    for kind, pattern in OTHER_KINDS.items():
        if some := [text for text in unknown if re.fullmatch(pattern, text, re.ASCII)]:
            notes.append(
                f"Some of {what} looks like {kind}, such as {quote(some[0])}. "
                "Convert them to gene symbols, Entrez IDs or Ensembl gene IDs."
            )
    prefixes = {found[1] for found in map(ENSEMBL_GENE.match, unknown) if found}
    for prefix, (taxid, name) in _SPECIES.items():
        if prefix in prefixes and taxid != species:
            notes.append(
                f"Warning: There are {name} IDs ({prefix}…) in {what}, but the sets are of "
                f"species {species}. Search {name} sets (species {taxid})."
            )
    symbols = [text for text in (*asked.labels, *unknown) if re.match("[A-Za-z]", text)]
    capitalised = [text for text in symbols if re.fullmatch("[A-Z][0-9]*[a-z][a-z0-9-]*", text)]
    if species == _HUMAN and 2 * len(capitalised) > len(symbols):
        notes.append(
            f"Warning: Symbols such as {quote(capitalised[0])} in {what} are written like mouse "
            "genes, but the sets are human. They were matched by name, which misses orthologs "
            "with other names. For mouse genes, search mouse sets (species 10090)."
        )
    return notes


def _p(cell: str) -> float:
    """Reads a p-value, also as 0,01 or <0.001. What is none is infinite."""
    text = cell.replace(",", ".").removeprefix("<")
    return float(text) if re.fullmatch(r"\d*\.?\d+([eE][-+]?\d+)?", text) else float("inf")
