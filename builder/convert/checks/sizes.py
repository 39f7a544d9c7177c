"""Checks the sizes of the sets."""

from collections.abc import Iterator

from builder.convert.checks.declaring import Problem, Result, doubt_about_reading, result_check
from builder.convert.checks.statistics import selections, tests_of
from validator.tables import odd_sets


@result_check(
    "one-gene-sets",
    what="Nearly every set has one gene, as when a column of IDs names them",
    remedy="Choose another reading. `--layout` or `--set-column` confirms this one",
)
def _one_gene_sets(result: Result) -> Iterator[Problem]:
    if message := odd_sets.one_gene_sets(result.taken.sizes):
        yield doubt_about_reading(result, message, "Check that the right column names them.")


@result_check(
    "most-of-the-genome",
    what="A set has 10,000 genes or half of the genome, as a table of all results does",
    remedy="Select rows with `--keep`. Without a column of p-values, `--layout` confirms the set",
)
def _giant_sets(result: Result) -> Iterator[Problem]:
    choices, members = result.choices, result.members
    genome = result.table.finder.genome
    if not (message := odd_sets.giant_sets(members.names, members.sizes, genome)):
        return
    hint = f"If only some rows belong in it, select them with {result.say.field('keep')}."
    statistics = result.reading.statistics
    if "keep" not in result.reading.layout.takes or (statistics and not any(statistics.values())):
        hint = f"If the genes are ranked, take the first ones with {result.say.field('top')}."
    if tests_of(result) and not (choices.keep or choices.top):
        yield Problem(f"{message} It needs a selection.", "", selections(result), stops=True)
    elif choices.layout:
        yield Problem(message, hint)
    else:
        yield Problem(message, hint, result.readings()[:1], stops=True)
