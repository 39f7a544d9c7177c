import hashlib
import json
import shutil
import signal
import sys

import pytest

from builder.database.provenance import built_files
from builder.database.staging import replacing
from validator import __version__
from validator.core.errors import InputError

from support.commands import run, spawn, unix_only
from support.starter import copy_starter
from support.stock import contents, lines, unpacked


def sha256(path):
    return hashlib.sha256(path.read_bytes()).hexdigest()


def test_the_files_to_the_byte(stock):
    stock.add("Ä_b\tİ\u212a - x-1 X-1\tBRCA1\tTP53\tGENE9\nB\t\n", title="One").add("b\té\tBRCA1\n", title="Two")
    out = stock.build()
    details = "\tSets for a test.\t9606\tThe lab\thttps://example.org/paper"
    gene2set = ["0", "", "0\t2", *[""] * 16, "0", *[""] * 50]
    expected = {
        "collections.tsv": [f"One{details}", f"Two{details}"],
        "collections.tsv.gz": [f"One{details}\t2", f"Two{details}\t1"],
        "collections.tsv.ranges.gz": ["59\t2", "59\t1"],
        "sets.tsv": ["Ä_b\tİ\u212a - x-1 X-1", "B\t", "b\té"],
        "sets.tsv.gz": ["Ä_b\tİ\u212a - x-1 X-1\t3", "B\t\t0", "b\té\t1"],
        "sets.tsv.ranges.gz": ["20\t3", "2\t0", "4\t1"],
        "set2gene.tsv": ["0\t2\t17", "", "2"],
        "set2gene.tsv.ranges.gz": ["6", "0", "1"],
        "gene2set.tsv": gene2set,
        "gene2set.tsv.ranges.gz": [str(len(line)) for line in gene2set],
        "tokens-names.tsv": ["0\t1\t1"],
        "tokens-names.tsv.ranges.gz": ["b\t5"],
        "tokens-descriptions.tsv": ["0", "0"],
        "tokens-descriptions.tsv.ranges.gz": ["-\t1", "x-1\t1"],
    }
    for stem in ("set2gene", "gene2set", "tokens-names", "tokens-descriptions"):
        expected[f"{stem}.tsv.gz"] = expected[f"{stem}.tsv"]
    for kind in ("symbol", "entrez", "ensembl"):
        expected[f"{kind}.tsv.gz"] = lines(stock.root / f"genes/9606_{kind}.tsv.gz")
    assert {path.name[5:]: lines(path) for path in out.glob("9606_*")} == expected


def test_the_provenance_names_every_input_and_output(stock):
    out = stock.add().add_mouse().limit(retries=1).build()
    provenance = stock.provenance()
    assert provenance["version"] == __version__
    assert provenance["manifest"] == {"sha256": sha256(stock.manifest), "species": ["9606", "10090"]}
    assert provenance["settings_sha256"] == sha256(stock.root / "feedstock.toml")
    assert provenance["files"] == {path.name: sha256(path) for path in out.glob("*_*")}
    assert len(provenance["files"]) == 2 * 21
    human = provenance["species"]["9606"]
    assert human["gene_files"] == {path.name: sha256(path) for path in stock.root.glob("genes/9606*")}
    assert [(c["sha256"], c["match_rate"]) for c in human["collections"]] == [(sha256(stock.root / "sets.gmt"), 1)]


def test_another_process_in_another_folder_writes_the_same_bytes(stock, tmp_path):
    shutil.copytree(stock.add().add_mouse().root, tmp_path / "copy")
    spawn("feedstock", "build", tmp_path / "copy/manifest.json", "--out", tmp_path / "again")
    assert contents(tmp_path / "again") == contents(stock.build())


def test_the_build_refuses_what_validation_refuses_and_keeps_the_old_output(stock):
    before = contents(stock.add().build())
    stock.add("A\ta\tNOPE\n")
    assert "low-match-rate" in run("build", "manifest.json", "--out", stock.out, status=1).out
    assert contents(stock.out) == before


def test_no_stale_file_survives(stock):
    stock.add().add_mouse().build()
    stock.entries.pop()
    assert len(contents(stock.save().build())) == 22


@pytest.mark.parametrize("built_before", [False, True])
@pytest.mark.parametrize(
    "name",
    [
        "thesis.docx",
        "notes/a.txt",
        "9606_synonyms.tsv.gz",
        "9606_history.tsv.gz",
        "2024_results.tsv",
        "9606_tsne.tsv.gz",
        "10090_sets.tsv",
    ],
)
def test_out_never_wipes_what_is_not_ours(stock, built_before, name):
    stock.add()
    if built_before:
        stock.build()
    theirs = stock.write(stock.out / name, "mine")
    assert name.partition("/")[0] in run("build", "manifest.json", "--out", stock.out, status=1).err
    assert theirs.read_text() == "mine"


def test_a_file_that_is_saved_in_out_during_the_build_is_kept(stock):
    before = contents(stock.add().build())
    with pytest.raises(InputError, match="thesis"), replacing(stock.out, built_files):
        stock.write(stock.out / "thesis.docx", "mine")
    assert contents(stock.out) == before | {"thesis.docx": b"mine"}


@pytest.mark.parametrize("out", [".", "genes", "sets.gmt"])
def test_out_never_wipes_the_feedstock(stock, out):
    run("build", stock.add().manifest, "--out", out, status=1)
    assert stock.validate().all == []


@unix_only
@pytest.mark.parametrize("can_swap", [True, False])
def test_a_killed_build_leaves_the_old_output_whole(stock, monkeypatch, can_swap):
    before = contents(stock.add().build())
    stock.add_mouse()
    program = """
import os, sys
sys.addaudithook(lambda e, a: e == "open" and str(a[0]).endswith("10090_sets.tsv") and os.kill(os.getpid(), 9))
import builder.__main__
"""
    spawn(sys.executable, "-c", program, "build", "manifest.json", "--out", stock.out, status=-signal.SIGKILL)
    assert contents(stock.out) == before
    if not can_swap:
        monkeypatch.setattr("builder.database.staging._exchange", lambda *_: False)
    assert len(contents(stock.build())) == 43
    assert not list(stock.out.parent.glob(".*building"))


def test_a_full_disk_is_our_failure_and_leaves_the_old_output(stock, monkeypatch):
    def full(*_):
        raise OSError(28, "No space left on device")

    before = contents(stock.add().build())
    monkeypatch.setattr("pathlib.Path.write_bytes", full)
    assert "Free some disk space" in run("build", "manifest.json", "--out", stock.out, status=3).err
    assert contents(stock.out) == before


def test_two_builds_do_not_write_one_folder(stock):
    with replacing(stock.out, built_files):
        assert "Another run" in run("build", stock.add().manifest, "--out", stock.out, status=3).err


def shards_of(stock, folder):
    species = run("species", stock.manifest, status=0).json
    for taxid in species:
        run("build", stock.manifest, "--species", taxid, "--out", folder / taxid, status=0)
    return [folder / taxid for taxid in species]


def test_gathered_shards_equal_a_single_build(stock, tmp_path):
    shards = shards_of(stock.add().add_mouse().add(), tmp_path)
    run("gather", *shards[::-1], "--out", tmp_path / "whole", status=0)
    assert contents(tmp_path / "whole") == contents(stock.build())


def test_gather_refuses_missing_doubled_foreign_and_damaged_shards(stock, tmp_path):
    def refusal(*shards):
        return run("gather", *shards, "--out", tmp_path / "whole", status=1).err

    human, mouse = shards_of(stock.add().add_mouse(), tmp_path / "old")
    assert "10090 is missing" in refusal(human)
    assert "in two of the folders" in refusal(human, mouse, human)
    assert "another manifest" in refusal(shards_of(stock.add(), tmp_path / "new")[0], mouse)
    (mouse / "10090_sets.tsv").write_text("")
    assert "fails verification" in refusal(human, mouse)
    assert not (tmp_path / "whole").exists()


def test_a_species_that_the_manifest_lacks(stock):
    assert "9606" in run("build", stock.add().manifest, "--species", "10090", "--out", stock.out, status=1).err


def test_the_starter_data_builds_offline_and_covers_each_id_type(tmp_path):
    manifest = copy_starter(tmp_path)
    assert run("validate", manifest, "--offline", "--strict", "--format", "json", status=0).json["ok"]
    run("build", manifest, "--out", tmp_path / "database", status=0)
    assert "Not checked" not in run("verify", tmp_path / "database", status=0).out
    (human,) = json.loads(unpacked(tmp_path / "database/provenance.json"))["species"].values()
    assert {"entrez", "ensembl", "symbol"} <= {collection["id"] for collection in human["collections"]}
