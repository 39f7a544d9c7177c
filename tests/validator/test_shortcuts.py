"""Each shortcut for small inputs gives the same result as the long way."""

import os
import platform
import random
import sys

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pytest

from validator.genes.index import UNKNOWN, Column, GeneIndex
from validator.gmt import rows, spellings
from validator.gmt.identifiers import resolve
from validator.io.cells import matching, tidy
from validator.tables.at_a_glance import is_surely_gmt
from validator.tables.choices import Choices
from validator.tables.gene_cells import GeneFinder
from validator.tables.gmt_faults import as_lines, faults
from validator.tables.profile import Profile
from validator.tables.sheet import Sheet

from support.commands import spawn

PATTERNS = {
    *(rewrite.pattern for rewrites in spellings.REWRITES.values() for rewrite in rewrites),
    *(spellings.MISSING_VALUE, spellings.DATE, spellings.SHORTHAND, spellings.UNCLEAR_COMMA, spellings.SIGN),
    *map(spellings.any_odd_spelling, spellings.REWRITES),
    *(spellings.ANY_WEIGHT, *spellings.SEPARATORS, rows._OPENS_QUOTE, rows._CLOSES_QUOTE),
}
PIECES = [
    *("TP53", "7157", "1", "000", "0.5", "e-3", "ENSG01", "_PAR_Y", "hsa:", "Ensembl:", "Sep", "NA", "up", "c("),
    *"\"'[](),;:|/.+- \n\x0b\xa0\u2003\u2013\u0663\u017f\u212a",
]


def odd_texts(count):
    rng = random.Random(1)
    return ["".join(rng.choices(PIECES, k=rng.randint(0, 4))) for _ in range(count)]


def index_of(id_type, names):
    return GeneIndex(id_type, Column(pa.array(names), np.arange(len(names), dtype=np.int32), len(names)))


def test_a_pattern_matches_one_text_as_it_does_among_many():
    texts = odd_texts(600)
    alone = [pa.array([text]) for text in texts]
    for pattern in PATTERNS:
        expected = pc.match_substring_regex(pa.array(texts), pattern).to_pylist()
        assert [matching(text, pattern)[0] for text in alone] == expected, pattern


@pytest.mark.parametrize("id_type", spellings.REWRITES)
def test_only_odd_spellings_need_every_step(id_type, monkeypatch):
    index = index_of(id_type, ["TP53", "7157", "1", "ENSG01"])
    cells = [pa.array([text]) for text in [*odd_texts(300), "1-Sep", "TP53+", "CDK4/6", "1,956", "ENSG01.2"]]

    def results():
        found = (resolve(cell, index) for cell in cells)
        return [(one.texts.to_pylist(), one.codes.tolist(), one.marks.tolist()) for one in found]

    quick = results()
    monkeypatch.setattr(spellings, "any_odd_spelling", lambda _: "")
    assert quick == results()


def test_one_cell_is_tidied_as_it_is_among_many():
    texts = odd_texts(1000)
    assert [tidy(pa.array([text]))[0].as_py() for text in texts] == tidy(pa.array(texts)).to_pylist()


def test_names_are_found_alike_however_often_they_are_asked_for():
    names = index_of("symbol", ["A", "B", "A", "é", *(f"G{n}" for n in range(20))]).names
    asked = pa.array(["B", "b", "A", "", "é", "B"])
    first, *later = (names.find(asked) for _ in range(100))
    assert [names.genes_named(code) for code in first if code != UNKNOWN] == [[1], [0, 2], [3], [1]]
    assert all(codes.tolist() == first.tolist() and codes.dtype == first.dtype for codes in later)


@pytest.mark.parametrize("id_type", ["symbol", "entrez"])
def test_what_is_surely_gmt_has_no_fault(id_type):
    symbols = [f"GEN{n}" for n in range(60)]
    numbers = [str(n) for n in range(1, 200)]
    indexes = {"symbol": index_of("symbol", [*symbols, "nan", "x", "12"]), "entrez": index_of("entrez", numbers)}
    genes = symbols if id_type == "symbol" else numbers
    others = ["", "", "NA", "nan", "x", "0", "1", "2", "12", "0.5", "gene", "a set", "GEN1,GEN2", "GEN3", "99"]
    rng, sure = random.Random(1), 0
    for _ in range(1500):
        width, noise = rng.randint(4, 12), rng.choice([0, 0.1, 0.3])
        table = [
            [rng.choice(others if rng.random() < (0.7 if at < 2 else noise) else genes) for at in range(cells)]
            for cells in rng.choices([width, width, width + 1, 3], k=rng.randint(1, 6))
        ]
        table = [row for row in table if any(row)]
        if is_surely_gmt(table, indexes[id_type]):
            sure += 1
            finder = GeneFinder({"9606": {id_type: indexes[id_type]} | indexes})
            profile = Profile.of(Sheet.of(enumerate(table, 1), 1000), finder, Choices())
            assert list(faults(as_lines(profile))) == [], table
    assert sure > 100


def test_the_command_leaves_pandas_unimported(stock):
    pytest.importorskip("pandas")
    stock.add()
    ran = spawn(sys.executable, "-X", "importtime", "-m", "builder", "validate", stock.manifest)
    assert "pyarrow.compute" in ran.err
    assert "pandas.core" not in ran.err


@pytest.mark.skipif(platform.libc_ver()[0] != "glibc", reason="it needs glibc")
@pytest.mark.parametrize(("variables", "heaps"), [({}, 1), ({"MALLOC_ARENA_MAX": "8"}, 2)])
def test_threads_share_one_heap_unless_the_user_says_otherwise(variables, heaps):
    code = (
        "import ctypes, threading; from validator.cli.tuning import tune_process; tune_process(); "
        "thread = threading.Thread(target=bytearray, args=[10_000]); thread.start(); thread.join(); "
        "ctypes.CDLL(None).malloc_stats()"
    )
    assert spawn(sys.executable, "-c", code, env=os.environ | variables).err.count("Arena") == heaps
