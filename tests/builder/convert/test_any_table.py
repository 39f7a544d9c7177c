"""Generated sets, in every layout and container, come back as they were or are refused with a flag that
leads to them."""

import json
import re
import shlex
import shutil
from itertools import zip_longest

import pytest
from hypothesis import event, given, note, settings
from hypothesis import strategies as st

from support.stock import HUMAN, MANY, Stock, built_sets, write_genes
from support.tables import CONTAINERS, WORKBOOKS, add_table

NAMES = [
    ["T cell", "B cell", "Naïve, CD4", "NK"],
    [0, 1, 2, 3],
    [1, 2, 3, 4],
    ["Cluster_1", "Cluster_2", "GO:1", "x y"],
]
SPELLINGS = [lambda n: MANY[n], lambda n: 1000 + n, lambda n: f"ENSG{n:011}"]
SYMBOLS = {spell(n): MANY[n] for spell in SPELLINGS for n in range(40)}
# As among real Entrez IDs, most small numbers are genes.
GENES = [*HUMAN, *((f"LOW{n}", str(n), "") for n in range(1, 60))]


@st.composite
def named_sets(draw):
    names, spell = draw(st.sampled_from(NAMES)), draw(st.sampled_from(SPELLINGS))
    members = draw(st.lists(st.lists(st.integers(0, 39), min_size=2, max_size=6, unique=True), min_size=2, max_size=4))
    return {name: list(map(spell, genes)) for name, genes in zip(names, members, strict=False)}


def long(sets):
    return ["cluster", "gene"], [[name, gene] for name, genes in sets.items() for gene in genes]


def gene_first(sets):
    header, rows = long(sets)
    return header[::-1], [row[::-1] for row in rows]


def wide(sets):
    return list(sets), list(map(list, zip_longest(*sets.values(), fillvalue="")))


def joined(sets):
    return ["set", "genes"], [[name, ", ".join(map(str, genes))] for name, genes in sets.items()]


def matrix(sets):
    genes = dict.fromkeys(gene for members in sets.values() for gene in members)
    return ["gene", *sets], [[gene, *(int(gene in members) for members in sets.values())] for gene in genes]


def one_list(sets):
    return ["gene"], [[gene] for gene in next(iter(sets.values()))]


def gmt(sets):
    return ["name", "description", "genes"], [[name, "a set", *genes] for name, genes in sets.items()]


@st.composite
def dressed(draw, layout, sets):
    """A layout's rows, with or without a header, row numbers, a title and spare columns."""
    header, rows = layout(sets)
    # Without these, the file would be another one, and just as right.
    needs_header = layout in (wide, matrix)
    if layout is not gmt and draw(st.booleans()):
        header, rows = [*header, "p_val"], [[*row, 0.001 * (n + 1)] for n, row in enumerate(rows)]
    if layout in (long, gene_first, joined) and draw(st.booleans()):
        header, rows = [*header, "species"], [[*row, "Homo sapiens"] for row in rows]
    if numbered := draw(st.booleans()):
        start = draw(st.integers(0, 1))
        header, rows = ["", *header], [[start + n, *row] for n, row in enumerate(rows)]
        needs_header |= numbered and layout in (gmt, joined)
    title = draw(st.sampled_from([[], [["Supplementary table 2"]], [["Table S1, markers"], []]]))
    return [*title, *([header] if needs_header or draw(st.booleans()) else []), *rows]


@st.composite
def tables(draw):
    """The bytes of a file, and the sets in it."""
    sets = draw(named_sets())
    layout = draw(st.sampled_from([long, gene_first, wide, joined, matrix, one_list, gmt, "sheets", "json"]))
    if layout == "json":
        return json.dumps(draw(st.sampled_from([sets, {n: {"pmid": "1", "genes": g} for n, g in sets.items()}]))), sets
    if layout == "sheets":
        sets = {str(name).replace(":", ""): genes for name, genes in sets.items()}
        sheets = {name: draw(dressed(one_list, {name: genes})) for name, genes in sets.items()}
        return WORKBOOKS[draw(st.sampled_from(list(WORKBOOKS)))](sheets), sets
    container = draw(st.sampled_from(list(CONTAINERS)))
    rows = draw(dressed(layout, sets))
    note(f"{container}: {rows}")
    event(layout.__name__)
    return CONTAINERS[container](rows), {"table": next(iter(sets.values()))} if layout is one_list else sets


@pytest.fixture
def new_stock(tmp_path):
    def empty():
        shutil.rmtree(tmp_path / "generated", ignore_errors=True)
        stock = Stock(tmp_path / "generated")
        write_genes(stock.root / "genes", "9606", GENES)
        return stock

    return empty


OFFERED = re.compile(r"(?m)^    (--.*?)(?:  \(.*)?$")


def outcome(new_stock, data, flags):
    """The sets as built, or None, and all that was said."""
    stock = new_stock()
    ran = add_table(stock, data, *flags, status=None)
    return None if ran.status else {name: genes for name, _, genes in built_sets(stock.build())}, ran.text


def way_to(expected, new_stock, data, flags, said, steps=3):
    """Follows the flags that refusals offer. Returns what was said on reaching the expected sets."""
    for offer in OFFERED.findall(said) if steps else []:
        more = [*flags, *shlex.split(offer)]
        built, answer = outcome(new_stock, data, more)
        if built == expected:
            return answer
        if built is None and (found := way_to(expected, new_stock, data, more, answer, steps - 1)):
            return found
    return None


@settings(max_examples=max(150, settings().max_examples))
@given(tables())
@pytest.mark.slow
def test_the_same_sets_or_a_refusal_whose_flags_lead_to_them(new_stock, table):
    data, sets = table
    expected = {str(name): sorted(map(SYMBOLS.get, genes)) for name, genes in sets.items()}
    built, said = outcome(new_stock, data, [])
    event("refused" if built is None else "converted")
    if built is None:
        refusal, said = said, way_to(expected, new_stock, data, [], said)
        assert said, refusal
    else:
        assert built == expected
    if repeat := re.search("To repeat this conversion: (.*)", said):
        assert outcome(new_stock, data, shlex.split(repeat[1]))[0] == expected, repeat[0]
