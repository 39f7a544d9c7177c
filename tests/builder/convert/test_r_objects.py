"""R objects that rdata cannot write: flags with names, arrays, Rle, and raw vectors."""

import struct

import pytest

from builder.convert.sources import r_reader

from support.stock import write
from support.tables import add_table, added_sets

GENES = ["TP53", "BAX", "BRCA1", "GENE1", "GENE2"]
SETS = {"T": GENES[:3], "B": GENES[3:]}
SYMBOL, PAIR, CHAR, LOGICAL, INTEGER, TEXT, LIST, RAW, S4 = 1, 2, 9, 10, 13, 16, 19, 24, 25
NA = -(2**31)


def ints(*numbers):
    return struct.pack(f">{len(numbers)}i", *numbers)


NULL = ints(254)


def string(text):
    return ints(CHAR, len(text)) + text.encode()


def pairs(members):
    return b"".join(ints(PAIR | 1 << 10, SYMBOL) + string(name) + value for name, value in members.items()) + NULL


def node(kind, body, **attributes):
    return ints(kind | 1 << 9) + body + pairs(attributes) if attributes else ints(kind) + body


def texts(values, **attributes):
    return node(TEXT, ints(len(values)) + b"".join(map(string, values)), **attributes)


def numbers(values, kind=INTEGER, **attributes):
    return node(kind, ints(len(values), *values), **attributes)


def listed(members, **attributes):
    return node(LIST, ints(len(members)) + b"".join(members), **attributes)


def named(**members):
    return listed(members.values(), names=texts(members))


def s4(name, **slots):
    return node(S4, b"", **slots, **{"class": texts([name])})


def frame(**columns):
    return s4("DFrame", nrows=numbers([5]), listData=named(**columns))


def rds(value):
    return b"X\n" + ints(2, 0x40000, 0x20300) + value


def factor(codes, levels, **attributes):
    return numbers(codes, levels=texts(levels), **attributes, **{"class": texts(["factor"])})


@pytest.mark.parametrize("kind", [INTEGER, LOGICAL])
def test_genes_flagged_with_no_or_na_are_no_members(stock, kind):
    flags = {"T": [1, 1, 1, 0, NA], "B": [0, NA, 0, 1, 1]}
    add_table(stock, rds(named(**{name: numbers(flags[name], kind, names=texts(GENES)) for name in flags})))
    assert added_sets(stock) == SETS


def test_flags_as_a_factor(stock):
    add_table(stock, rds(named(T=factor([2, 2, 2, 1, NA], "01", names=texts(GENES)))))
    assert added_sets(stock) == {"T": SETS["T"]}


def test_zero_among_other_numbers_is_no_flag(stock):
    add_table(stock, rds(named(T=numbers([0, 1, 2], names=texts(SETS["T"])))))
    assert added_sets(stock) == {"T": SETS["T"]}


@pytest.mark.parametrize("values", [texts("TB"), factor([2, 1], "BT")], ids=["text", "factor"])
def test_a_column_of_runs_names_the_sets(stock, values):
    add_table(stock, rds(frame(cluster=s4("Rle", values=values, lengths=numbers([3, 2])), gene=texts(GENES))))
    assert added_sets(stock) == SETS


def test_a_column_that_counts_down(stock):
    about = b"".join(ints(PAIR, SYMBOL) + string(name) for name in ("compact_intseq", "base"))
    state = struct.pack(">2i3d", 14, 3, 5, 5, -1)
    five_to_one = ints(238) + about + ints(PAIR) + numbers([INTEGER]) + NULL + state + NULL
    add_table(stock, rds(frame(gene=texts(GENES), rank=five_to_one)), "--keep", "rank<3")
    assert list(added_sets(stock).values()) == [GENES[3:]]


@pytest.mark.filterwarnings("ignore:Unknown file type")
def test_columns_that_cannot_be_read_are_named(tmp_path):
    dates = listed([numbers([1] * 5)] * 2, **{"class": texts(["POSIXlt"])})
    data = rds(frame(gene=texts(GENES), ranges=s4("IRanges"), day=dates))
    about, header, *_ = r_reader.read(str(write(tmp_path / "x.rds", data)), {"table_cells": 100})
    assert (about["unread"], header) == (["ranges", "day"], (0, ("gene",)))


def test_a_list_from_tapply(stock):
    add_table(stock, rds(listed(list(map(texts, SETS.values())), dim=numbers([2]), dimnames=listed([texts(SETS)]))))
    assert added_sets(stock) == SETS


def test_a_list_from_tapply_by_two_columns(stock):
    labels = listed([texts("TB"), texts("xy")])
    add_table(stock, rds(listed([texts([gene]) for gene in GENES[:4]], dim=numbers([2, 2]), dimnames=labels)))
    assert added_sets(stock) == {"T - x": ["TP53"], "B - x": ["BAX"], "T - y": ["BRCA1"], "B - y": ["GENE1"]}


@pytest.mark.parametrize("data", [b"", b"\0\xff\x18"])
def test_a_raw_vector_beside_the_sets_is_skipped(stock, data):
    raw = node(RAW, ints(len(data)) + data, comment=texts(["A hash"]))
    saved = pairs({"hash": raw, "markers": named(**{name: texts(genes) for name, genes in SETS.items()})})
    assert '"hash"' in add_table(stock, b"RDX2\n" + rds(saved)).text
    assert added_sets(stock) == SETS


def test_a_column_that_cannot_be_read_stops_it_until_a_layout_is_given(stock):
    data = rds(frame(gene=texts(GENES), cluster=s4("IRanges")))
    assert '"cluster" is of a kind that cannot be read' in add_table(stock, data, status=1).err
    assert "column-left-out" in add_table(stock, data, "--layout=list").out
    assert list(added_sets(stock).values()) == [GENES]


@pytest.mark.parametrize("kind", [INTEGER, LOGICAL])
@pytest.mark.parametrize("flags", [[], ["--layout=list"]])
def test_a_lone_vector_of_flags_gives_its_true_genes(stock, kind, flags):
    add_table(stock, rds(numbers([1, 1, 1, 0, NA], kind, names=texts(GENES))), *flags)
    assert list(added_sets(stock).values()) == [SETS["T"]]


def test_a_lone_vector_of_two_clusters_can_still_name_sets(stock):
    add_table(stock, rds(numbers([1, 1, 1, 0, 0], names=texts(GENES))), "--set-column=value")
    assert added_sets(stock) == {"1": SETS["T"], "0": SETS["B"]}
