"""What stands at the edge of a block, a buffer or a limit reads like everything else."""

import bz2
import errno
import gzip
import io
import lzma
import zipfile
from unittest import mock

import pytest

from support.commands import run
from support.stock import HUMAN, MANY, built_sets, gmt, in_order, write_lines

BLOCK_BYTES = "validator.io.lines.BLOCK_BYTES"


def zipped(method):
    with zipfile.ZipFile(buffer := io.BytesIO(), "w", method) as archive:
        archive.writestr("sets.gmt", gmt())
    return buffer.getvalue()


def test_a_crlf_that_two_blocks_share_is_one_line_end(stock, monkeypatch):
    monkeypatch.setattr(BLOCK_BYTES, len("A\ta\tTP53\r"))
    assert stock.add("A\ta\tTP53\r\nB\tb\tbax\r\n").validate().only("letter-case")["line"] == 2


def test_a_line_at_the_start_of_a_later_block_is_no_title(stock, monkeypatch):
    monkeypatch.setattr(BLOCK_BYTES, len("A\ta\tTP53\n"))
    stock.add("A\ta\tTP53\nNot yet\nB\tb\tBAX\n").validate().only("empty-sets", '"Not yet" (line 2)')


@pytest.mark.parametrize(("lines_between", "is_broken"), [(5, True), (7, False)])
def test_a_quote_has_the_same_reach_across_many_blocks(stock, monkeypatch, lines_between, is_broken):
    monkeypatch.setattr(BLOCK_BYTES, 4)
    between = gmt([(f"S{n}", "text", ["BAX"]) for n in range(lines_between)])
    found = stock.add(f'A\t"open\tTP53\n{between}Z\tshut"\tTP53\tBAX\n').validate()
    assert found.rules() == (["broken-cell"] if is_broken else [])


@pytest.mark.parametrize("start", ["\ufeff", "\n" * 20])
def test_a_web_page_is_known_behind_a_mark_or_blocks_of_blank_lines(stock, monkeypatch, start):
    monkeypatch.setattr(BLOCK_BYTES, 8)
    stock.add(start + "<!DOCTYPE html>\n").validate().only("not-a-gmt", "web page")


def test_the_same_first_lines_decide_the_repairs_for_any_size_of_block(stock, monkeypatch):
    write_lines(stock.root / "genes/9606_synonyms.tsv.gz", ["OLD"] + [""] * (len(HUMAN) - 1))
    first = [(f"S{n}", "words " * 8000, ["BAX"]) for n in range(3)]
    stock.add(gmt([*first, ("LATE", "text", [*map(str.lower, MANY), "old"])]))
    whole = stock.validate().report
    monkeypatch.setattr(BLOCK_BYTES, 100_000)
    assert stock.validate().report == whole


@pytest.mark.parametrize("name", ["A", "AB"])
def test_a_very_long_first_line_is_read_whole(stock, name):
    sets = [(name, "é" * 70_000, ["TP53"])]
    assert built_sets(stock.add(gmt(sets)).build()) == sets


def test_lines_in_another_encoding_are_counted(stock):
    stock.add("A\té é\tTP53\nB\té\tBAX\n".encode("cp1252")).validate().only("encoding-guessed", "so 2 lines")


@pytest.mark.parametrize(("cells", "rules"), [(3, []), (2, ["limit-exceeded"])])
def test_a_file_may_have_as_many_cells_as_the_limit(stock, cells, rules):
    assert stock.limit(cells=cells).add("A\ta\tTP53\n").validate().rules() == rules


@pytest.mark.parametrize("pack", [bz2.compress, lzma.compress])
def test_a_small_archive_may_hold_more_than_one_buffer(stock, pack):
    sets = [(f"S{n}", "text", MANY) for n in range(200)]
    assert built_sets(stock.add(pack(gmt(sets).encode())).build()) == in_order(sets)


def test_a_zip_with_an_unusual_method_is_refused(stock):
    stock.add(zipped(zipfile.ZIP_BZIP2)).validate().only("damaged-archive", "unusual compression")


def test_a_full_disk_is_not_blamed_on_the_archive(stock):
    stock.add(gzip.compress(zipped(zipfile.ZIP_DEFLATED)))
    with mock.patch("tempfile.TemporaryFile", side_effect=OSError(errno.ENOSPC, "No space left on device")):
        ran = run("validate", stock.manifest)
    assert ran.status != 0
    assert "damaged" not in ran.text
    assert "No space left" in ran.text
