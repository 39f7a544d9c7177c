"""Files are read in blocks, and where those end never changes a result."""

import random
from unittest import mock

import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from support.stock import HUMAN, MANY, Stock, contents, gmt, write_lines

CELLS = [
    *MANY[:8],
    "tp53",
    "Bax",
    "OLD",
    "old",
    "BRCA1,2",
    "BAX,1.0",
    "TP53 BAX",
    "2-Sep",
    "NA",
    "",
    "NO",
    "PE",
    "BAX+",
]
ODD_LINES = ["", "# note", "#S\tx\tTP53", "A title", "Name\tDescription\tGenes", 'Q\t"open', 'shut"\tTP53', "\tx\tBAX"]
ODD_LINES += ["<html>", "A b TP53 BAX BRCA1", "É\tÃ©\tBAX", "C\ta\x1bb\tBAX"]
set_lines = st.builds(
    lambda number, cells: "\t".join([f"S{number}", "text", *MANY, *cells]),
    st.integers(0, 20),
    st.lists(st.sampled_from(CELLS), max_size=4),
)
files = st.builds(
    lambda lines, end, encoding: end.join(lines).encode(encoding),
    st.lists(set_lines | set_lines | st.sampled_from(ODD_LINES), min_size=1, max_size=8),
    st.sampled_from(["\n", "\r\n", "\r"]),
    st.sampled_from(["utf-8", "utf-16", "cp1252"]),
)


def result(stock, block_bytes):
    with mock.patch("validator.io.lines.BLOCK_BYTES", block_bytes):
        found = stock.validate()
        return found.report, contents(stock.build()) if found.status == 0 else None


@pytest.fixture
def new_stock(tmp_path):
    def with_synonyms():
        stock = Stock(tmp_path / "generated")
        write_lines(stock.root / "genes/9606_synonyms.tsv.gz", ["OLD"] + [""] * (len(HUMAN) - 1))
        return stock

    return with_synonyms


@given(files, st.integers(20, 300), st.sampled_from([None, None, "cp1252"]))
@example(b"A\ta\tTP53\tGENE1\tGENE2\r\nB\tb\ttp53\r\n", 21, None)
@example(b"A\ta\tTP53\tGENE1\tGENE2\nLate title\nB\tb\tBAX\n", 21, None)
@example(b'A\ta\tTP53\tGENE1\nB\t"one\ntwo"\tBAX\n', 22, None)
@example("A\tÃ©\tTP53\tGENE1\tGENE2\nB\té\tBAX\n".encode("cp1252"), 21, "cp1252")
def test_the_block_size_changes_neither_the_report_nor_the_database(new_stock, data, block_bytes, encoding):
    stock = new_stock().add(data, encoding=encoding)
    assert result(stock, block_bytes) == result(stock, 1 << 23)


def test_nor_does_it_in_a_file_that_is_only_sampled(new_stock):
    rng = random.Random(1)
    cells = [*map(str, range(1000, 1060)), *map(str, range(50_000, 50_010))]
    sets = [(f"S{n}", "text", [*rng.sample(cells, rng.randint(1, 60)), f"no{n}"]) for n in range(6000)]
    stock = new_stock().add(gmt(sets))
    whole = result(stock, 1 << 23)
    assert "of these are Entrez IDs" in whole[0]["findings"][0]["hint"]
    assert result(stock, 100_001) == whole
