"""A command that is killed, or that runs beside another, leaves the old feedstock or the new one."""

import itertools
import json
import os
import shutil
import signal
import sys
from pathlib import Path

import pytest

from validator.manifest.transaction import WORK_FOLDER

from support.commands import linux_only, run
from support.ontology import OBO, ROWS, gene2go
from support.stock import gmt, write

FIELDS = ["--description=D", "--maintainer=M", "--source=S"]
GO = ["import", "go", "--species=9606", "--gene2go=../gene2go", "--obo=../go.obo", "--maintainer=M"]
COMMANDS = {
    "add": ["add", "../table.csv", "--title=New", *FIELDS],
    "update": ["update", "liver", "../entrez.gmt"],
    "remove": ["remove", "liver"],
    "import": GO,
}
OTHERS = {
    "add another": ["add", "../elsewhere/table.csv", "--title=Other", *FIELDS],
    "update otherwise": ["update", "liver", "../ensembl.gmt"],
}
WRITING = {"os.rename", "os.remove", "os.mkdir", "os.rmdir", "os.chmod"}


@pytest.fixture(params=["manifest", "entry files"])
def stock(request, stock):
    if request.param == "manifest":
        stock.add(gmt(), url="collections/liver.gmt").add("O\to\tBAX\n", url="collections/other.gmt")
    else:
        stock.use_entry_files().add_file("liver").add_file("other", "O\to\tBAX\n")
    stock.write("../table.csv", "set,gene\nA,TP53\nA,BAX\n")
    stock.write("../elsewhere/table.csv", "set,gene\nB,GENE1\nB,GENE2\n")
    stock.write("../entrez.gmt", "E\te\t7157\t581\n")
    stock.write("../ensembl.gmt", "F\tf\tENSG00000141510\n")
    stock.write("../go.obo", OBO)
    stock.write("../gene2go", gene2go())
    run(*GO, status=0)
    stock.write("../go.obo", OBO.replace("2024-01-17", "2025-06-01"))
    stock.write("../gene2go", gene2go(ROWS[1:]))
    return stock


def state():
    """Every file that git would see, but the lock that a killed command leaves."""
    paths = (path for path in Path().rglob("*") if path.is_file() and not path.parts[0].startswith(".feedstock-"))
    return {path: path.read_bytes() for path in paths}


def restore(files):
    for path in Path().iterdir():
        shutil.rmtree(path) if path.is_dir() else path.unlink()
    for path, data in files.items():
        write(path, data)


def start(arguments, killed_at=None):
    """Runs a command in a copy of this process, which is killed just before one of its writes."""
    if child := os.fork():
        return child
    writes, here = itertools.count(), os.getcwd()

    def before(event, details):
        is_writing = event in WRITING or (event == "open" and details[2] & (os.O_WRONLY | os.O_RDWR))
        if is_writing and os.path.abspath(str(details[0])).startswith(here) and next(writes) == killed_at:
            os.kill(os.getpid(), signal.SIGKILL)

    status = 99
    try:
        sys.addaudithook(before)
        status = run(*arguments).status
    finally:
        os._exit(status)


def status_of(child):
    return os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])


@linux_only
@pytest.mark.parametrize("command", COMMANDS)
def test_a_kill_at_any_write_leaves_the_old_or_the_new_and_a_retry_works(stock, command):
    old = state()
    run(*COMMANDS[command], status=0)
    new, seen = state(), []
    assert old[Path("collections/other.gmt")] == new[Path("collections/other.gmt")]
    for at in itertools.count():
        restore(old)
        status = status_of(start(COMMANDS[command], killed_at=at))
        if status == 0:
            break
        is_half_done = state() not in (old, new)
        assert (status, stock.validate().rules("error")) == (-signal.SIGKILL, [])
        assert state() in (old, new), at
        seen.append((is_half_done, state() == new))
        if state() == old:
            run(*COMMANDS[command], status=0)
            assert (state(), list(Path().glob(".feedstock-*"))) == (new, [])
    assert set(seen) == {(False, False), (True, False), (False, True)}


@linux_only
@pytest.mark.parametrize(
    "pair",
    [*itertools.combinations_with_replacement(COMMANDS, 2), ("add", "add another"), ("update", "update otherwise")],
)
def test_two_at_once_give_what_they_would_one_after_the_other(stock, pair):
    commands, old = [(COMMANDS | OTHERS)[name] for name in pair], state()
    statuses = list(map(status_of, [start(command) for command in commands]))
    together = state()
    assert (stock.validate().rules("error"), list(Path().glob(".feedstock-*"))) == ([], [])
    assert 0 in statuses and set(statuses) <= {0, 1, 3}
    possible = []
    for order in itertools.permutations(c for c, status in zip(commands, statuses, strict=True) if status == 0):
        restore(old)
        if all(run(*command).status == 0 for command in order):
            possible.append(state())
    assert together in possible


@linux_only
def test_a_file_that_was_edited_after_the_kill_is_not_put_back(stock):
    old, path = state(), Path("collections/liver.gmt")
    for at in itertools.count():
        restore(old)
        status_of(start(COMMANDS["update"], killed_at=at))
        if path.read_bytes() != old[path]:
            break
    path.write_text("MINE\tm\tTP53\n")
    assert (stock.validate().rules("error"), path.read_text()) == ([], "MINE\tm\tTP53\n")


def test_a_journal_that_came_with_a_pull_request_is_not_obeyed(stock):
    steps = [["feedstock.py", "0" * 64, None], ["manifest.json", None, "0" * 64]]
    stock.write(f"{WORK_FOLDER}/.gitignore", "*\n")
    stock.write(f"{WORK_FOLDER}/old0", "planted")
    stock.write(f"{WORK_FOLDER}/journal.json", json.dumps({"stamp": 1, "steps": steps, "new_folders": []}))
    assert stock.validate().status == 0
    run("remove", "liver", status=0)
    assert not Path("feedstock.py").exists()
