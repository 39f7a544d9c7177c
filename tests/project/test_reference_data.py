"""Real data, and the results that other programs give for it."""

import json
import re
import shutil

import pytest

from support.commands import run
from support.stock import built_sets, differing_from_upstream, lines, unpacked


@pytest.mark.slow
def test_the_corpus_builds_to_upstreams_bytes_and_no_larger(reference, corpus_database):
    assert differing_from_upstream(reference, corpus_database) == []
    packed = [path for path in corpus_database.glob("*.gz") if not re.search("entrez|ensembl|symbol", path.name)]
    assert len(packed) == 12
    assert sum(path.stat().st_size for path in packed) <= 7_336_616
    assert "Verified 46,818 sets" in run("verify", corpus_database, status=0).out


@pytest.fixture
def real(stock, reference):
    shutil.rmtree("genes")
    shutil.copytree(reference / "corpus/genes", "genes", copy_function=shutil.copyfile)
    return stock


@pytest.mark.parametrize("number", range(39))
def test_each_saved_form(real, reference, number):
    (case,) = json.loads((reference / "inputs/gmt/expected.json").read_bytes())[number : number + 1]
    found = real.add((reference / "inputs/gmt" / case["file"]).read_bytes(), **case["entry"]).validate()
    outcome = "error" if found.rules("error") else "warning" if found.rules() else "clean"
    assert (case["file"], outcome) == (case["file"], case["outcome"])
    said = [f"{f['message']} {f['hint']}" for f in found.all if f["severity"] == outcome]
    assert outcome == "clean" or any(re.search(case["mentions"], text, re.IGNORECASE) for text in said)
    if outcome != "error":
        assert built_sets(real.build()) == [(s["name"], s["description"], sorted(s["symbols"])) for s in case["sets"]]


def public(real, reference, name, **fields):
    (path,) = reference.glob(f"inputs/real/{name}*")
    return real.add(path.read_bytes(), id="entrez" if "entrez" in path.name else "symbol", **fields).validate()


@pytest.mark.parametrize(
    ("name", "status", "sets", "percent", "rules"),
    [
        ("msigdb", 0, 50, 98.9, []),
        ("enrichr", 0, 437, 98, []),
        ("wikipathways", 0, 724, 99.8, []),
        ("baderlab", 0, 2760, 95.7, ["encoding-guessed"]),
        ("braingmt", 0, 918, 98.9, ["repeated-set-name", "empty-sets", "spreadsheet-date"]),
        ("vision", 0, 2, 9500 / 98, ["cell-split"]),
    ],
)
def test_public_files_that_pass(real, reference, name, status, sets, percent, rules):
    found = public(real, reference, name)
    (summary,) = found.report["collections"]
    assert (found.status, summary["sets"]) == (status, sets)
    assert 100 * summary["matched"] / summary["identifiers"] == pytest.approx(
        percent, abs=0.5 if percent == 98 else 0.1
    )
    assert set(rules) <= set(found.rules())


@pytest.mark.parametrize(
    ("name", "pattern"),
    [("reactome", r'93\.9%.*unmatched: "Reactome Pathway"'), ("fgsea", "species is probably wrong")],
)
def test_public_files_that_fail(real, reference, name, pattern):
    finding = public(real, reference, name).of("low-match-rate")
    assert re.search(pattern, finding["message"] + finding["hint"])


def test_declared_mac_roman_reads_the_names(real, reference):
    assert "encoding-guessed" not in public(real, reference, "baderlab", encoding="mac_roman").rules()
    raw = unpacked(next(reference.glob("inputs/real/baderlab*"))).decode("mac_roman")
    names = {line.split("\t")[0].strip() for line in raw.split("\n") if not line.split("\t")[0].isascii()}
    assert names
    assert names <= {name for name, _, _ in built_sets(real.build())}


def classes(folder):
    columns = [lines(folder / f"9606_{kind}.tsv.gz") for kind in ("entrez", "ensembl", "symbol")]
    return sorted([sorted(cell.split("\t")) for cell in row] for row in zip(*columns, strict=True))


@pytest.mark.slow
def test_genes_from_ncbi_are_the_corpus_classes_and_resolve_old_symbols(stock, reference):
    ncbi = reference / "corpus/ncbi"
    sources = ["--gene-info", ncbi / "gene_info.gz", "--gene2ensembl", ncbi / "gene2ensembl.gz"]
    assert "77,360 genes" in run("genes", "--species", "9606", *sources, "--out", "genes", status=0).out
    expected = [gene for gene in classes(reference / "corpus/genes") if gene[2] != ["NEWENTRY"]]
    assert classes(stock.root / "genes") == expected
    found = public(stock, reference, "vision")
    assert '"MLF1IP" as "CENPU"' in found.of("outdated-symbol")["message"]
    assert '"FAM64A" as "PIMREG"' in found.of("outdated-symbol")["message"]
    assert re.search('"HN1" may be .*"JPT1"', found.of("ambiguous-synonym")["message"])
