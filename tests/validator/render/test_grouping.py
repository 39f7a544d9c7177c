"""Text output counts findings of a very common kind, and hides no other."""

import pytest

from support.commands import run
from support.stock import entry

HEADING = "error  species-not-taxid"


def spoil(stock, times):
    for _ in range(times):
        stock.add(species="human")
    return stock


@pytest.mark.parametrize(("times", "shown"), [(20, 20), (21, 10)])
def test_only_more_than_twenty_are_grouped(stock, times, shown):
    out = run("validate", spoil(stock, times).manifest, status=1).out
    assert out.count(HEADING) == shown
    assert ("And 11 more errors of the rule species-not-taxid." in out) == (times > shown)


def test_a_rare_finding_after_many_is_shown_and_the_totals_are_whole(stock):
    out = run("validate", spoil(stock, 30).add(id="Symbol").manifest, status=1).out
    assert out.index("And 20 more errors") < out.index("unknown-id-type")
    assert "Needs changes: 31 errors" in out


def test_json_and_the_log_on_github_keep_them_all(stock):
    assert spoil(stock, 30).validate().rules().count("species-not-taxid") == 30
    assert run("validate", stock.manifest, "--format", "github", status=1).out.count(HEADING) == 30


def test_what_was_not_checked_is_grouped_too(stock, web):
    stock.entries += [entry(title=f"Far {n}", url=web.serve(f"/{n}.gmt", "")) for n in range(25)]
    out = run("validate", stock.save().manifest, "--offline", status=0).out
    assert out.count("note  not-checked") == 10
    assert "And 15 more notes of the rule not-checked." in out
    assert "25 things not checked." in out
