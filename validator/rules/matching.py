"""Rules about the contents of one GMT file."""

from collections.abc import Callable, Iterable, Iterator

import numpy as np

from validator.core.errors import Problem
from validator.core.quoting import count, listing, percent, quote
from validator.core.tally import EXAMPLES, Tally
from validator.genes import organisms
from validator.genes.files import Genes
from validator.gmt.fits import ID_NAMES, advice, better_fit
from validator.gmt.reader import ParsedGmt
from validator.io.cells import Texts
from validator.rules.diagnosis import UP_AND_DOWN, diagnose
from validator.rules.layout import LAYOUT, column_problems, layout_problems

REQUIRED_PERCENT = 95
_NO_ACTION = "Nothing needs to change."

# For each kind of tally: its rule, what is counted, the message around {count}, and the hint.
_ANNOUNCEMENTS = {
    "encoding": (
        "encoding-guessed",
        "line",
        "The file is not UTF-8, so {} had to be read as Windows-1252",
        'Save the file as UTF-8, or add "encoding": "windows-1252" to the entry. If the text looks wrong, '
        'try "encoding": "mac_roman".',
    ),
    "title": (
        "title-skipped",
        "title line",
        "Skipped {} above the sets",
        'Delete it, or start it with "#". If it is a set, give it a description after a tab.',
    ),
    "header": (
        "header-skipped",
        "header row",
        "Skipped {}",
        'GMT files have no header. Delete it, or start it with "#".',
    ),
    "commented-set": (
        "set-commented-out",
        "comment line",
        "Skipped {} holding genes",
        "If that is a set, take the # off the start of its name.",
    ),
    "control": (
        "control-character-in-set",
        "cell",
        "Control characters became spaces in {}",
        "Remove them from the names and descriptions.",
    ),
    "dash": ("identifier-tidied", "identifier", "Read typographic dashes as hyphens in {}", _NO_ACTION),
    "weight": ("identifier-tidied", "identifier", "Dropped the weight from {}", _NO_ACTION),
    "version": ("identifier-tidied", "identifier", "Dropped the version from {}", _NO_ACTION),
    "decimal": ("identifier-tidied", "identifier", "Dropped the decimal point from {}", _NO_ACTION),
    "prefix": ("identifier-tidied", "identifier", "Dropped the prefix from {}", _NO_ACTION),
    "second_id": ("identifier-tidied", "identifier", "Dropped an ID of another type from {}", _NO_ACTION),
    "brackets": ("identifier-tidied", "identifier", "Dropped the brackets or quotes of a list from {}", _NO_ACTION),
    "dots": ("dots-for-hyphens", "identifier", "Read dots as hyphens in {}", "Check them, and write the hyphens."),
    "negative_weight": (
        "signed-genes",
        "identifier",
        "Dropped a negative weight from {}",
        "Those genes are now in their sets like any other. If they are down and the rest up, make a set of each.",
    ),
    "sign": ("signed-genes", "gene", "Left out {} with a sign or a direction", UP_AND_DOWN),
    "shorthand": (
        "gene-shorthand",
        "cell",
        "Left out {} that may name several genes in short",
        "Write each gene in full, in a cell of its own. If the number is a weight, delete it.",
    ),
    "case": ("letter-case", "identifier", "Matched {} by ignoring letter case", "Check them, and use that spelling."),
    "synonym": (
        "outdated-symbol",
        "outdated symbol",
        "Matched {} by a synonym",
        "Check that these are the genes that you mean, and use their current symbols.",
    ),
    "split": (
        "cell-split",
        "cell",
        "Split {} into several genes at spaces, commas, semicolons, slashes or bars",
        "Put a tab between genes.",
    ),
    "date": (
        "spreadsheet-date",
        "date",
        "Left out {} that a spreadsheet such as Excel made from gene symbols",
        "Type the symbols again, in cells formatted as text. A date can stand for two genes, so none is guessed.",
    ),
    "missing": (
        "missing-value",
        "cell",
        "Read a missing value as blank in {}",
        "If they only pad short rows, delete them. If an ID conversion left them, those genes are lost.",
    ),
    "ambiguous": (
        "ambiguous-synonym",
        "outdated symbol",
        "Left out {} that several genes have borne",
        "Replace each with the current symbol of the gene that you mean.",
    ),
}
_CAUSES_OF_LOSS = ("encoding", "date", "ambiguous")


def set_problems(
    gmt: ParsedGmt,
    genes: Genes,
    id_type: str,
    has_descriptions: bool | None,
    path_or_url: str,
    other_genes: Callable[[], Iterable[Genes]],
) -> Iterator[Problem]:
    """`other_genes` gives the species to try when the match is poor, this one first."""
    index = genes.index(id_type)
    if broken := layout_problems(gmt, genes, id_type, path_or_url):
        yield from broken
        return
    for problem in column_problems(gmt, index, has_descriptions):
        yield problem
        if problem.rule == "no-description-column" and not gmt.identifiers:
            return

    too_few = gmt.matched * 100 < gmt.identifiers * REQUIRED_PERCENT
    for kind, (rule, noun, message, hint) in _ANNOUNCEMENTS.items():
        if gmt.count(kind) and (not too_few or kind in _CAUSES_OF_LOSS):
            tally = gmt.tallies[kind]
            if kind == "case" and tally.count * 2 > gmt.identifiers:
                fit = better_fit(gmt.sample, genes, id_type, other_genes())
                hint = f"Most identifiers needed this. Is the species really {organisms.label(genes.species)}? "
                hint += advice(fit, genes.species, id_type) if fit else "Trp53 is a mouse gene, TP53 a human one."
            if sum(guess.kind == kind for guess in gmt.guesses.values()) > EXAMPLES:
                hint += " To list every guess, run validate with --format json."
            yield Problem(
                rule, f"{message.format(count(tally.count, noun))}: {tally.examples()}.", hint, tally.location
            )
    yield from _repeated_names(gmt)

    commonest = listing((f"{quote(text, 40)} ({times:,}×)" for text, times in gmt.unmatched.most_common(8)), 8)
    rate = percent(gmt.matched, gmt.identifiers)
    full_list = " For a longer list, run validate with --format json." if len(gmt.unmatched) > 8 else ""
    if too_few:
        hint, field = diagnose(gmt, genes, id_type, other_genes())
        message = (
            f"Only {rate} of the identifiers ({gmt.matched:,} of {gmt.identifiers:,}) are known "
            f"{ID_NAMES[id_type]} of {organisms.label(genes.species)}, and {REQUIRED_PERCENT}% must be. "
            f"The commonest unmatched: {commonest}."
        )
        yield Problem("low-match-rate", message, hint + full_list, field=field)
        return
    if lost := gmt.identifiers - gmt.matched:
        message = (
            f"{rate} matched, and {count(lost, 'unknown identifier')} will be left out. The commonest: {commonest}."
        )
        yield Problem("unmatched-identifiers", message, f"Correct any that matter to you.{full_list}")
    yield from _empty_sets(gmt)


def _repeated_names(gmt: ParsedGmt) -> Iterator[Problem]:
    names: Texts = gmt.sets.names
    encoded = names.dictionary_encode()
    if len(encoded.dictionary) == len(names):
        return
    codes = np.asarray(encoded.indices)
    first_use = np.unique(codes, return_index=True)[1][codes]
    repeats = np.flatnonzero(first_use != np.arange(len(codes)))
    cases = [
        f"{quote(names[at].as_py())} (lines {gmt.lines[first_use[at]]} and {gmt.lines[at]})"
        for at in repeats[:EXAMPLES]
    ]
    yield Problem(
        "repeated-set-name",
        f"Kept {count(len(repeats), 'set')} with a name that was already used: {listing(cases)}.",
        "Rename sets that differ, so that users can tell them apart, and delete true repeats.",
        gmt.location(repeats[0]),
    )


def _empty_sets(gmt: ParsedGmt) -> Iterator[Problem]:
    empty = np.flatnonzero(gmt.sets.members.sizes == 0)
    if not len(empty):
        return
    tally = Tally()
    tally.add(len(empty), ((gmt.location(at), quote(gmt.sets.names[at].as_py())) for at in empty))
    message = f"No known gene in {len(empty):,} of {count(len(gmt.sets), 'set')}: {tally.examples()}."
    if len(empty) * 2 > len(gmt.sets):
        yield Problem("mostly-empty-sets", f"{message} At most half may be empty.", LAYOUT, tally.location)
    else:
        yield Problem("empty-sets", message, "They are kept as empty sets. Add genes, or delete them.", tally.location)
