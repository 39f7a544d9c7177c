"""A gene is written entrez/ensembl/symbol, with commas between several names of a type."""

from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from builder.previous.gene_lines import CurrentGenes, GeneLine
from builder.previous.renumber import Members, renumbered
from validator.core.ragged import Ragged


def genes(text):
    return [GeneLine(*(tuple(filter(None, names.split(","))) for names in gene.split("/"))) for gene in text.split()]


CASES = {
    # The old gene, today's genes, and where it goes in a collection of Entrez IDs, Ensembl IDs and symbols.
    "moved": ("1/E/A", "2/F/B 1/E/A", [1], [1], [1]),
    "renamed": ("1/E/A", "1/E/B", [0], [0], [0]),
    "its symbol went to another": ("1/E/A", "2/F/A 1/E/B", [1], [1], [1]),
    "withdrawn, and its symbol reused": ("1/E/A", "2/F/A", [], [], []),
    "its Ensembl ID went to another": ("1/E/A", "1/F/A 2/E/B", [0], [1], [0]),
    "a new Entrez ID": ("1/E/A", "2/E/A", [], [0], [0]),
    "withdrawn, and its Ensembl ID reused": ("1/E/A", "2/E/B", [], [0], []),
    "merged": ("1/E/A", "1,2/E,F/A,B", [0], [0], [0]),
    "split": ("1,2/E,F/A,B", "1/E/A 2/F/B", [], [], []),
    "split, and one part renamed": ("1,2/E,F/A,B", "1/E/A 2/F/C", [], [], []),
    "one part withdrawn": ("1,2/E,F/A,B", "1/E/A", [], [], []),
    "a haplotype withdrawn": ("1/E,F/A", "1/E/A", [0], [0], [0]),
    "a haplotype now a gene": ("1/E,F/A", "1/E/A 2/F/B", [0], [], [0]),
    "only symbols, then more": ("//A", "1/E/A 2/F/B", [], [], [0]),
    "only symbols, now of two genes": ("//A", "1/E/A 2/F/A", [], [], []),
    "renamed without Entrez IDs": ("/E/A", "/E/B /F/A", [], [0], [0]),
    "nameless": ("//", "// 1/E/A", [], [], []),
}


@pytest.mark.parametrize("case", CASES)
def test_where_a_gene_goes(case):
    old, new, *expected = CASES[case]
    current = CurrentGenes(genes(new))
    assert [current.successors(*genes(old), id_type) for id_type in GeneLine._fields] == expected


def names(alphabet):
    return st.sets(st.sampled_from(alphabet), max_size=2).map(lambda chosen: tuple(sorted(chosen)))


LINES = st.builds(GeneLine, names("1234"), names("EFGH"), names("ABCD")).filter(any)
GENE_FILES = st.lists(LINES, min_size=3, max_size=5, unique=True)


@given(st.lists(GENE_FILES, min_size=3, max_size=4), st.sampled_from(GeneLine._fields))
def test_the_gene_files_in_between_leave_no_trace(versions, id_type):
    def through(path):
        members = Members(Ragged.from_pairs(np.array([0, 0, 1, 1]), np.array([0, 1, 1, 2]), 3), [])
        for old, new in pairwise(path):
            members = renumbered(members, old, CurrentGenes(new), id_type)
        return [members.by_set[row].tolist() for row in range(3)], members.changed

    assert through(versions) == through([versions[0], versions[-1]])
    assert through([*versions, versions[0]]) == ([[0, 1], [1, 2], []], [])
