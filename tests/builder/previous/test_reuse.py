"""A release downloads only what changed, and is the same as if it had downloaded everything."""

import gzip
import hashlib
import json
import shutil

import pytest

import builder

from support.commands import run
from support.stock import HUMAN, contents, gmt, write, write_genes

PRIVATE = "--allow-private-hosts"
# A repair, an unknown gene, an empty set, and text that a careless reader would split or trim.
ODD = gmt() + "CASE\t\ttp53\tBAX\tBAX\tNOGENE\n" + 'EMPTY\t"so" \\ naïve\u00a0text\n'


def add_pinned(stock, web, name, text):
    pin = hashlib.sha256(text.encode()).hexdigest()
    return stock.add(url=web.serve(f"/{name}.gmt", text), title=name, sha256=pin)


def rebuild(stock, web, previous=None, **options):
    """The links that a build asks for, and the rules of its findings."""
    web.log.clear()
    options |= {"previous": previous or stock.out, "allow_private_hosts": True}
    built = builder.build(stock.manifest, stock.out, **options)
    return sorted(path for _, path, _ in web.log), [finding.rule for finding in built.report.findings]


@pytest.fixture
def released(stock, web):
    add_pinned(stock, web, "a", gmt()).build(PRIVATE)
    return stock


def test_only_new_and_unpinned_links_are_asked_for_and_every_byte_is_as_from_a_cold_build(released, web):
    add_pinned(released, web, "odd", ODD).add().add(url=web.serve("/loose.gmt", gmt()), title="Loose").build(PRIVATE)
    add_pinned(released, web, "new", "NEW\tnew\tTP53\n").entries.reverse()
    for expected in (["/loose.gmt", "/new.gmt"], ["/loose.gmt"]):
        asked, rules = rebuild(released.save(), web)
        assert (asked, rules.count("reused")) == (expected, 1)
        warm = contents(released.out)
        run("build", "--out", "cold", PRIVATE, "--no-cache", status=0)
        assert warm == contents(released.root / "cold")


@pytest.mark.parametrize("change", [{"description": "Other."}, {"encoding": "utf-8"}, {"has_descriptions": True}])
def test_a_changed_entry_is_downloaded(released, web, change):
    released.entries[0] |= change
    assert rebuild(released.save(), web) == (["/a.gmt"], [])


def test_a_new_pin_is_checked_but_its_case_is_no_change(released, web):
    released.entries[0]["sha256"] = released.entries[0]["sha256"].upper()
    assert rebuild(released.save(), web) == ([], ["reused"])
    released.entries[0]["sha256"] = "a" * 64
    with pytest.raises(builder.BuildRefusedError, match="2 errors") as refusal:
        rebuild(released.save(), web)
    assert "sha256-mismatch" in [finding.rule for finding in refusal.value.report.findings]


def test_other_gene_files_call_for_the_file(released, web):
    write_genes(released.root / "genes", "9606", list(reversed(HUMAN)))
    assert rebuild(released, web) == (["/a.gmt"], [])
    # The database does not hold this file, but it bears on the sets.
    write(released.root / "genes/9606_history.tsv.gz", gzip.compress(b"\n" * len(HUMAN)))
    assert rebuild(released, web) == (["/a.gmt"], [])


def test_a_lowered_limit_is_applied(released, web):
    with pytest.raises(builder.BuildRefusedError) as refusal:
        rebuild(released.limit(cells=3), web)
    assert [finding.rule for finding in refusal.value.report.findings] == ["limit-exceeded"]


@pytest.mark.parametrize("key", ["reader_sha256", "writer_sha256"])
@pytest.mark.parametrize("is_recorded", [True, False])
def test_a_release_of_other_code_is_not_reused(released, web, key, is_recorded):
    provenance = released.provenance()
    del provenance[key]
    write(released.out / "provenance.json", json.dumps(provenance | ({key: "0" * 64} if is_recorded else {})))
    assert rebuild(released, web) == (["/a.gmt"], [])


def test_a_carried_collection_is_tried_and_reported_until_its_link_works(released, web):
    web.serve("/a.gmt", 404)
    assert rebuild(released, web) == ([], ["reused"])
    assert rebuild(released, web, no_cache=True) == (["/a.gmt"], ["carried-over"])
    assert rebuild(released, web) == (["/a.gmt"], ["carried-over"])
    web.serve("/a.gmt", gmt())
    assert rebuild(released, web) == (["/a.gmt"], [])
    assert rebuild(released, web) == ([], ["reused"])


def test_the_link_watch_still_tries_a_pinned_link(released, web):
    web.serve("/a.gmt", 404)
    assert "url-not-found" in run("links", PRIVATE, status=1).text


@pytest.mark.parametrize("name", ["provenance.json", "9606_set2gene.tsv.gz"])
def test_a_damaged_release_only_costs_the_downloads(released, web, name):
    before, copy = contents(released.out), shutil.copytree(released.out, released.root / "copy")
    write(copy / name, gzip.compress(b"1\n2\n"))
    assert rebuild(released, web, copy) == (["/a.gmt"], ["not-reused"])
    assert contents(released.out) == before


def test_offline_a_folder_is_reused_and_no_server_is_asked(released, web):
    assert rebuild(released, web, offline=True) == ([], ["reused"])
    url = web.serve_folder(released.out, "/last")
    run("build", "--out", "other", "--previous", url, "--offline", status=1)
    assert web.log == []


def test_from_github_before_the_first_release_after_it_and_in_an_outage(released, web, github, pauses, monkeypatch):
    monkeypatch.setenv("GITHUB_SERVER_URL", github.api.url)
    releases = f"{github.html}/releases"
    assert rebuild(add_pinned(released, web, "b", "B\tb\tBAX\n"), web, releases) == (["/a.gmt", "/b.gmt"], [])
    run("publish", released.out, status=0)
    assert rebuild(released, web, releases) == ([], ["reused"])
    github.fault = lambda *_: "502 before"
    assert rebuild(released, web, releases) == (["/a.gmt", "/b.gmt"], ["not-reused"])
    waits_for_two = len(pauses)
    pauses.clear()
    released.entries.pop()
    rebuild(released.save(), web, releases)
    assert len(pauses) == waits_for_two
