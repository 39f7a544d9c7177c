"""Seeded. For a long run with new seeds: pytest --hypothesis-profile long"""

import bz2
import gzip
import json
import lzma
import re
from itertools import accumulate
from unittest import mock

import pytest
from hypothesis import given
from hypothesis import strategies as st

from validator.core.settings import Limits
from validator.manifest.parser import parse

from support.commands import run
from support.stock import HUMAN, MOUSE, Stock, built_sets, contents, entry, gmt, in_order, lines

LETTERS = "abcXYZ019-_.:%'(éÏßİ\u212a肝🧬"
words = st.text(LETTERS, min_size=1, max_size=6)
texts = st.lists(words, max_size=4).map(" ".join)
block_sizes = st.sampled_from([7, 64, 1 << 20])


def collections(genes):
    """The first set has genes, as have most, and no name or description reads like one."""
    symbols = st.sampled_from([gene[0] for gene in genes if re.fullmatch(r"\S+", gene[0]) and gene[2]])
    full = st.tuples(words.map("n{}".format), texts.map(lambda t: t and f"d {t}"), st.lists(symbols, min_size=1))
    empty = st.tuples(words.map("n{}".format), st.just("none"), st.just([]))
    sets = st.tuples(st.lists(full, min_size=1, max_size=6), st.lists(empty, max_size=1)).map(lambda p: p[0] + p[1])
    # Names may repeat, but not so often that the file passes for a table with a line for each gene.
    return sets.filter(lambda sets: (len(sets) - len({name for name, _, _ in sets})) * 4 < len(sets))


def spelt(sets, genes, id_type):
    column = ["symbol", "entrez", "ensembl"].index(id_type)
    spelling = {gene[0]: gene[column].split("\t")[-1] for gene in genes}
    return [(name, description, [spelling[gene] for gene in members]) for name, description, members in sets]


id_types = st.sampled_from(["symbol", "entrez", "ensembl"])
any_collection = st.one_of(
    st.tuples(st.just(species), st.just(genes), id_types, collections(genes))
    for species, genes in (("9606", HUMAN), ("10090", MOUSE))
)


@pytest.fixture
def new_stock(tmp_path):
    return lambda: Stock(tmp_path / "generated")


@given(st.lists(any_collection, min_size=1, max_size=4), block_sizes)
def test_any_feedstock_builds_verifies_and_reads_back(new_stock, chosen, block_size):
    stock, expected = new_stock(), {}
    for species, genes, id_type, sets in chosen:
        stock.add(gmt(spelt(sets, genes, id_type)), species=species, id=id_type)
        expected[species] = expected.get(species, []) + in_order(sets)
    with mock.patch("validator.io.lines.BLOCK_BYTES", block_size * 8):
        out = stock.build()
    run("verify", out, status=0)
    for species, sets in expected.items():
        assert built_sets(out, species) == sets
        symbols = lines(out / f"{species}_symbol.tsv.gz")
        holders = [list(accumulate(map(int, line.split()))) for line in lines(out / f"{species}_gene2set.tsv")]
        assert holders == [[n for n, row in enumerate(sets) if symbol in row[2]] for symbol in symbols]


def untidy(sets, id_type, random):
    def cell(text):
        text = '"' + text.replace('"', '""') + '"' if random.random() < 0.2 else text
        return random.choice(["", "", " ", "\xa0"]) + text + random.choice(["", "", "  ", "\xa0"])

    def gene(text):
        text = text.replace("-", random.choice("-−–"))
        text += random.choice(["", {"symbol": "", "entrez": ".0", "ensembl": ".17"}[id_type]])
        return text + random.choice(["", "", ",0.25"])

    rows = []
    for name, description, genes in sets:
        cells = [gene(g) for g in genes for _ in range(random.choice([1, 1, 2]))] + [""] * random.randrange(3)
        random.shuffle(cells)
        rows += random.choice([[], [], [""], ["# a note"], [" \t"]])
        rows.append("\t".join(map(cell, [name, description, *cells])))
    text = "".join(row + random.choice(["\n", "\r\n", "\r"]) for row in rows)
    data = random.choice([text, text.rstrip("\r\n")]).encode(random.choice(["utf-8", "utf-8-sig", "utf-16"]))
    for pack in random.sample([gzip.compress, bz2.compress, lzma.compress], random.randrange(3)):
        data = pack(data)
    return data


@given(collections(HUMAN), id_types, st.randoms(use_true_random=True), block_sizes)
def test_any_mix_of_lossless_forms_builds_the_same_bytes(new_stock, sets, id_type, random, block_size):
    sets = spelt(sets, HUMAN, id_type)
    clean = new_stock().add(gmt(sets), id=id_type)
    warnings, expected = clean.validate().rules(), contents(clean.build(), but="provenance.json")
    stock = new_stock().add(untidy(sets, id_type, random), id=id_type)
    with mock.patch("validator.io.lines.BLOCK_BYTES", block_size * 4 + 1):
        assert contents(stock.build(), but="provenance.json") == expected
    assert stock.validate().rules() == warnings


def mutants(*seeds):
    pieces = st.binary(max_size=4) | st.sampled_from([bytes([b]) for b in b"\t\n\r\"'\\,;#{}[]: \0\xff"] + [b"\\ud800"])

    def mutate(data, edits):
        for at, size, piece in edits:
            at %= len(data) + 1
            data = data[:at] + piece + data[at + size :]
        return data

    edits = st.lists(st.tuples(st.integers(0, 9999), st.integers(0, 9), pieces), min_size=1, max_size=6)
    return st.builds(mutate, st.sampled_from(seeds), edits) | st.binary(max_size=200)


def findings_in_every_format(stock):
    found = stock.validate("--offline")
    assert found.status == int(bool(found.rules("error")))
    assert all(finding["message"] and finding["hint"] for finding in found.all)
    for layout in ("text", "markdown", "github", "sarif"):
        run("validate", stock.manifest, "--offline", "--format", layout, status=found.status).out.encode()
    return found


DATA = gmt().encode()


@given(mutants(DATA, gmt().encode("utf-16"), gzip.compress(DATA, mtime=0), bz2.compress(DATA), lzma.compress(DATA)))
def test_any_bytes_as_a_gmt_give_findings_or_a_sound_database(new_stock, data):
    stock = new_stock().add(data)
    if findings_in_every_format(stock).status == 0:
        run("verify", stock.build(), status=0)


@given(mutants(json.dumps([entry(), entry(url="https://example.org/a", sha256="a" * 64)], indent=1).encode()))
def test_any_bytes_as_a_manifest_give_findings(new_stock, data):
    stock = new_stock().add()
    stock.write("manifest.json", data)
    assert findings_in_every_format(stock).all


json_values = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats(allow_nan=False, allow_infinity=False) | st.text(),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.text(), inner, max_size=3),
    max_leaves=10,
)


@given(st.lists(json_values, max_size=4), st.sampled_from([None, 0, 2]), st.booleans())
def test_our_parser_reads_valid_json_as_the_standard_one_does(values, indent, ascii_only):
    document = parse(json.dumps(values, indent=indent, ensure_ascii=ascii_only), Limits())
    assert (document.findings, [item.value for item in document.items]) == ([], values)
