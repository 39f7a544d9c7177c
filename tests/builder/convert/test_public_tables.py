"""Public tables, and small ones after their pattern, with model-labelled right results."""

import json
import re
import shutil
from itertools import product

import pytest

from support.commands import run
from support.stock import ROOT, built_sets
from support.tables import add_table, added_sets


@pytest.fixture(scope="module")
def mouse_genes(reference, tmp_path_factory):
    out = tmp_path_factory.mktemp("mouse")
    info = reference / "annotation/Mus_musculus.gene_info.gz"
    run("genes", "--species", "10090", "--gene-info", info, "--out", out, "--offline", status=0)
    return out


def case_of(stock, reference, mouse_genes, folder, number):
    case = json.loads((reference / "inputs" / folder / "expected.json").read_bytes())[number]
    shutil.rmtree("genes")
    shutil.copytree(ROOT / "data/genes", "genes")
    if case.get("mouse_too", True):
        shutil.copytree(mouse_genes, "genes", dirs_exist_ok=True)
    data = (reference / "inputs" / folder / case["file"]).read_bytes()
    return case, lambda *flags: add_table(stock, data, *flags, name=case["file"], status=None)


def as_kept(stock, sets):
    dropped = json.loads(stock.manifest.read_bytes())[0].get("conversion", {}).get("dropped", [])
    return {name: [gene for gene in genes if gene not in dropped] for name, genes in sets.items()}


def unordered(sets):
    return sets and {" ".join(name.split()): set(genes) for name, genes in sets.items()}


@pytest.mark.parametrize(("folder", "number"), [*product(["traps"], range(23)), *product(["choices"], range(19))])
@pytest.mark.slow
def test_each_trap(stock, reference, mouse_genes, folder, number):
    case, add = case_of(stock, reference, mouse_genes, folder, number)
    ran = add(*case["flags"])
    if ran.status:
        assert re.search(case["asks"] or "(?!)", ran.text, re.IGNORECASE), (case["file"], ran.text)
    else:
        species = json.loads(stock.manifest.read_bytes())[0]["species"]
        built = {name: genes for name, _, genes in built_sets(stock.build(), species)}
        assert unordered(built) == unordered(case["sets"]), (case["file"], ran.text)
    assert re.search(case["says"] or "", ran.text), ran.text
    assert not re.search(case["never"] or "(?!)", ran.text, re.IGNORECASE), ran.text


# Number 5 is a large R file, which test_other_formats.py reads.
@pytest.mark.parametrize("number", [number for number in range(25) if number != 5])
@pytest.mark.slow
def test_each_public_table_gives_its_sets_or_stops(stock, reference, mouse_genes, number):
    case, add = case_of(stock, reference, mouse_genes, "public", number)
    for flags in dict.fromkeys([(), tuple(case["flags"] or ())]):
        ran = add(*flags)
        assert not re.search(case["never"] or "(?!)", ran.text), ran.text
        if list(flags) == case["flags"] or not (ran.status or case["may_pass_unfiltered"]):
            assert ran.status == 0, (case["file"], ran.text)
            assert unordered(added_sets(stock)) == unordered(as_kept(stock, case["sets"])), (case["file"], ran.text)
        else:
            assert ran.status or "warning  up-and-down-together" in ran.text
        shutil.rmtree("collections", ignore_errors=True)
