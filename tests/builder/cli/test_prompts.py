"""The prompts, on a real pseudo-terminal."""

import json
import os
import select
import subprocess
import sys

import pytest

from support.commands import linux_only, run, spawn
from support.stock import gmt, write

pytestmark = linux_only
LEFT, UP, HOME, ENTER, CTRL_C, CTRL_D = "\x1b[D", "\x1b[A", "\x1b[H", "\r", "\x03", "\x04"
# The line editor turns bracketed paste on once it reads keys.
READY = "\x1b[?2004h"
FLAGS = ["--title=T", "--description=D", "--maintainer=M", "--source=S"]
TWO_WAYS = "tissue,cell,gene\n" + "".join(
    f"{'Liver' if n < 6 else 'Lung'},{'TB'[n % 2]} cell,GENE{n}\n" for n in range(12)
)


def on_a_terminal(arguments, answers):
    """Types one answer at each prompt. Returns the exit status and all that was shown."""
    ours, theirs = os.openpty()
    environment = os.environ | {"TERM": "xterm", "PROMPT_TOOLKIT_NO_CPR": "1"}
    command = ["feedstock", *map(str, arguments)]
    process = subprocess.Popen(command, stdin=theirs, stdout=theirs, stderr=theirs, env=environment)
    os.close(theirs)
    shown, typed = b"", 0
    try:
        while True:
            assert select.select([ours], [], [], 60)[0], shown
            try:
                shown += os.read(ours, 4096)
            except OSError:
                break
            if shown.count(READY.encode()) > typed:
                os.write(ours, answers[typed].encode())
                typed += 1
        assert typed == len(answers), shown
        assert b"Traceback" not in shown
        return process.wait(60), shown.decode()
    finally:
        process.kill()
        os.close(ours)


def test_answers_can_be_edited_and_faulty_ones_are_asked_again(stock):
    path = stock.add().write("new.gmt", gmt())
    answers = [" ", "markers", f"{UP}{HOME}Naïve ", "\x1b[200~a\tb\x1b[201~", f"Ses{LEFT}t", "Me", "Here"]
    status, shown = on_a_terminal(["add", path], [answer + ENTER for answer in answers])
    assert status == 0
    for fault in ('"title" is blank', "already used", "holds a tab"):
        assert fault in shown
    added = json.loads(stock.manifest.read_bytes())[1]
    assert (added["title"], added["description"], added["source"]) == ("Naïve markers", "Sets", "Here")


@pytest.mark.parametrize(("key", "status", "words"), [(CTRL_C, 130, "Stopped."), (CTRL_D, 2, "--description")])
def test_giving_up_leaves_nothing(stock, tmp_path, key, status, words):
    before = stock.add().manifest.read_bytes()
    got, shown = on_a_terminal(["add", write(tmp_path / "x.gmt", gmt())], ["New" + ENTER, key])
    assert (got, words in shown) == (status, True)
    assert (stock.manifest.read_bytes(), list(stock.root.glob("collections/*"))) == (before, [])


def test_an_open_question_is_asked_by_number(stock):
    path = stock.save().write("x.csv", TWO_WAYS)
    assert "--set-column cell" in run("add", path, *FLAGS, typed="2\n", status=1).err
    status, shown = on_a_terminal(["add", path, *FLAGS], [CTRL_D])
    assert (status, "Say what is meant" in shown) == (1, True)
    status, shown = on_a_terminal(["add", path, *FLAGS], ["9" + ENTER, "1" + ENTER])
    assert (status, "1. --set-column cell" in shown, "one of the numbers" in shown) == (0, True, True)
    assert (stock.root / "collections/x.gmt").read_text().startswith("T cell\t")


def test_piped_answers_do_not_load_the_line_editor(stock):
    path = stock.save().write("x.gmt", gmt())
    ran = spawn(sys.executable, "-X", "importtime", "-m", "builder", "add", path, input="T\nD\nM\nS\n")
    assert "builder.cli.prompts" in ran.err
    assert "prompt_toolkit" not in ran.err


@pytest.mark.parametrize(("answer", "first"), [("y", "table up"), ("", "table")])
def test_the_usual_selection_is_offered_and_update_asks_before_it_writes(stock, answer, first):
    path = stock.save().write("table.csv", "gene,logFC,FDR\nTP53,2.5,0.01\nBAX,-2.5,0.01\n")
    status, shown = on_a_terminal(["add", path, *FLAGS], [answer + ENTER])
    made = stock.root / "collections/table.gmt"
    assert (status, "--split logFC" in shown, made.read_text().partition("\t")[0]) == (0, True, first)
    path.write_text(path.read_text().replace("TP53", "BRCA1"))
    status, shown = on_a_terminal(["update", "T", path], [answer + ENTER])
    assert ("1 gene gained" in shown, "BRCA1" in made.read_text(), status) == (True, bool(answer), 0 if answer else 130)
