"""A write that finds no room names its target. A cap on file sizes stands in for the full disk."""

import subprocess

import pytest

from support.commands import linux_only, spawn
from support.stock import gmt

ADD = "--title=T --description=D --maintainer=M --source=S"


def leave_no_room():
    import resource  # Windows has none.

    resource.setrlimit(resource.RLIMIT_FSIZE, (0, 0))


@linux_only
@pytest.mark.parametrize(
    ("command", "target"),
    [
        ("build manifest.json --out db", '"db"'),
        ("gather ../stock-database --out db", '"db"'),
        ("export emblcd ../stock-database --species 9606 --out index", '"index"'),
        ("links --out report.json", '"report.json"'),
        (f"add ../outside.gmt {ADD}", '"collections/outside.gmt"'),
        (f"add inside.gmt {ADD}", '"manifest.json"'),
    ],
)
def test_the_target_is_named(stock, command, target):
    stock.add().build()
    before = stock.manifest.read_bytes()
    for name in ("inside.gmt", "../outside.gmt"):
        stock.write(name, gmt())
    ran = spawn("feedstock", *command.split(), status=3, preexec_fn=leave_no_room)
    assert f"{target}.\n  Free some disk space" in ran.err
    assert stock.manifest.read_bytes() == before


@linux_only
def test_a_converted_table_that_finds_no_room(stock):
    stock.add().write("../table.csv", "set,gene\nA,TP53\nA,BAX\nB,TP53\nB,MDM2\n")
    ran = spawn("feedstock", "add", "../table.csv", *ADD.split(), status=3, preexec_fn=leave_no_room)
    assert "No temporary file can be written.\n  Free some disk space" in ran.err


@linux_only
def test_a_report_that_finds_no_room(stock):
    with open("/dev/full", "w") as full:
        done = subprocess.run(["validate", stock.add().manifest], stdout=full, stderr=subprocess.PIPE, text=True)
    assert (done.returncode, done.stderr) == (3, "error: No space left on device.\n  Free some disk space.\n")
