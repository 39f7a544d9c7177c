"""Which old sets a new collection is compared with."""

import shutil

import pytest

from support.stock import MANY, gmt

OLD = gmt([("OLD", "text", MANY[:3])])
OTHER = gmt([("OTHER", "text", MANY[3:6])])


def is_noted(stock, data):
    """Adds a collection, and tells whether it is said to repeat what the feedstock held."""
    base = shutil.copytree(stock.root, stock.root.with_name("base"))
    found = stock.add(data).validate("--base", base / "manifest.json")
    assert found.status == 0
    return "sets-already-present" in found.rules("note")


def test_other_genes_are_no_repeat(stock):
    assert not is_noted(stock.add(OLD), OTHER)


@pytest.mark.parametrize(("size", "expected"), [(2, False), (3, True)])
def test_sets_of_under_three_genes_are_equal_by_chance(stock, size, expected):
    data = gmt([("A", "text", MANY[:size])])
    assert is_noted(stock.add(data), data) == expected


@pytest.mark.parametrize("between", [OTHER, gmt([("LARGE", "text", MANY)])], ids=["read", "too large"])
@pytest.mark.parametrize(("files", "expected"), [(1, False), (2, True)])
def test_only_the_latest_files_are_tried(stock, between, files, expected):
    stock.limit(overlap_files=files, overlap_bytes=100).add(OLD).add(between)
    assert is_noted(stock, OLD) == expected


def test_an_old_file_over_a_limit_does_not_stop_the_comparison(stock):
    stock.limit(cells=10).add(OLD).add(gmt([("LARGE", "text", ["7157"] * 20)]), id="entrez")
    assert is_noted(stock, OLD)


def test_an_old_entry_with_an_impossible_path_does_not_stop_the_comparison(stock):
    assert is_noted(stock.add(OLD).add(url="a\0b.gmt"), OLD)
