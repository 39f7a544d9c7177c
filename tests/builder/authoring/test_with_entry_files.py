"""add, update and remove in a feedstock that has entry files."""

import gzip
import json

import pytest

from support.commands import git, run
from support.pulls import commit, start_repository
from support.stock import HUMAN, built_sets, entry, gmt, write, write_genes

PRIVATE = "--allow-private-hosts"
FIELDS = entry(title=None, url=None, species=None, id=None)


@pytest.fixture
def stock(stock):
    return stock.use_entry_files()


def add(file, title="New", status=0):
    flags = [f"--{name}={value}" for name, value in FIELDS.items()]
    return run("add", file, "--title", title, *flags, PRIVATE, status=status)


def files(stock):
    paths = (path for path in stock.root.rglob("*") if path.is_file())
    return {path.relative_to(stock.root).as_posix(): path.read_bytes() for path in paths}


def written(stock, name):
    return json.loads((stock.root / name).read_bytes())


@pytest.mark.parametrize("folder", ["collections", "data/custom"])
@pytest.mark.parametrize(("name", "data"), [("a b.gmt", gmt()), ("a b.gmt.gz", gzip.compress(gmt().encode()))])
def test_add_writes_the_pair_and_touches_nothing_else(stock, folder, name, data):
    before = files(stock.add().use_entry_files(folder))
    assert f'Commit "{folder}/a b.json" and "{folder}/{name}"' in add(stock.write(f"../{name}", data)).out
    assert written(stock, f"{folder}/a b.json") == entry(title="New", url=None)
    assert (files(stock).items() > before.items(), len(files(stock))) == (True, len(before) + 2)
    assert stock.validate().rules() == []
    run("remove", "a b", status=0)
    assert files(stock) == before


def test_two_adds_on_two_branches_merge_cleanly(stock, web):
    start_repository(stock.root)
    given = {"one": stock.write("../one.gmt", "ONE\ta\tTP53\n"), "two": stock.write("../two.gmt", "TWO\ta\tBAX\n")}
    given |= {name: web.serve(f"/{name}/download", f"{name}\ta\tBRCA1\n") for name in ("three", "four")}
    for branch, file in given.items():
        git(stock.root, "checkout", "--quiet", "-b", branch, "main")
        add(file, title=branch)
        commit(stock.root)
    git(stock.root, "checkout", "--quiet", "main")
    for branch in given:
        git(stock.root, "merge", "--no-edit", branch)
    assert git(stock.root, "status", "--short") == ""
    assert [name for name, *_ in built_sets(stock.build(PRIVATE))] == ["four", "ONE", "three", "TWO"]


@pytest.mark.parametrize("url", ["x.gmt", "collections/x.txt", "collections/lab/x.gmt", "collections/.x.gmt"])
def test_a_url_that_is_not_the_default_is_written(stock, url):
    add(stock.write(url, gmt()))
    assert (written(stock, "collections/x.json")["url"], stock.validate().all) == (url, [])


@pytest.mark.parametrize("taken", ["x", "X"])
def test_an_entry_file_is_never_overwritten(stock, taken):
    stock.add_file(taken, url="old.gmt").write("old.gmt", gmt())
    before = files(stock)
    add(stock.write("../x.gmt", gmt()))
    assert written(stock, "collections/x-2.json")["url"] == "collections/x.gmt"
    assert files(stock).items() > before.items()


def test_add_does_not_make_another_entrys_file_ambiguous(stock):
    before = files(stock.add_file("x"))
    assert "collections/x-2.gmt.gz" in add(stock.write("../x.gmt.gz", gzip.compress(gmt().encode()))).out
    assert (files(stock).items() > before.items(), stock.validate().rules()) == (True, [])


@pytest.mark.parametrize("command", ["update", "remove"])
def test_a_url_that_names_another_entrys_file_costs_that_nothing(stock, command):
    before = files(stock.add_file("a").add_file("b", url="collections/a.json"))
    run(command, "b", *([stock.write("../new.gmt", gmt())] if command == "update" else []), status=0)
    del before["collections/b.json"]
    assert (files(stock).items() >= before.items(), stock.validate().rules()) == (True, [])


def test_a_file_that_has_its_entry_is_not_added_again(stock):
    before = files(stock.add_file("x"))
    for given in ("collections/x.gmt", "collections/x.json"):
        assert 'has its entry already, in "collections/x.json"' in add(given, status=1).text
    assert files(stock) == before


def test_a_refusal_points_at_no_file_that_was_not_written(stock):
    before = files(stock.add_file("x"))
    text = add(stock.write("../new.gmt", gmt()), title="x", status=1).text
    assert ('of "collections/x.json"' in text, "new.json" in text, files(stock)) == (True, False, before)


@pytest.mark.parametrize(("flags", "holder"), [(["--entry-files"], "collections/x.json"), ([], "manifest.json")])
def test_init_turns_them_on_when_asked(tmp_path, monkeypatch, flags, holder):
    run("init", tmp_path / "lab", "--git-url", "https://example.org/tools", *flags, status=0)
    monkeypatch.chdir(tmp_path / "lab")
    write_genes(tmp_path / "lab/genes", "9606", HUMAN)
    assert f'Commit "{holder}"' in add(write(tmp_path / "x.gmt", gmt())).out
    run("validate", "--strict", status=0)
    editor = json.loads((tmp_path / "lab/.vscode/settings.json").read_bytes())
    assert [(tmp_path / "lab" / schema["url"]).is_file() for schema in editor["json.schemas"]] == [True, True]


def test_add_keeps_to_the_limit_on_all_entries(stock):
    stock.add().write("feedstock.toml", 'entries = "collections"\nlimits.manifest_entries = 1')
    before = files(stock)
    assert "manifest_entries" in add(stock.write("../x.gmt", gmt()), status=1).text
    assert files(stock) == before


def test_other_files_without_an_entry_do_not_stop_add(stock):
    stock.write("collections/later.gmt", gmt())
    assert "later" not in add(stock.write("collections/x.gmt", gmt())).text


def test_update_changes_only_the_sets(stock):
    before = files(stock.add().add_file("x").add_file("y"))
    run("update", "x", stock.write("../new.gmt", "N\tn\tBAX\n"), status=0)
    assert files(stock) == before | {"collections/x.gmt": b"N\tn\tBAX\n"}


def test_update_to_a_packed_file_and_to_a_link(stock, web):
    stock.add_file("x")
    run("update", "x", stock.write("../new.gmt.gz", gzip.compress(b"P\tp\t581\n")), status=0)
    assert (built_sets(stock.build()), stock.validate().all) == ([("P", "p", ["BAX"])], [])
    run("update", "x", web.serve("/x.gmt", "L\tl\tTP53\n"), PRIVATE, status=0)
    assert built_sets(stock.build(PRIVATE)) == [("L", "l", ["TP53"])]
    assert [name for name in files(stock) if name.startswith("collections")] == ["collections/x.json"]


def test_the_manifests_own_entries_are_still_edited_there(stock):
    stock.add(gmt(), url="collections/own.gmt").add_file("x")
    run("update", "own", stock.write("../new.gmt", "N\tn\t581\n"), status=0)
    assert written(stock, "manifest.json")[0]["id"] == "entrez"
    run("remove", "own", status=0)
    assert (written(stock, "manifest.json"), stock.validate().all) == ([], [])
