import gzip

import pytest

from validator.core.settings import Limits

from support.commands import linux_only, spawn
from support.stock import Findings, gmt
from support.web import endless

MIB, GIB = 1 << 20, 1 << 30


def under_memory_cap():
    command = ["validate", "manifest.json", "--format", "json", "--allow-private-hosts"]
    return Findings(spawn(*command, status=1, memory=GIB))


@pytest.mark.parametrize(
    ("limit", "value"),
    [
        ("manifest_bytes", 100),
        ("manifest_entries", 1),
        ("unpacked_bytes", 5000),
        ("packing_layers", 1),
        ("line_bytes", 200),
        ("lines", 100),
        ("cells", 1000),
        ("set_text_bytes", 1000),
    ],
)
def test_each_limit_is_a_setting_and_is_named(stock, limit, value):
    stock.add("A\ta\tTP53\n").add(gzip.compress(gzip.compress(gmt().encode() * 100)))
    assert stock.validate().status == 0
    assert stock.limit(**{limit: value}).validate().only("limit-exceeded", f"{limit} is {value:,}")


def test_the_defaults_are_above_the_largest_public_file():
    limits = Limits()
    assert min(limits.download_bytes, limits.unpacked_bytes) > 2 * 750_000_000
    assert limits.lines > 2 * 642_389


def test_a_download_that_announces_its_size_is_refused_unread(stock, web):
    url = web.serve("/sets.gmt", lambda exchange: exchange.start(200, {"Content-Length": 100 * GIB}))
    assert stock.add(url=url).validate("--allow-private-hosts").only("limit-exceeded", "download_bytes")


@linux_only
def test_a_six_gib_line_in_a_small_gzip(stock):
    stock.add(gzip.compress(b"A" * (64 * MIB)) * 96)
    assert under_memory_cap().only("limit-exceeded", "line_bytes")


@linux_only
def test_endless_blank_lines_in_a_small_gzip(stock):
    stock.add(gzip.compress(b"\n" * (16 * MIB)) * 400)
    assert under_memory_cap().only("limit-exceeded", "limit lines is")


@linux_only
def test_an_endless_download(stock, web):
    stock.add(url=web.serve("/sets.gmt", endless(b"A" * MIB)))
    assert under_memory_cap().only("limit-exceeded", "download_bytes is 2,147,483,648")


@linux_only
@pytest.mark.parametrize("opener", ["[", '[{"a":'])
def test_a_manifest_nested_200_000_deep(stock, opener):
    stock.write("manifest.json", opener * 200_000)
    assert under_memory_cap().only("limit-exceeded", "manifest_depth")


def test_too_many_entries_are_refused_before_any_is_checked(stock, web):
    for number in range(3):
        stock.add(url=web.serve(f"/{number}.gmt", gmt()))
    assert stock.limit(manifest_entries=2).validate("--allow-private-hosts").only("limit-exceeded", "too many entries")
    assert web.log == []
    assert stock.limit(manifest_entries=3).validate("--allow-private-hosts").status == 0


@pytest.mark.parametrize("limit", [10**15, 2**63 - 1])
def test_a_huge_limit_costs_a_tiny_file_nothing(stock, limit):
    stock.add().limit(manifest_bytes=limit).write("top.nal", "DBLIST sets\n")
    assert stock.validate("--view", "top.nal").report["collections"][0]["sets"] == 2
