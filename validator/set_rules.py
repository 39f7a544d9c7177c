"""Rules about the contents of one GMT file."""

from collections.abc import Callable, Iterable, Iterator
from typing import Any

import numpy as np
import pyarrow.compute as pc

from validator import organisms
from validator.diagnosis import ID_NAMES, advice, better_fit, diagnose
from validator.errors import Problem, Spot
from validator.genes.files import Genes
from validator.genes.index import GeneIndex
from validator.quoting import count, listing, percent, quote
from validator.reading.cells import Texts, mask, matching
from validator.reading.gmt import Reading, spread
from validator.reading.identifiers import EVERY_REPAIR, Mark, resolve
from validator.reading.rows import SEPARATORS
from validator.reading.tally import EXAMPLES, Tally

REQUIRED_PERCENT = 95
_LAYOUT = "Each line must be a name, a tab, a description, and then genes with tabs between them."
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
        "Split {} into several genes at spaces, commas or semicolons",
        "Put a tab between genes.",
    ),
    "date": (
        "spreadsheet-date",
        "date",
        "Left out {} that a spreadsheet such as Excel made from gene symbols",
        "Type the symbols again, in cells formatted as text. A date can stand for two genes, so none is guessed.",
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
    reading: Reading,
    genes: Genes,
    id_type: str,
    has_descriptions: bool | None,
    other_genes: Callable[[], Iterable[Genes]],
) -> Iterator[Problem]:
    """`other_genes` gives the species to try when the match is poor, this one first."""
    if broken := list(_layout_problems(reading)):
        yield from broken
        return
    if has_descriptions is None and (problem := _description_problem(reading, genes.index(id_type))):
        yield problem
        if not reading.identifiers:
            return

    too_few = reading.matched * 100 < reading.identifiers * REQUIRED_PERCENT
    for kind, (rule, noun, message, hint) in _ANNOUNCEMENTS.items():
        if reading.count(kind) and (not too_few or kind in _CAUSES_OF_LOSS):
            tally = reading.tallies[kind]
            if kind == "case" and tally.count * 2 > reading.identifiers:
                fit = better_fit(reading, genes.species, id_type, other_genes())
                hint = f"Most identifiers needed this. Is the species really {organisms.label(genes.species)}? "
                hint += advice(fit, genes.species, id_type) if fit else "Trp53 is a mouse gene, TP53 a human one."
            yield Problem(rule, f"{message.format(count(tally.count, noun))}: {tally.examples()}.", hint, tally.spot)
    yield from _repeated_names(reading)

    commonest = listing((f"{quote(text, 40)} ({times:,}×)" for text, times in reading.unmatched.most_common(8)), 8)
    rate = percent(reading.matched, reading.identifiers)
    if too_few:
        hint, field = diagnose(reading, genes, id_type, other_genes())
        message = (
            f"Only {rate} of the identifiers ({reading.matched:,} of {reading.identifiers:,}) are known "
            f"{ID_NAMES[id_type]} of {organisms.label(genes.species)}, and {REQUIRED_PERCENT}% must be. "
            f"The commonest unmatched: {commonest}."
        )
        yield Problem("low-match-rate", message, hint, field=field)
        return
    if lost := reading.identifiers - reading.matched:
        message = (
            f"{rate} matched, and {count(lost, 'unknown identifier')} will be left out. The commonest: {commonest}."
        )
        yield Problem("unmatched-identifiers", message, "Correct any that matter to you.")
    yield from _empty_sets(reading)


def _layout_problems(reading: Reading) -> Iterator[Problem]:
    tallies = reading.tallies
    first = tallies["unsplit"].spot if reading.count("unsplit") else tallies["title"].spot
    if reading.count("unsplit") or (reading.count("title") and not reading.tabbed_sets):
        text = first.excerpt or ""
        # Descriptions have spaces of their own, so they are named only if nothing else can be the separator.
        name = max(SEPARATORS, key=lambda n: min(text.count(" "), 1.5) if n == "spaces" else text.count(SEPARATORS[n]))
        if SEPARATORS[name] not in text or text.startswith(("{", "[")):
            yield Problem("no-sets", "The file holds no gene sets: no line has a tab.", _LAYOUT, first)
            return
        where = "The file" if not reading.tabbed_sets else f"{tallies['unsplit'].examples()}: this"
        hint = f'{_LAYOUT} In a spreadsheet, save as "Text (tab delimited)".'
        yield Problem("wrong-separator", f"{where} has {name} where tabs must be.", hint, first)
    elif not len(reading.sets):
        yield Problem("no-sets", "The file is empty: it holds no gene sets.", _LAYOUT)
    if reading.count("broken-cell"):
        yield Problem(
            "broken-cell",
            f"A quoted name or description holds a tab or a line break: {tallies['broken-cell'].examples()}.",
            "Remove the tab or line break from that cell, so that the set is on one line.",
            tallies["broken-cell"].spot,
        )
    elif reading.count("nameless"):
        nameless = Tally(reading.count("nameless"), [(spot, "") for spot, _ in tallies["nameless"].cases])
        message = f"The first column is empty on {count(nameless.count, 'line')}: {nameless.examples()}."
        yield Problem("missing-set-name", message, "Name the set, or delete the tab before its name.", nameless.spot)


def _description_problem(reading: Reading, index: GeneIndex) -> Problem | None:
    probes = spread(len(reading.sets), 500)
    names, second = reading.sets.names.take(probes), reading.sets.descriptions.take(probes)
    # Only the repairs that this file's genes needed are tried: "set" and "Kit" are ordinary words.
    needed = Mark(sum(mark for mark in Mark if reading.count(mark.kind)))
    found = resolve(second.cast("string"), index, needed if reading.identifiers else EVERY_REPAIR)
    genes = np.isin(np.arange(len(probes)), found.cells[found.known])
    genes &= mask(pc.not_equal(names, second)) & ~matching(second, "(?i)^(na|none|null)$")
    judged = np.count_nonzero(~matching(second, "^$") | (reading.sets.members.sizes[probes] > 0))
    if not genes.any() or genes.sum() * 2 < judged:
        return None
    first = int(genes.argmax())
    return Problem(
        "no-description-column" if genes.sum() >= 0.8 * judged else "genes-as-descriptions",
        f"Column 2 should describe the set, but in {percent(int(genes.sum()), int(judged))} of sets it is a "
        f"known gene, such as {quote(second[first].as_py())}. A wrong guess would add or lose a gene in each.",
        'If the genes start in column 2, add "has_descriptions": false to the entry. If column 2 is a '
        'description, add "has_descriptions": true.',
        _spot(reading, probes[first]),
    )


def _spot(reading: Reading, position: int | np.integer[Any]) -> Spot:
    sets = reading.sets
    start = f"{sets.names[position].as_py()}\t{sets.descriptions[position].as_py()}"
    return Spot.within(start + ("\t…" if len(sets.members[position]) else ""), int(reading.lines[position]), 1)


def _repeated_names(reading: Reading) -> Iterator[Problem]:
    names: Texts = reading.sets.names
    encoded = names.dictionary_encode()
    if len(encoded.dictionary) == len(names):
        return
    codes = np.asarray(encoded.indices)
    first_use = np.unique(codes, return_index=True)[1][codes]
    repeats = np.flatnonzero(first_use != np.arange(len(codes)))
    cases = [
        f"{quote(names[at].as_py())} (lines {reading.lines[first_use[at]]} and {reading.lines[at]})"
        for at in repeats[:EXAMPLES]
    ]
    yield Problem(
        "repeated-set-name",
        f"Kept {count(len(repeats), 'set')} with a name that was already used: {listing(cases)}.",
        "Rename sets that differ, so that users can tell them apart, and delete true repeats.",
        _spot(reading, repeats[0]),
    )


def _empty_sets(reading: Reading) -> Iterator[Problem]:
    empty = np.flatnonzero(reading.sets.members.sizes == 0)
    if not len(empty):
        return
    tally = Tally()
    tally.add(len(empty), ((_spot(reading, at), quote(reading.sets.names[at].as_py())) for at in empty))
    message = f"No known gene in {len(empty):,} of {count(len(reading.sets), 'set')}: {tally.examples()}."
    if len(empty) * 2 > len(reading.sets):
        yield Problem("mostly-empty-sets", f"{message} At most half may be empty.", _LAYOUT, tally.spot)
    else:
        yield Problem("empty-sets", message, "They are kept as empty sets. Add genes, or delete them.", tally.spot)
