"""Entries in files of their own, as the commands that only read a feedstock see them."""

import gzip
import json
import shutil

import jsonschema
import pytest

from support.commands import git, linux_only, run
from support.pulls import start_repository
from support.stock import ROOT, built_sets, contents, entry, gmt, lines

BAD = "A\ta\tNOPE\n"


@pytest.fixture
def stock(stock):
    return stock.use_entry_files()


def keep_base(stock):
    return shutil.copytree(stock.root, stock.root.with_name("base"), symlinks=True) / "manifest.json"


def changes(found):
    return [(change["kind"], change["title"]) for change in found.report["changes"]]


def test_they_follow_the_manifest_in_byte_order(stock):
    stock.add(title="Own")
    for name in ("é", "a", "a-b", "Z", "10", "9"):
        stock.add_file(name)
    titles = [line.split("\t")[0] for line in lines(stock.build() / "9606_collections.tsv")]
    assert titles == ["Own", "10", "9", "Z", "a-b", "a", "é"]


def test_they_build_the_bytes_that_the_manifest_would(stock):
    stock.add_file("x").add_file("y", url="data/y.gmt").write("data/y.gmt", "Y\ty\tBAX\n")
    from_files = contents(stock.build(), but=["provenance.json"])
    stock.write("feedstock.toml", "")
    stock.add(title="x", url="collections/x.gmt").add(title="y", url="data/y.gmt")
    assert contents(stock.build(), but=["provenance.json"]) == from_files
    assert list(stock.provenance()["manifest"]) == ["sha256", "species"]


def test_without_the_setting_the_folder_means_nothing(stock):
    stock.add().add_file("x", BAD).write("collections/y.gmt", BAD)
    stock.write("feedstock.toml", "")
    assert stock.validate().all == []


def test_the_folder_need_not_exist_but_an_entry_must(stock):
    stock.validate().only("empty-manifest")
    assert stock.add().validate().all == []


def test_the_default_url_is_the_one_file_beside_it(stock):
    stock.add_file("x.v2", url=None).write("collections/X.V2.gmt.txt", "")
    assert 'no file "collections/x.v2.gmt"' in stock.validate().of("missing-field")["message"]
    (stock.root / "collections/X.V2.gmt.txt").unlink()
    stock.write("collections/x.v2.gmt.gz", gzip.compress(b"PACKED\ta\tTP53\n"))
    assert built_sets(stock.build()) == [("PACKED", "a", ["TP53"])]
    stock.write("collections/x.v2.gmt", gmt())
    assert stock.validate().only("ambiguous-url")["file"] == "collections/x.v2.json"
    stock.add_file("x.v2", url="collections/x.v2.gmt")
    assert stock.validate().only("file-without-entry", "means another file")["file"] == "collections/x.v2.gmt.gz"


def test_a_misspelt_url_is_not_covered_by_the_default(stock):
    stock.add_file("x", ulr="other.gmt")
    stock.validate().only("unknown-field", 'Write "url"')


@pytest.mark.parametrize("name", ["a\\b", "tab\there", "\udcff"])
@linux_only
def test_a_default_url_that_no_entry_may_have_is_a_finding_without_a_fix(stock, name):
    findings = stock.add_file(name, title="T").validate("--fix").all
    assert [(one["line"], one["fix"]) for one in findings if one["severity"] == "error"] == [(1, None)]


def test_findings_name_the_entry_file(stock, monkeypatch):
    stock.add().add_file("x", species="human")
    monkeypatch.chdir(stock.root.parent)
    finding = json.loads(run("validate", "stock/manifest.json", "--format", "json").out)["findings"][0]
    where = [finding[key] for key in ("file", "line", "entry", "entry_file", "entry_line")]
    assert where == ["stock/collections/x.json", 4, 1, "stock/collections/x.json", 1]


def test_a_line_of_a_packed_file_is_shown_at_its_entry_file(stock):
    stock.add_file("x", url="x.gmt.gz").write("x.gmt.gz", gzip.compress(b"A\ta\tTP53\nA\ta\tBAX\n"))
    assert " file=collections/x.json,line=8," in run("validate", "--format", "github").out
    (result,) = run("validate", "--format", "sarif").json["runs"][0]["results"]
    place = result["locations"][0]["physicalLocation"]
    assert (place["artifactLocation"]["uri"], place["region"]) == ("collections/x.json", {"startLine": 8})


def test_duplicates_name_the_other_file(stock):
    found = stock.add(title="Same").add_file("a", title="same", name="n").add_file("b", name="n").validate()
    assert found.of("duplicate-title")["message"].endswith('on line 3 of "manifest.json".')
    assert found.of("duplicate-name")["message"].endswith('on line 8 of "collections/a.json".')


@pytest.mark.parametrize(
    ("text", "rule", "words"),
    [
        ("", "manifest-shape", "empty"),
        (json.dumps([entry()]), "manifest-shape", "no [ ] around it"),
        (json.dumps(entry()) + "," + json.dumps(entry()), "json-syntax", "a file of its own"),
        ('{"A": ["TP53", "BAX"]}', "manifest-shape", "feedstock add"),
        ('{\n<<<<<<< HEAD\n"title": "A"\n=======\n"title": "B"\n>>>>>>> b\n}', "json-syntax", "another name"),
        (b'{"title": "\xe9"}', "manifest-encoding", "UTF-8"),
        ('{"title": ' + "[" * 30, "limit-exceeded", "manifest_depth"),
    ],
)
def test_an_unreadable_entry_file_is_one_finding_and_hides_no_other(stock, text, rule, words):
    stock.add_file("a").add_file("b").write("collections/a.json", text)
    found = stock.validate()
    assert found.only(rule, words)["file"] == "collections/a.json"
    assert [summary["title"] for summary in found.report["collections"]] == ["b"]
    run("species", status=1)
    run("links", status=1)


def test_fix_mends_each_file_and_keeps_the_other_bytes(stock):
    right = stock.add().add_file("x").root.joinpath("collections/x.json").read_text().replace("\n", "\r\n")
    wrong = right.replace('"9606"', "'human'").replace("maintainer", "maintaner") + ","
    path = stock.write("collections/x.json", wrong.encode("utf-16"))
    assert (stock.validate("--fix").rules(), path.read_bytes()) == ([], right.encode("utf-16"))


@pytest.mark.parametrize("name", ["y.JSON", "lab/y.json", ".y.json", "y.json.txt", "y.jsonc", "y.json "])
@linux_only
def test_a_file_that_is_not_read_as_an_entry_is_reported(stock, name):
    stock.add_file("x").write(f"collections/{name}", json.dumps(entry()))
    assert stock.validate().only("ignored-entry-file", '"collections/y.json"')["file"] == f"collections/{name}"


@pytest.mark.parametrize("name", ["y.gmt", "Y.GMT", "lab/y.gmt.xz"])
def test_sets_without_an_entry_are_reported(stock, name):
    stock.add_file("x").write(f"collections/{name}", gmt())
    assert stock.validate().only("file-without-entry")["file"] == f"collections/{name}"


def test_files_that_are_used_or_no_contribution_are_not_reported(stock):
    for name in ("README.md", "._x.json", "._x.gmt", "x.json~", "lab/linked.gmt"):
        stock.write(f"collections/{name}", gmt())
    (stock.root / "link.gmt").symlink_to("collections/lab/linked.gmt")
    stock.add(gmt(), url="./collections/own.gmt").add_file("x", url="link.gmt")
    assert stock.validate().rules() == []


@pytest.mark.parametrize("folder", ["..", "../x", "/x", ".", "a/..", "a\\\\b", "C:/x", "~/x", "a\\u0000", "a "])
def test_the_setting_must_name_a_folder_below(stock, folder):
    stock.add().use_entry_files(folder).validate().only("invalid-settings", 'entries = "collections"')


def test_any_spelling_of_the_folder_will_do(stock):
    assert len(stock.add_file("x").use_entry_files("./collections/").validate().report["collections"]) == 1


@pytest.mark.parametrize("target", ["..", ".", "manifest.json"])
def test_the_folder_may_not_be_a_link_to_elsewhere(stock, target):
    (stock.root / "collections").symlink_to(target)
    stock.add().validate().only("invalid-settings", "symbolic link")


def test_an_entry_file_may_not_be_a_link_to_elsewhere(stock):
    stock.add_file("x").write("../outside.json", json.dumps(entry()))
    (stock.root / "collections/y.json").symlink_to("../../outside.json")
    assert stock.validate().only("path-outside-feedstock")["file"] == "collections/y.json"


def test_a_slip_in_another_setting_loses_no_entry(stock):
    stock.add_file("x").write("feedstock.toml", 'entries = "collections"\ngnes = "genes"')
    stock.validate().only("invalid-settings")


def test_limits_hold_across_all_files(stock):
    stock.add().add_file("a").add_file("b")
    size = sum(path.stat().st_size for path in stock.root.glob("**/*.json"))
    for limit, enough in (("manifest_entries", 3), ("manifest_bytes", size)):
        stock.write("feedstock.toml", f'entries = "collections"\nlimits.{limit} = {enough}')
        assert stock.validate().rules() == []
        stock.write("feedstock.toml", f'entries = "collections"\nlimits.{limit} = {enough - 1}')
        stock.validate().only("limit-exceeded", limit)


def test_moving_an_entry_or_renaming_its_file_is_no_change(stock):
    stock.add(BAD, title="x", url="collections/x.gmt").add_file("y", url="y.gmt").write("feedstock.toml", "")
    base = keep_base(stock)
    stock.entries.clear()
    (stock.root / "collections/y.json").unlink()
    found = stock.use_entry_files().add_file("x", BAD).validate("--base", base)
    assert (found.all, changes(found)) == ([], [])


def test_turning_the_setting_off_removes_collections(stock):
    base = keep_base(stock.add().add_file("x"))
    stock.write("feedstock.toml", "")
    assert changes(stock.validate("--base", base)) == [("removed", "x")]


def test_the_faults_of_the_base_fail_nobody_until_they_are_touched(stock):
    stock.add_file("broken").add_file("unmatched", BAD).write("collections/broken.json", "{")
    base = keep_base(stock)
    found = stock.add_file("new").validate("--base", base)
    assert (found.status, changes(found)) == (0, [("added", "new")])
    stock.write("collections/broken.json", '{"title"')
    stock.validate("--base", base).only("json-syntax")


def test_sets_without_an_entry_are_reported_to_whoever_adds_or_edits_them(stock):
    stock.add_file("x").write("collections/stray.gmt", gmt())
    base = keep_base(stock)
    assert stock.validate("--base", base).rules() == []
    stock.write("collections/stray.gmt", BAD)
    stock.validate("--base", base).only("file-without-entry")


def test_a_broken_entry_is_not_called_removed_and_a_copy_is_the_one_blamed(stock):
    base = keep_base(stock.add_file("x").add_file("z", url="collections/z.gmt"))
    stock.write("collections/x.json", "{")
    shutil.copy(stock.root / "collections/z.json", stock.root / "collections/a.json")
    found = stock.validate("--base", base)
    assert (changes(found), found.of("duplicate-title")["file"]) == ([("added", "z")], "collections/a.json")


def test_a_base_in_the_same_folder_excuses_no_entry_file(stock):
    shutil.copy(stock.add().manifest, "old.json")
    stock.add_file("x", BAD).validate("--base", "old.json").only("low-match-rate")


def test_a_path_from_the_entry_file_gets_the_path_from_the_manifest(stock):
    stock.add_file("x").add_file("x", url="x.gmt")
    assert stock.validate().of("file-not-found")["hint"].endswith('write "collections/x.gmt".')
    (stock.root / "collections/x.gmt").unlink()
    stock.validate().only("file-not-found", "Give the path from the manifest's folder")


def test_an_untracked_entry_file_fails_the_hook(stock):
    start_repository(stock.add().root)
    stock.add_file("x")
    git(stock.root, "add", "collections/x.gmt")
    stock.validate("--tracked").only("file-not-found", '"collections/x.json"')


def test_gather_refuses_builds_from_other_entry_files(stock):
    stock.add_file("human").add_file("mouse", "M\tm\tTrp53\n", species="10090")
    assert run("species").json == ["9606", "10090"]
    for species in ("9606", "10090"):
        run("build", "--species", species, "--out", species, status=0)
    run("gather", "9606", "10090", "--out", "whole", status=0)
    assert contents(stock.root / "whole") == contents(stock.build())
    run("build", "--species", "10090", "--out", "10090", status=0)
    stock.add_file("human", description="Another.")
    run("build", "--species", "9606", "--out", "9606", status=0)
    run("gather", "9606", "10090", "--out", "whole", status=1)


def test_the_link_watch_tries_their_links(stock, web):
    stock.add_file("x", url=web.serve("/dead.gmt", 404))
    assert "collections/x.json:8" in run("links", "--allow-private-hosts", status=1).text


def test_views_name_them(stock):
    stock.add_file("x", "X\tx\tBAX\n").add_file("y").write("view.nal", "DBLIST x\n")
    assert built_sets(stock.build("--view", "view.nal")) == [("X", "x", ["BAX"])]
    stock.add_file("z", url="other/x.gmt").write("other/x.gmt", gmt())
    stock.validate("--view", "view.nal").only("ambiguous-view-member", '"collections/z.json"')


def test_the_editors_schema_needs_every_field_but_the_url():
    schema = jsonschema.Draft202012Validator(json.loads((ROOT / "schemas/entry.schema.json").read_bytes()))
    assert [schema.is_valid(one) for one in (entry(), entry(url=None), entry(id=None))] == [True, True, False]
