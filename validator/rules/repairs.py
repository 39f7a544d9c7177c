"""Announces what the reader repaired, guessed, skipped or left out."""

from collections.abc import Iterator
from typing import NamedTuple

from validator.core.finding import Finding
from validator.core.quoting import count
from validator.core.rule import Rule, Topic
from validator.genes import organisms
from validator.gmt.fits import better_fit
from validator.rules.diagnosis import UP_AND_DOWN, advice
from validator.rules.read_file import ReadFile

ENCODING_GUESSED = Rule(
    "encoding-guessed",
    "warning",
    Topic.READING,
    what="It is not UTF-8, and was read as Windows-1252",
    remedy="Save it as UTF-8, or set `encoding`",
)
TITLE_SKIPPED = Rule(
    "title-skipped",
    "warning",
    Topic.READING,
    what="A line above the sets was taken for a title",
    remedy="Delete it, or start it with `#`",
)
HEADER_SKIPPED = Rule(
    "header-skipped",
    "warning",
    Topic.READING,
    what="A row above the sets was taken for a header",
    remedy="Delete it, or start it with `#`",
)
SET_COMMENTED_OUT = Rule(
    "set-commented-out",
    "note",
    Topic.READING,
    what="A line that starts with `#` holds genes, and was skipped",
    remedy="If it is a set, remove the `#`",
)
CONTROL_CHARACTER_IN_SET = Rule(
    "control-character-in-set",
    "warning",
    Topic.READING,
    what="Control characters in a name or description became spaces",
    remedy="Remove them",
)
IDENTIFIER_TIDIED = Rule(
    "identifier-tidied",
    "note",
    Topic.GENES,
    what="A version, weight, prefix, bracket, decimal point or typographic dash was mended",
    remedy="None",
)
LETTER_CASE = Rule(
    "letter-case",
    "warning",
    Topic.GENES,
    what="Identifiers matched only in another letter case. If most did, the species may be wrong",
    remedy="`Tp53` → `TP53`",
)
DOTS_FOR_HYPHENS = Rule(
    "dots-for-hyphens",
    "warning",
    Topic.GENES,
    what="Symbols matched once their dots were read as hyphens, which R turns into dots",
    remedy="`HLA.DRA` → `HLA-DRA`",
)
SIGNED_GENES = Rule(
    "signed-genes",
    "warning",
    Topic.GENES,
    what="Genes with a sign or a direction were left out, or negative weights were dropped",
    remedy="Make one set of the up genes and one of the down genes",
)
GENE_SHORTHAND = Rule(
    "gene-shorthand",
    "warning",
    Topic.GENES,
    what="A cell seems to name several genes in short, and is left out",
    remedy="`CDK4,6` → `CDK4`, `CDK6`",
)
UNCLEAR_COMMA = Rule(
    "unclear-comma",
    "warning",
    Topic.GENES,
    what="Among Entrez IDs, a comma may separate two genes, thousands or a weight. The cell is "
    "left out",
    remedy="`1,956` → `1956`",
)
CELL_SPLIT = Rule(
    "cell-split",
    "warning",
    Topic.GENES,
    what="A cell held several genes",
    remedy="Put tabs between them",
)
SPREADSHEET_DATE = Rule(
    "spreadsheet-date",
    "warning",
    Topic.GENES,
    what="A spreadsheet turned symbols into dates, which are left out",
    remedy="`2-Sep` → `SEPTIN2`",
)
MISSING_VALUE = Rule(
    "missing-value",
    "warning",
    Topic.GENES,
    what="Cells such as `NA` or `nan` were read as blank",
    remedy="Delete them, or restore the genes",
)
OUTDATED_SYMBOL = Rule(
    "outdated-symbol",
    "warning",
    Topic.GENES,
    what="A symbol matched as the synonym of one gene",
    remedy="`MLF1IP` → `CENPU`",
)
AMBIGUOUS_SYNONYM = Rule(
    "ambiguous-synonym",
    "warning",
    Topic.GENES,
    what="A symbol is a synonym of several genes, and is left out",
    remedy="Choose among the candidates in the finding",
)
REPLACED_ID = Rule(
    "replaced-id",
    "warning",
    Topic.GENES,
    what="An Entrez ID matched as one that NCBI has replaced by another",
    remedy="`99` → `348`",
)

_NO_ACTION = "Nothing needs to change."


class _Announcement(NamedTuple):
    rule: Rule
    noun: str
    """What is counted."""
    message: str
    """With {} where the count goes."""
    hint: str


# By the kind of the reader's tally.
_ANNOUNCEMENTS = {
    "encoding": _Announcement(
        ENCODING_GUESSED,
        "line",
        "The file is not UTF-8, so {} had to be read as Windows-1252",
        "Save the file as UTF-8",
    ),
    "title": _Announcement(
        TITLE_SKIPPED,
        "title line",
        "Skipped {} above the sets",
        'Delete it, or start it with "#". If it is a set, give it a description after a tab.',
    ),
    "header": _Announcement(
        HEADER_SKIPPED,
        "header row",
        "Skipped {}",
        'GMT files have no header. Delete it, or start it with "#".',
    ),
    "commented-set": _Announcement(
        SET_COMMENTED_OUT,
        "comment line",
        "Skipped {} holding genes",
        "If that is a set, take the # off the start of its name.",
    ),
    "control": _Announcement(
        CONTROL_CHARACTER_IN_SET,
        "cell",
        "Control characters became spaces in {}",
        "Remove them from the names and descriptions.",
    ),
    "dash": _Announcement(
        IDENTIFIER_TIDIED, "identifier", "Read typographic dashes as hyphens in {}", _NO_ACTION
    ),
    "weight": _Announcement(
        IDENTIFIER_TIDIED, "identifier", "Dropped the weight from {}", _NO_ACTION
    ),
    "version": _Announcement(
        IDENTIFIER_TIDIED, "identifier", "Dropped the version from {}", _NO_ACTION
    ),
    "decimal": _Announcement(
        IDENTIFIER_TIDIED, "identifier", "Dropped the decimal point from {}", _NO_ACTION
    ),
    "prefix": _Announcement(
        IDENTIFIER_TIDIED, "identifier", "Dropped the prefix from {}", _NO_ACTION
    ),
    "second_id": _Announcement(
        IDENTIFIER_TIDIED, "identifier", "Dropped an ID of another type from {}", _NO_ACTION
    ),
    "brackets": _Announcement(
        IDENTIFIER_TIDIED,
        "identifier",
        "Dropped the brackets or quotes of a list from {}",
        _NO_ACTION,
    ),
    "dots": _Announcement(
        DOTS_FOR_HYPHENS,
        "identifier",
        "Read dots as hyphens in {}",
        "Check them, and write the hyphens.",
    ),
    "negative_weight": _Announcement(
        SIGNED_GENES,
        "identifier",
        "Dropped a negative weight from {}",
        "Those genes are now in their sets like any other. If they are down and the rest up, "
        "make a set of each.",
    ),
    "sign": _Announcement(
        SIGNED_GENES, "gene", "Left out {} with a sign or a direction", UP_AND_DOWN
    ),
    "shorthand": _Announcement(
        GENE_SHORTHAND,
        "cell",
        "Left out {} that may name several genes in short",
        "Write each gene in full, in a cell of its own. If the number is a weight, delete it.",
    ),
    "comma": _Announcement(
        UNCLEAR_COMMA,
        "cell",
        "Left out {} whose comma may separate two genes, thousands or a weight",
        "Write each ID without a comma, in a cell of its own.",
    ),
    "case": _Announcement(
        LETTER_CASE,
        "identifier",
        "Matched {} by ignoring letter case",
        "Check them, and use that spelling.",
    ),
    "synonym": _Announcement(
        OUTDATED_SYMBOL,
        "outdated symbol",
        "Matched {} by a synonym",
        "Check that these are the genes that you mean, and use their current symbols.",
    ),
    "replaced": _Announcement(
        REPLACED_ID,
        "Entrez ID",
        "Matched {} that NCBI has replaced",
        "Check that these are the genes that you mean, and use their current IDs.",
    ),
    "split": _Announcement(
        CELL_SPLIT,
        "cell",
        "Split {} into several genes at spaces, commas, semicolons, slashes or bars",
        "Give each gene a cell of its own.",
    ),
    "date": _Announcement(
        SPREADSHEET_DATE,
        "date",
        "Left out {} that a spreadsheet such as Excel made from gene symbols",
        "Type the symbols again, in cells formatted as text. A date can stand for two genes, so "
        "none is guessed.",
    ),
    "missing": _Announcement(
        MISSING_VALUE,
        "cell",
        "Read a missing value as blank in {}",
        "If they only pad short rows, delete them. If an ID conversion left them, those genes "
        "are lost.",
    ),
    "ambiguous": _Announcement(
        AMBIGUOUS_SYNONYM,
        "outdated symbol",
        "Left out {} that several genes have borne",
        "Replace each with the current symbol of the gene that you mean.",
    ),
}
_CAUSES_OF_LOSS = ("encoding", "date", "ambiguous", "comma")


def check_repairs(file: ReadFile) -> Iterator[Finding]:
    """Yields one finding for each kind of repair.

    If too little matches, only those that can be the cause.
    """
    for kind, announcement in _ANNOUNCEMENTS.items():
        if file.gmt.count(kind) and (kind in _CAUSES_OF_LOSS or not file.matches_too_little):
            tally = file.gmt.tallies[kind]
            message = (
                f"{announcement.message.format(count(tally.count, announcement.noun))}: "
                f"{tally.examples(file.phrasing)}."
            )
            yield announcement.rule.finding(message, _hint(file, kind), tally.location)


def _hint(file: ReadFile, kind: str) -> str:
    gmt, say, hint = file.gmt, file.phrasing, _ANNOUNCEMENTS[kind].hint
    if kind == "encoding":
        windows, mac = say.setting("encoding", "windows-1252"), say.setting("encoding", "mac_roman")
        return f"{hint}, or add {windows} to {say.holder}. If the text looks wrong, try {mac}."
    if kind == "case" and gmt.count(kind) * 2 > gmt.identifiers:
        hint = (
            "Most identifiers needed this. Is the species really "
            f"{organisms.label(file.genes.species)}? "
        )
        fit = better_fit(gmt.sample, file.genes, file.id_type, file.other_genes())
        hint += advice(fit, file) if fit else "Trp53 is a mouse gene, TP53 a human one."
    if sum(guess.kind == kind for guess in gmt.guesses.values()) > say.most_examples:
        hint += f" To list every guess, {say.json_report}."
    return hint
