import hashlib
import json
from pathlib import Path

import pytest

from builder.authoring.renew_genes import NoGeneSources, gene_file_names, gene_sources, renew_genes
from validator.core.errors import Failure
from validator.manifest.feedstock import Feedstock
from validator.manifest.transaction import write_all

from support.commands import run
from support.stock import built_sets, contents, lines, write

OTHERS = {1000 + n: f"G{n}" for n in range(30)}
FILLER = "F\tf\t" + "\t".join(OTHERS.values()) + "\n"


@pytest.fixture(autouse=True)
def _with_a_manifest(stock):
    stock.save()


def info(genes):
    """Takes each Entrez ID's symbol and synonyms, as "SYMBOL ONE|TWO"."""
    rows = ["#tax_id\tGeneID\tSymbol\tLocusTag\tSynonyms\tdbXrefs"]
    for entrez, names in (OTHERS | genes).items():
        symbol, _, synonyms = names.partition(" ")
        rows.append(f"9606\t{entrez}\t{symbol}\t-\t{synonyms or '-'}\t-")
    return "\n".join(rows) + "\n"


def make(genes, *flags):
    return run("genes", "--species", 9606, "--gene-info", write(Path("info"), info(genes)), "--force", *flags, status=0)


def sets(stock):
    return {name: sorted(genes) for name, _, genes in built_sets(stock.build()) if name != "F"}


def opened(**how):
    return Feedstock.open(Path("manifest.json"), **{"allow_private_hosts": True} | how)


def from_link(web, genes, query=""):
    url = web.serve("/info", info(genes).encode())
    return run("genes", "--species", 9606, "--gene-info", url + query, "--force", "--allow-private-hosts", status=0)


def test_a_local_source_is_recorded_by_its_name_and_cannot_be_renewed(stock):
    make({})
    [source] = json.loads(Path("genes/9606_sources.json").read_text())["sources"]
    assert source == {"flag": "--gene-info", "file": "info", "sha256": hashlib.sha256(info({}).encode()).hexdigest()}
    assert {path.name for path in Path("genes").glob("9606_*")} <= gene_file_names("9606")
    with pytest.raises(NoGeneSources) as raised:
        renew_genes(opened(), "9606")
    assert raised.value.hint == "feedstock genes --species 9606 --gene-info LINK"


@pytest.mark.parametrize(
    "record", [None, "{", '{"date": "2026-01-01", "sources": [{"flag": "--gene-info", "url": "/a"}]}']
)
def test_gene_files_without_a_sound_record_get_the_command(stock, record):
    if record:
        write(Path("genes/9606_sources.json"), record)
    assert gene_sources(opened(), "9606") is None
    with pytest.raises(NoGeneSources) as raised:
        renew_genes(opened(), "9606")
    assert raised.value.hint == "feedstock genes --species 9606"


def test_a_signed_link_is_left_out(stock, web):
    web.serve("/info?token=hunter2", info({}).encode())
    assert "is not recorded" in from_link(web, {}, "?token=hunter2").err
    assert "hunter2" not in Path("genes/9606_sources.json").read_text()


def test_renewing_writes_nothing_and_tells_the_effect(stock, web):
    from_link(web, {1: "GBA", 2: "GONE", 3: "B"})
    stock.add(FILLER + "A\ta\tGBA\tGONE\tB\n")
    assert renew_genes(opened(), "9606").steps == []
    web.serve("/info", info({1: "GBA1 GBA", 3: "B GBA"}).encode())
    before = contents(Path("genes"))
    renewed = renew_genes(opened(no_cache=True), "9606")
    assert contents(Path("genes")) == before
    assert (renewed.genes_before, renewed.genes_after, renewed.renamed) == (33, 32, [("GBA", "GBA1")])
    [changed] = renewed.difference.collections[0].sets_changed
    assert (changed.name, changed.lost, changed.gained) == ("A", ["GONE"], [])
    write_all(Path(), renewed.steps)
    assert sets(stock) == {"A": ["B", "GBA1"]}
    assert renew_genes(opened(no_cache=True), "9606").steps == []


def test_renewing_keeps_to_the_guard_and_refuses_to_break_a_collection(stock, web):
    from_link(web, {1: "A1", 2: "A2"})
    stock.add("A\ta\tA1\tA2\tG1\n")
    for how in ({"allow_private_hosts": False}, {"offline": True}):
        with pytest.raises(Failure):
            renew_genes(opened(no_cache=True, **how), "9606")
    web.serve("/info", info({}).encode())
    with pytest.raises(Failure, match="would fail"):
        renew_genes(opened(no_cache=True), "9606")


def test_a_former_symbol_outranks_synonyms_through_renames_and_replaced_ids(stock):
    make({1: "GBA", 2: "B"})
    make({1: "GBA1 GBA", 2: "B GBA"})
    history = write(Path("history"), "#tax_id\tGeneID\tDiscontinued_GeneID\tSymbol\n9606\t7\t1\tX\n")
    make({7: "GBA9", 2: "B GBA"}, "--gene-history", history)
    assert lines(Path("genes/9606_former-symbols.tsv.gz"))[:2] == ["", "GBA\tGBA1"]
    stock.add(FILLER + "A\ta\tGBA\tG1\n")
    assert sets(stock) == {"A": ["G1", "GBA9"]}
    assert "GBA9" in run("query", stock.out, "--species", 9606, "--gene", "GBA", status=0).text
    assert not Path("genes/9606_kept-symbols.tsv.gz").exists()


@pytest.mark.parametrize(
    ("later", "accepted", "fresh"),
    [({1: "Y", 2: "X"}, "Y", "X"), ({1: "NEW X", 2: "X Y"}, "NEW", "X")],
    ids=["swapped", "given to another"],
)
def test_an_accepted_file_keeps_its_gene_and_a_new_one_gets_todays(stock, later, accepted, fresh):
    make({1: "X", 2: "Y"})
    stock.add(FILLER + "A\ta\tX\tG1\n")
    assert "change these sets" not in make(later).out
    stock.add(FILLER + "B\tb\tX\tG2\n", title="Later")
    expected = {"A": ["G1", accepted], "B": ["G2", fresh]}
    assert sets(stock) == expected
    assert "9606_kept-symbols.tsv.gz" in stock.provenance()["species"]["9606"]["gene_files"]
    before = contents(Path("genes"))
    make(later)
    assert contents(Path("genes")) == before
    make({0: "FIRST"} | later)
    assert sets(stock) == expected


def test_a_synonym_that_becomes_unclear_keeps_its_gene(stock):
    make({1: "X OLD", 2: "Y"})
    stock.add(FILLER + "A\ta\tOLD\tG1\n")
    make({1: "X OLD", 2: "Y OLD"})
    assert sets(stock) == {"A": ["G1", "X"]}


def test_a_withdrawn_genes_symbol_on_another_gene_is_shown(stock):
    make({1: "X"})
    stock.add(FILLER + "A\ta\tX\tG1\n")
    assert '"A" lost "X"; gained "X"' in make({2: "X"}).out


def test_a_build_with_the_previous_release_agrees_with_a_cold_one(stock, web):
    private, text = "--allow-private-hosts", FILLER + "A\ta\tX\tGBA\n"
    make({1: "X", 2: "Y", 3: "GBA"})
    stock.add(url=web.serve("/a.gmt", text), sha256=hashlib.sha256(text.encode()).hexdigest()).build(private)
    make({1: "Y GBA", 2: "X", 3: "GBA1 GBA"}, private)
    for genes in (["GBA1", "Y"], ["GBA1", "Y"], ["GBA1", "X"]):
        if "X" in genes:
            Path("genes/9606_kept-symbols.tsv.gz").unlink()
        stock.build(private, "--previous", stock.out)
        run("build", "--out", "cold", private, "--no-cache", status=0)
        assert contents(stock.out) == contents(Path("cold"))
        assert sorted(built_sets(stock.out)[1][2]) == genes


def test_the_effect_tells_apart_sets_that_share_a_name(stock, web):
    from_link(web, {1: "GONE"})
    stock.add(FILLER + "A\ta\tG1\tG2\nA\tb\tG1\tGONE\n")
    web.serve("/info", info({}).encode())
    [changed] = renew_genes(opened(no_cache=True), "9606").difference.collections[0].sets_changed
    assert (changed.name, changed.occurrence, changed.lost) == ("A", 2, ["GONE"])
