"""The benchmark runs, and counts downloads. Nothing here is timed."""

import sys

from support.commands import need_program, spawn, unix_only
from support.stock import ROOT

pytestmark = unix_only


def benchmark(*flags, status=0):
    small = ["--runs", 1, "--sets", 20, "--memberships", 200]
    return spawn(sys.executable, "-m", "benchmarks", *small, *flags, cwd=ROOT, status=status)


def downloads(ran):
    rows = [line.strip("| ").split(" | ") for line in ran.out.splitlines() if line.startswith("| ")]
    return {row[0]: int(row[-1]) for row in rows[1:]}


def test_ours_and_the_peer_each_get_a_row():
    assert downloads(benchmark("--peer", "true")) == {"build": 0, "verify": 0, "peer": 0}


def test_one_new_entry_is_one_download():
    assert list(downloads(benchmark("--work", "pull-request")).values()) == [1]


def test_a_table_is_converted_afresh_in_each_run():
    assert downloads(benchmark("--work", "table", "--rows", 2500, "--runs", 2)) == {"add a CSV of 2,500 rows": 0}


def test_small_collections_are_built_in_three_forms_and_compared_by_cpu_time():
    ran = benchmark("--work", "small-collections", "--collections", 3)
    assert len(downloads(ran)) == 4
    assert "CPU ratio" in ran.out


def test_a_build_is_compared_with_diffs_of_two_sizes():
    assert list(downloads(benchmark("--work", "diff")))[1::2] == ["diff", "diff of ten copies"]


def test_one_set_is_validated():
    assert downloads(benchmark("--work", "one-set")) == {"validate one set": 0}


def test_the_page_is_visited_with_and_without_a_delay():
    need_program("chromium", "chromium")
    rows = benchmark(ROOT / "tests/compatibility/v1/feedstock/manifest.json", "--work", "page").out.splitlines()[-2:]
    assert [row.split(" | ")[1] for row in rows] == ["0.0 s", "0.1 s"]
    assert all(10 < int(row.split(" | ")[3]) <= 30 for row in rows)


def test_a_command_that_fails_gives_no_figure():
    ran = benchmark("--peer", "false", status=1)
    assert "peer failed" in ran.err
    assert ran.out == ""


def test_each_direction_of_growth_does_its_work():
    # At a tiny size. `seconds_for` raises if a command ends with another status than its direction's.
    script = "from benchmarks.scaling import *\nfor one in DIRECTIONS: seconds_for(one, 3); print(one.name)"
    assert "Sheets" in spawn(sys.executable, "-c", script, cwd=ROOT, status=0).out
