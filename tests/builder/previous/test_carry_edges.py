"""The rarer cases of a build that has a previous release."""

import errno
import hashlib
import io
import json

import pytest

from support.commands import run
from support.stock import contents, gmt, write

PRIVATE = "--allow-private-hosts"


@pytest.fixture
def released(stock, web):
    stock.add(url=web.serve("/a.gmt", gmt())).build(PRIVATE, "--no-cache")
    return stock


@pytest.fixture
def pinned(stock, web):
    stock.add(url=web.serve("/a.gmt", gmt()), sha256=sha256(gmt())).build(PRIVATE, "--no-cache")
    return stock


def sha256(text):
    return hashlib.sha256(text.encode()).hexdigest()


def rebuild(stock, previous, *flags, status=0):
    flags = ["--out", stock.out, "--previous", previous, PRIVATE, *flags]
    return " ".join(run("build", stock.manifest, *flags, status=status).text.split())


def record_of(stock):
    return stock.provenance()["species"]["9606"]["collections"][0]


def test_it_names_the_release_that_last_read_the_link_however_often_it_is_carried(released, web):
    web.serve("/a.gmt", 404)
    for tag in ("indices-v1.0.0", "indices-v1.0.1"):
        said = rebuild(released, web.serve_folder(released.out, f"/releases/download/{tag}"))
        assert 'carried over from the release "indices-v1.0.0"' in said
        assert record_of(released)["carried"]["release"] == "indices-v1.0.0"


class FullDisk(io.BytesIO):
    def write(self, _):
        raise OSError(errno.ENOSPC, "No space left on device")


def test_a_failure_of_our_own_is_not_taken_for_a_dead_link(released, monkeypatch):
    before = contents(released.out)
    monkeypatch.setattr("tempfile.SpooledTemporaryFile", lambda _: FullDisk())
    said = rebuild(released, released.out, status=3)
    assert ("No space left" in said, "carried" in said) == (True, False)
    assert contents(released.out) == before


def test_the_very_file_that_was_released_is_judged_by_todays_rules(released, web):
    """The provenance is changed to say that an earlier version let this file pass."""
    provenance = json.dumps(released.provenance()).replace(sha256(gmt()), sha256("<html>"))
    write(released.out / "provenance.json", provenance)
    web.serve("/a.gmt", "<html>")
    said = rebuild(released, released.out, status=1)
    assert ("not-a-gmt" in said, "carried" in said) == (True, False)


def test_an_outage_is_waited_out_once_and_not_for_each_dead_link(stock, web, github, pauses, monkeypatch):
    monkeypatch.setenv("GITHUB_SERVER_URL", github.api.url)
    github.fault = lambda *_: "502 before"
    waits = []
    for name in ("a", "b"):
        pauses.clear()
        rebuild(stock.add(url=web.serve(f"/{name}.gmt", 404)), f"{github.html}/releases", status=3)
        waits.append(len(pauses))
    assert waits[0] == waits[1] > 0


def test_damaged_gene_files_are_reported_although_the_link_is_pinned(pinned):
    pinned.write("genes/9606_symbol.tsv.gz", "not packed")
    assert "invalid-gene-files" in rebuild(pinned, pinned.out, status=1)


def test_offline_no_server_is_asked_for_the_gene_files(pinned, web):
    genes = web.serve_folder(pinned.root / "genes", "/genes")
    web.log.clear()
    said = rebuild(pinned, pinned.out, "--offline", "--genes", genes, status=1)
    assert ("--offline" in said, web.log) == (True, [])


@pytest.mark.parametrize("in_entry_file", [False, True])
def test_an_unchanged_manifest_vouches_only_for_the_entries_in_it(stock, web, in_entry_file):
    """For a release that does not record each entry whole."""
    url = web.serve("/a.gmt", gmt())
    if in_entry_file:
        stock.use_entry_files().add_file("x", url=url)
    else:
        stock.add(url=url)
    stock.build(PRIVATE, "--no-cache")
    provenance = stock.provenance()
    del provenance["species"]["9606"]["collections"][0]["fields"]
    write(stock.out / "provenance.json", json.dumps(provenance))
    web.serve("/a.gmt", 404)
    if in_entry_file:
        path = stock.root / "collections/x.json"
        write(path, json.dumps(json.loads(path.read_bytes()) | {"maintainer": "Someone else"}))
    said = rebuild(stock, stock.out, "--no-cache", status=int(in_entry_file))
    assert ('differs in "maintainer"' if in_entry_file else "is carried over") in said
