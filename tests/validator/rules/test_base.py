"""validate --base, and the note on sets that the feedstock already has."""

import shutil

import pytest

from support.stock import HUMAN, MANY, SETS, gmt, write_genes

PRIVATE = "--allow-private-hosts"


@pytest.fixture
def against_base(stock, web, tmp_path):
    stock.add(title="Local").add(url=web.serve("/dead.gmt", 404), title="Dead").add(url="gone.gmt", title="Bad\t")
    shutil.copytree(stock.root, tmp_path / "base")
    return lambda: stock.save().validate("--base", tmp_path / "base/manifest.json", PRIVATE)


def changes(found):
    return [(change["kind"], change["title"]) for change in found.report["changes"]]


def test_nobody_fails_for_other_peoples_entries_or_for_moving_them(stock, web, against_base):
    stock.entries.reverse()
    found = against_base()
    assert (found.status, found.all, changes(found), web.log) == (0, [], [], [])


def test_only_the_new_entry_is_downloaded(stock, web, against_base):
    stock.add(url=web.serve("/new.gmt", "A\ta\tTP53\n"), title="New")
    found = against_base()
    assert (found.status, changes(found), web.log) == (0, [("added", "New")], [("GET", "/new.gmt", 200)])


def test_a_local_file_that_alone_changed_is_checked(stock, against_base):
    stock.write("sets.gmt", "A\ta\tNOPE\n")
    found = against_base()
    assert (found.only("low-match-rate")["entry"], changes(found)) == (0, [("changed", "Local")])


def test_a_local_file_that_was_deleted(stock, against_base):
    (stock.root / "sets.gmt").unlink()
    assert against_base().only("file-not-found")["entry"] == 0


def test_a_new_title_is_a_change_and_a_removal_is_reported(stock, against_base):
    stock.entries[0]["title"] = "Renamed"
    del stock.entries[1]
    found = against_base()
    assert (found.status, changes(found)) == (0, [("changed", "Renamed"), ("removed", "Dead")])
    assert '"Dead"' in found.of("collection-removed")["message"]


def test_a_clash_with_an_old_entry_is_the_new_ones_wherever_it_stands(stock, against_base):
    stock.add("A\ta\tTP53\n", title="Dead").entries.reverse()
    assert against_base().only("duplicate-title")["entry"] == 0


def test_a_base_in_the_same_folder_says_what_it_cannot_compare(stock):
    shutil.copy(stock.add().manifest, "old.json")
    assert "same folder" in stock.validate("--base", "old.json").of("not-checked")["message"]


def test_repeated_sets_get_a_note_that_never_fails(stock, against_base):
    stock.add(gmt([("COPY", "x", MANY[::-1]), ("OWN", "x", MANY[1:])]), title="New")
    note = against_base().of("sets-already-present")
    assert (note["severity"], note["entry"]) == ("note", 3)
    assert '1 of 2 sets: "COPY" as "LARGE" in "Local"' in note["message"]


def test_repeats_are_found_in_the_download_cache_and_across_id_types(stock, web, tmp_path):
    stock.add(url=web.serve("/old.gmt", gmt(SETS)), title="Old").validate(PRIVATE)
    shutil.copytree(stock.root, tmp_path / "base")
    found = stock.add("COPY\tx\t7157\t581\t3105\n", id="entrez").validate("--base", "../base/manifest.json", "--strict")
    assert (found.status, found.rules("note"), len(web.log)) == (0, ["sets-already-present"], 1)


def test_a_slip_that_the_base_has_too_is_not_the_contributors(stock, tmp_path):
    def with_slips(times):
        text = stock.save().manifest.read_text()
        stock.write("manifest.json", text.replace('"id": "symbol",', '"id": "symbol", "id": "symbol",', times))
        return stock

    stock.add()
    shutil.copytree(with_slips(1).root, tmp_path / "base")
    stock.add("A\ta\tTP53\n")
    assert with_slips(1).validate("--base", "../base/manifest.json").status == 0
    with_slips(2).validate("--base", "../base/manifest.json").only("duplicate-key")


def test_entries_are_matched_again_with_gene_files_that_changed(stock, against_base):
    write_genes(stock.root / "genes", "9606", HUMAN[:5])
    found = against_base()
    assert (found.rules("error"), changes(found)) == (["low-match-rate", "url-not-found", "file-not-found"], [])
    assert "3 unchanged entries" in found.of("judged-again")["message"]
    assert 'gene files of species "9606"' in found.of("judged-again")["message"]


def test_a_gene_file_that_no_entry_is_matched_with_is_only_read(stock, web, against_base):
    stock.write("genes/9606_entrez.tsv.gz", "oops\n")
    against_base().only("invalid-gene-files")
    assert web.log == []


@pytest.mark.parametrize(
    "settings", ["# A remark", 'genes = "copy"', "limits.cells = 900_000_000", "limits.parallel_downloads = 1"]
)
def test_a_harmless_change_is_not_blamed_for_a_dead_link(stock, web, against_base, settings):
    shutil.copytree(stock.root / "genes", stock.root / "copy")
    stock.write("feedstock.toml", settings)
    write_genes(stock.root / "genes", "10090", HUMAN)
    found = against_base()
    assert (found.status, found.all, web.log) == (0, [], [])


def test_a_lower_limit_on_downloads_judges_only_links(stock, against_base):
    stock.limit(retries=0)
    found = against_base()
    assert found.only("url-not-found")["entry"] == 1
    assert "the settings lower retries" in found.of("judged-again")["message"]


def test_a_lower_limit_on_the_manifest_is_not_the_fault_of_the_base(stock, against_base):
    stock.limit(manifest_entries=2)
    against_base().only("limit-exceeded", "manifest_entries")


def test_removing_every_entry_fails(stock, against_base):
    stock.entries.clear()
    against_base().only("empty-manifest")


def test_a_mere_copy_of_the_manifest_says_what_it_cannot_compare(stock, web, tmp_path):
    shutil.copy(stock.add(url=web.serve("/dead.gmt", 404)).manifest, tmp_path / "old.json")
    found = stock.validate("--base", "../old.json", PRIVATE)
    assert (found.status, web.log) == (0, [])
    assert "lone copy" in found.of("not-checked")["message"]
    stock.write("feedstock.toml", 'genes = "gnes"')
    stock.validate("--base", "../old.json", PRIVATE).only("invalid-gene-files", "does not exist")


def test_a_new_gene_folder_replaces_the_default_for_every_species(stock, tmp_path):
    shutil.copytree(stock.add_mouse().root, tmp_path / "base", ignore=shutil.ignore_patterns("genes"))
    for path in stock.root.glob("genes/10090_*"):
        path.unlink()
    stock.validate("--base", "../base/manifest.json", "--offline").only("species-without-genes")
