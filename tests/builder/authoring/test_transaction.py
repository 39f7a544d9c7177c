"""A command that is killed, or that runs beside another, leaves the old feedstock or the new one."""

import itertools
import json
import re
import shutil
import signal
from bisect import bisect_left
from pathlib import Path

import pytest

from validator.manifest.transaction import WORK_FOLDER, finish_interrupted_change

from support.commands import git, linux_only, run
from support.killing import restore, start, state, status_of
from support.ontology import OBO, ROWS, gene2go
from support.pulls import start_repository
from support.sources import gene_info
from support.stock import gmt, validate, write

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
@pytest.mark.slow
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
@pytest.mark.slow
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


def killed_once(command, has_happened):
    """Kills the command at the first write before which something has happened."""
    old = state()

    def has_happened_at(at):
        restore(old)
        return status_of(start(command, killed_at=at)) == 0 or has_happened()

    assert has_happened_at(bisect_left(range(32), True, key=has_happened_at)) and Path(WORK_FOLDER).exists()


@linux_only
def test_an_undo_stops_at_a_later_edit_and_says_what_it_found(stock):
    path = Path("collections/liver.gmt")
    killed_once(COMMANDS["update"], lambda: b"7157" in path.read_bytes())
    path.write_text("MINE\tm\tTP53\n")
    before, said = state(), run("list", status=1).err
    assert ('"collections/liver.gmt" has been edited since' in said, state()) == (True, before)
    assert Path(re.search('old version is "(.*)"', said)[1]).read_text(encoding="utf-8") == gmt()
    shutil.rmtree(WORK_FOLDER)
    assert stock.validate().rules("error") == []


@linux_only
@pytest.mark.parametrize("command", ["add", "update", "remove"])
def test_a_finished_change_stays_even_if_it_was_edited_since(stock, command):
    old = state()
    run(*COMMANDS[command], status=0)
    new = state()
    restore(old)
    killed_once(COMMANDS[command], lambda: state() == new)
    assert Path(WORK_FOLDER, "journal.json").exists()
    for path in (path for path in new if path.suffix == ".json"):
        path.write_bytes(new[path] + b"\n")
    edited = state()
    assert (stock.validate().rules("error"), state(), Path(WORK_FOLDER).exists()) == ([], edited, False)


@linux_only
@pytest.mark.parametrize("command", [["update", "table", "../elsewhere/table.csv"], GO])
def test_half_a_change_that_is_committed_is_noticed_and_no_lock_is_in_it(stock, command, tmp_path):
    run(*COMMANDS["add"], status=0)
    old = state()
    killed_once(command, lambda: state() != old)
    start_repository(stock.root)
    git(tmp_path, "clone", "--quiet", stock.root, "clone")
    assert "not-as-recorded" in validate(tmp_path / "clone/manifest.json").rules()
    assert list((tmp_path / "clone").glob(".feedstock*")) == []


@linux_only
@pytest.mark.parametrize(
    ("stock", "command"),
    [*(("manifest", name) for name in ("genes", "upgrade", "init")), ("entry files", "validate --fix")],
    indirect=["stock"],
)
@pytest.mark.slow
def test_a_kill_of_the_other_commands_that_write_is_all_or_nothing(stock, command):
    arguments = command.split()
    if command == "validate --fix":
        for path in Path().rglob("*.json"):
            write(path, path.read_text().replace('"9606"', "9606").replace('"symbol"', '"Symbol"'))
    elif command == "genes":
        arguments += ["--species=9606", "--force", "--gene-info", write(Path("../info"), gene_info(BAX="BAX1"))]
    else:
        restore({})
        arguments += ["--git-url=https://example.org/tools@v2"]
        if command == "upgrade":
            run("init", ".", "--git-url=https://example.org/tools@v1", status=0)
        arguments += ["."] * (command == "init")
    old = state()
    run(*arguments, status=0)
    new, seen = state(), set()
    # init makes some 60 writes of two kinds, so a part of them will do.
    for at in itertools.count(0, 5 if command == "init" else 1):
        restore(old)
        if status_of(start(arguments, killed_at=at)) == 0:
            break
        seen.add(state() in (old, new))
        finish_interrupted_change(Path())
        assert state() in (old, new), at
    assert (state() == new != old, True in seen) == (True, True)


def test_a_journal_that_came_with_a_pull_request_is_not_obeyed(stock):
    steps = [["feedstock.py", "0" * 64, None], ["manifest.json", None, "0" * 64]]
    stock.write(f"{WORK_FOLDER}/.gitignore", "*\n")
    stock.write(f"{WORK_FOLDER}/old0", "planted")
    stock.write(f"{WORK_FOLDER}/journal.json", json.dumps({"stamp": 1, "steps": steps, "new_folders": []}))
    assert stock.validate().status == 0
    run("remove", "liver", status=0)
    assert not Path("feedstock.py").exists()
