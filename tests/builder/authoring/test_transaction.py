"""A command that is killed, or that runs beside another, leaves the old feedstock or the new one."""

import itertools
import json
import signal
from pathlib import Path

import pytest

from validator.manifest.transaction import WORK_FOLDER

from support.commands import linux_only, run
from support.killing import restore, start, state, status_of
from support.ontology import OBO, ROWS, gene2go
from support.stock import gmt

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
