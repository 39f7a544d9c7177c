"""Text output says how many findings --fix can mend, and only where that helps."""

import shlex

from support.commands import run
from support.stock import gmt


def test_the_advice_counts_only_what_has_a_fix(stock):
    stock.add(species="human").add(id="Symbol").add(maintainer=None)
    assert run("validate", status=1).err == "2 findings can be mended with: validate --fix\n"
    assert run("validate", "--format", "json", status=1).err == ""
    assert run("validate", "--fix", status=1).err == ""


def test_the_advised_command_mends_another_manifest_after_a_refused_build(stock):
    stock.add(species="human").manifest.rename("my draft.json")
    advice = run("build", "my draft.json", "--out", "out", status=1).err
    run(*shlex.split(advice.partition("with: ")[2]), status=0)
    run("build", "my draft.json", "--out", "out", status=0)


def test_an_entry_that_was_not_added_gets_no_advice(stock):
    fields = ["--title=A\ttab", "--description=Sets.", "--maintainer=The lab", "--source=https://example.org/paper"]
    ran = run("add", stock.save().write("new.gmt", gmt()), *fields, status=1)
    assert "Nothing was added" in ran.err
    assert "--fix" not in ran.text
