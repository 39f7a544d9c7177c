"""Every reader of a database takes a repository's releases address."""

import json
from pathlib import Path

import pytest

import builder

from support.commands import run
from support.stock import contents

FIRST = "indices-v0.1.0"


@pytest.fixture
def releases(github, stock, monkeypatch):
    monkeypatch.setenv("GITHUB_SERVER_URL", github.api.url)
    run("publish", stock.add().build(), status=0)
    github.add_release("genes-v9.0.0")
    return f"{github.html}/releases"


def ask(address):
    return run("query", address, "--gene", "TP53", "--format", "json", status=0).json


def test_an_answer_names_its_release_and_the_address_that_repeats_it(releases, stock, github):
    address, first = f"{releases}/download/{FIRST}", ask(releases)
    assert first == ask(stock.out) | {"release": {"tag": FIRST, "address": address}}
    for layout in ("table", "tsv"):
        assert f"query {address}" in run("query", releases, "--text", "*", "--format", layout, status=0).text
    run("publish", stock.add().build(), status=0)
    assert ask(f"{releases}/")["total"] == ask(f"{releases}/latest")["total"] == 2
    assert ask(f"{releases}/tag/{FIRST}") == first
    github.requests.clear()
    assert (ask(address), github.requests) == (first, [])


def test_a_private_release_is_read_through_the_api(releases, stock, github):
    act, respond = github._act, github.api.respond

    def private(exchange, url, *more):
        status, body, headers = act(exchange, url, *more)
        return status, body | {"private": True} if github.api.url + url.path == github.base else body, headers

    github._act = private
    github.api.respond = lambda exchange: respond(exchange) if "/repos/" in exchange.path else exchange.send(404)
    assert ask(releases) == ask(stock.out) | {"release": {"tag": FIRST, "address": f"{releases}/tag/{FIRST}"}}


def test_the_other_readers_give_what_they_give_for_the_folder(releases, stock):
    assert builder.read_sets(releases) == builder.read_sets(stock.out)
    assert run("verify", releases, status=0).out == run("verify", stock.out, status=0).out
    for number, command in enumerate([["export", "gmt"], ["export", "emblcd", "--species", "9606"], ["gather"]]):
        for name, database in (("here", stock.out), ("there", releases)):
            run(*command, database, "--out", f"{name}/{number}", status=0)
    assert Path("there/0").read_bytes() == Path("here/0").read_bytes()
    assert [contents(Path("there", n)) for n in "12"] == [contents(Path("here", n)) for n in "12"]
    run("site", releases, "--out", "there/site", status=0)
    run("site", stock.out, "--out", "here/site", "--release", FIRST, status=0)
    assert contents(Path("there/site")) == contents(Path("here/site"))


def test_serve_shows_a_download_that_goes_with_it(releases, stock, monkeypatch):
    from builder.site import serve

    seen, make = {}, serve.make_preview

    def preview(folder, port):
        server = make(folder, port)
        server.serve_forever = lambda: seen.update(folder=folder, files=contents(folder))
        return server

    monkeypatch.setattr(serve, "make_preview", preview)
    run("serve", releases, "--port", "0", status=0)
    assert (seen["files"], seen["folder"].exists()) == (contents(stock.out), False)


def test_a_release_that_is_absent_damaged_or_out_of_reach_is_said_so(releases, github):
    assert "no released database" in run("query", f"{releases}/tag/v7", "--text", "a", status=1).text
    github.assets[:] = [asset for asset in github.assets if asset["name"] != "9606_sets.tsv"]
    assert "9606_sets.tsv is missing" in run("verify", releases, status=1).out
    github.requests.clear()
    assert "--offline" in run("verify", releases, "--offline", status=1).text
    assert github.requests == []


def test_a_download_takes_only_plain_file_names(web):
    web.serve("/provenance.json", json.dumps({"files": {"../x": ""}}))
    assert "no name for a file" in run("verify", web.url, status=1).text


def test_a_database_is_not_asked_for_a_look_up_index(stock, web):
    assert ask(web.serve_folder(stock.add().build()))["total"] == 1
    assert not [path for _, path, _ in web.log if "entrynam" in path]
