"""Declares the notes that a review puts beside the verdict. They never bear on it."""

from validator.core.rule import Rule, Topic

GIANT_SET = Rule(
    "giant-set",
    "note",
    Topic.REVIEW,
    what="A set has 10,000 genes, or half of the genome",
    remedy="Check that it is no table of all results, from which nothing was selected",
)
MOSTLY_ONE_GENE_SETS = Rule(
    "mostly-one-gene-sets",
    "note",
    Topic.REVIEW,
    what="Nine sets in ten have one gene",
    remedy="Check that the right column names the sets",
)
SETS_NAMED_BY_NUMBERS = Rule(
    "sets-named-by-numbers",
    "note",
    Topic.REVIEW,
    what="Most sets are named by a bare number, which tells a searcher nothing",
    remedy="Name them, or put a word before each number",
)
SETS_NAMED_LIKE_HEADINGS = Rule(
    "sets-named-like-headings",
    "note",
    Topic.REVIEW,
    what="A third of the sets are named like the headings of a table, such as `Gene` or `TF`",
    remedy="Check that no header was read as the names of sets",
)
DESERVE_A_LOOK = (GIANT_SET, MOSTLY_ONE_GENE_SETS, SETS_NAMED_BY_NUMBERS, SETS_NAMED_LIKE_HEADINGS)
