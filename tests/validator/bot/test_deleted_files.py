"""A pull request that deletes a collection's file, but not its entry, is told how to withdraw it."""

import pytest

from support.commands import git, run


@pytest.mark.parametrize("path", ["collections/liver.gmt", "kidney.gmt", "sets2.gmt"])
def test_the_advice_can_be_followed(stock, propose, bot, github, path):
    stock.use_entry_files().add_file("liver").add(url="sets2.gmt", data="A\ta\tTP53\n", title="sets2")
    stock.add("A\ta\tBAX\n", url="kidney.gmt", title="kidney")
    base = github.squash(propose())
    (stock.root / path).unlink()
    pull = propose()
    pull["base"]["sha"] = base
    shown = bot(pull).partition("<details>")[0]
    assert "feedstock remove NAME --reason TEXT" in shown
    assert "Correct or withdraw gene sets" in shown
    git(stock.root, "checkout", "--quiet", pull["head"]["sha"])
    run("remove", path.rpartition("/")[2].removesuffix(".gmt"), status=0)
    assert stock.validate("--offline").rules() == []
