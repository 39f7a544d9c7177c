"""`feedstock import msigdb`, on a stand-in for the official zip."""

import json
import zipfile
from pathlib import Path

import pytest

from support.commands import run
from support.ontology import sets_in, write_msigdb
from support.stock import ROOT, built_sets, lines

KEPT = {
    "Hs": "h.all c1.all c2.cgp c2.cp.pid c2.cp.reactome c2.cp.wikipathways c3.mir.mirdb c3.mir.mir_legacy c3.tft.gtrd "
    "c3.tft.tft_legacy c4.3ca c4.cgn c4.cm c5.hpo c6.all c7.immunesigdb c7.vax c8.all c9.all",
    "Mm": "mh.all m1.all m2.cgp m2.cp.reactome m2.cp.wikipathways m3.mirdb m3.gtrd m5.mpt m7.all m8.all",
}
LEFT_OUT = {
    "Hs": "c2.all c2.cp c2.cp.biocarta c2.cp.kegg_legacy c2.cp.kegg_medicus c3.all c3.mir c3.tft c4.all c5.all c5.go "
    "c5.go.bp c5.go.cc c5.go.mf c7.all msigdb",
    "Mm": "m2.all m2.cp m2.cp.biocarta m3.all m5.all m5.go m5.go.bp m5.go.cc m5.go.mf msigdb",
}
SETS = [("ONE", "https://example.org/ONE", ["7157", "581"]), ("TWO", "https://example.org/TWO", ["672"])]


@pytest.fixture(autouse=True)
def _empty_manifest(stock):
    stock.save()


def import_msigdb(archive, *flags, status=0):
    return run("import", "msigdb", archive, "--maintainer", "The lab", *flags, status=status)


def entries():
    return json.loads(Path("manifest.json").read_bytes())


def test_both_species_get_exactly_the_collections_that_may_be_passed_on(stock):
    for organism, first_gene in (("Hs", 1000), ("Mm", 50000)):
        names = f"{KEPT[organism]} {LEFT_OUT[organism]}".split()
        collections = {name: [(f"SET_{n}", "about it", [str(first_gene + n)])] for n, name in enumerate(names)}
        ran = import_msigdb(write_msigdb("all.zip", collections, organism=organism))
        assert all(f'"{name}"' in ran.err for name in LEFT_OUT[organism].split())
        assert "licences" in ran.err and "warning" not in ran.err
    for organism, species in (("Hs", "9606"), ("Mm", "10090")):
        ours = [entry for entry in entries() if entry["species"] == species]
        assert [entry["name"] for entry in ours] == sorted(f"msigdb-{name}" for name in KEPT[organism].split())
        assert all(f"MSigDB 2026.1.{organism}" in e["description"] and "CC BY 4.0" in e["description"] for e in ours)
    assert len(built_sets(stock.build(), "10090")) == 10


def test_unknown_collections_and_restricted_sets_in_known_ones_are_left_out():
    restricted = [*SETS, ("KEGG_APOPTOSIS", "x", ["581"])]
    collections = {"h.all": SETS, "c2.cp.novel": SETS, "h.all.extra": SETS, "m1.all": SETS, "c2.cgp": restricted}
    ran = import_msigdb(write_msigdb("all.zip", collections))
    assert [entry["name"] for entry in entries()] == ["msigdb-h.all"]
    assert 'warning: Left out "c2.cp.novel", "h.all.extra" and "m1.all": unknown' in ran.err
    assert 'Left out "c2.cgp": KEGG\'s' in ran.err


def test_a_new_release_at_a_link_updates_in_place_and_names_what_it_lacks(web):
    import_msigdb(write_msigdb("old.zip", {"h.all": SETS, "c1.all": SETS[:1]}, "2025.1"))
    link = web.serve("/new.zip", write_msigdb("new.zip", {"h.all": SETS}).read_bytes())
    ran = import_msigdb(link, "--allow-private-hosts", "--min-size", "2")
    assert "Sets: 0 added, 1 removed, 0 changed, 1 unchanged." in ran.out
    assert 'no new version of "msigdb-c1.all"' in ran.err
    assert ["2026.1" in entry["description"] for entry in entries()] == [False, True]
    assert sets_in("collections/msigdb-h.all-9606.gmt.gz") == {"ONE": {"7157", "581"}}


@pytest.mark.parametrize(
    ("collections", "words"),
    [
        ({}, "It has no file like"),
        ({"c2.cp.kegg_legacy": SETS}, "Every collection in it is left out"),
        ({"c1.all": SETS, "h.all": b""}, "is empty"),
        ({"c1.all": SETS, "h.all": b"no tabs here\n"}, "Line 1 of"),
        ({"c1.all": SETS, "h.all": [("MOUSE", "x", ["22059"])]}, "low-match-rate"),
    ],
)
def test_one_bad_member_stops_all(collections, words):
    assert words in import_msigdb(write_msigdb("all.zip", collections), status=1).text
    assert entries() == [] and not Path("collections").exists()


def test_a_cut_off_zip_and_one_of_two_releases_are_refused(stock):
    path = write_msigdb("all.zip", {"h.all": SETS})
    assert "not a zip" in import_msigdb(stock.write("cut.zip", path.read_bytes()[:-30]), status=1).err
    with zipfile.ZipFile(path, "a") as archive:
        archive.writestr("h.all.v2025.1.Hs.entrez.gmt", "A\ta\t581\n")
    assert "one collection twice" in import_msigdb(path, status=1).err


def test_a_real_member_keeps_its_sets(reference):
    real = reference / "annotation/h.all.v2023.1.Hs.entrez.gmt"
    import_msigdb(write_msigdb("all.zip", {"h.all": real.read_bytes()}, "2023.1"), "--genes", ROOT / "data/genes")
    rows = [line.split("\t") for line in real.read_text().splitlines()]
    assert len(rows) == 50
    written = [line.split("\t") for line in lines(Path("collections/msigdb-h.all-9606.gmt.gz"))]
    assert written == [list(dict.fromkeys(row)) for row in rows]
