"""`feedstock import go` on Bioconductor's human annotation, against gesel's sets and goatools."""

import json
import os
import sqlite3
from collections import defaultdict
from contextlib import closing
from pathlib import Path

import pytest

from scripts import starter_data

from support.commands import run
from support.ontology import GENE2GO_HEADER, gene2go_row, sets_in
from support.starter import ID_TYPES, copy_starter
from support.stock import ROOT, unpacked, write

LIBRARY = Path(os.environ.get("FEEDSTOCK_R_LIBRARY", "/usr/lib/R/site-library"))
ORGDB, GODB = LIBRARY / "org.Hs.eg.db/extdata/org.Hs.eg.sqlite", LIBRARY / "GO.db/extdata/GO.sqlite"
PACKAGES = ["--orgdb", ORGDB, "--godb", GODB]
NAMESPACES = {"BP": "biological_process", "MF": "molecular_function", "CC": "cellular_component"}

pytestmark = pytest.mark.skipif(
    not (ORGDB.exists() and GODB.exists()), reason="Debian's r-bioc-org.hs.eg.db and r-bioc-go.db are not installed"
)


def rows_of(path, query):
    with closing(sqlite3.connect(f"{path.as_uri()}?mode=ro", uri=True)) as database:
        return database.execute(query).fetchall()


def imported(folder, *flags):
    manifest = write(folder / "manifest.json", "[]")
    where = ["--manifest", manifest, "--genes", ROOT / "data/genes"]
    run("import", "go", "--species", "9606", "--maintainer", "The lab", *where, *flags, status=0)
    return folder / "collections/go-9606.gmt.gz"


@pytest.fixture(scope="module")
def direct(tmp_path_factory):
    return imported(tmp_path_factory.mktemp("direct"), *PACKAGES)


@pytest.fixture(scope="module")
def obo(tmp_path_factory):
    """GO.db as an OBO file, with every kind of relation that it has."""
    tags = defaultdict(str)
    for branch in NAMESPACES:
        query = (
            f"select p._id, go_id, relationship_type from go_{branch}_parents p join go_term t on t._id = _parent_id"
        )
        for child, parent, relation in rows_of(GODB, f"{query} where go_id != 'all'"):
            tag = "is_a:" if relation in ("isa", "is_a") else f"relationship: {relation.replace(' ', '_')}"
            tags[child] += f"{tag} {parent}\n"
    stanzas = [
        f"[Term]\nid: {go_id}\nname: {name}\nnamespace: {NAMESPACES[branch]}\n{tags[key]}"
        for key, go_id, name, branch in rows_of(GODB, "select _id, go_id, term, ontology from go_term")
        if go_id != "all"
    ]
    header = "format-version: 1.2\ndata-version: releases/1\nontology: go\n"
    return write(tmp_path_factory.mktemp("obo") / "go.obo", "\n".join([header, *stanzas]))


@pytest.fixture(scope="module")
def text_files(obo):
    rows = rows_of(ORGDB, "select gene_id, go_id, evidence from go join genes using (_id)")
    gene2go = write(obo.with_name("gene2go"), GENE2GO_HEADER + "".join(gene2go_row(*row) for row in rows))
    return ["--gene2go", gene2go, "--obo", obo]


def test_the_default_is_gesels_own_collection(direct, reference):
    is_same = unpacked(direct) == unpacked(reference / "corpus/gmt/go.gmt.gz")
    assert is_same, "the corpus is of the packages 3.16.0, which Debian 12 has"


def test_the_same_annotation_as_text_gives_the_same_sets(direct, text_files, tmp_path):
    assert unpacked(imported(tmp_path, *text_files)) == unpacked(direct)


@pytest.mark.slow
def test_propagation_agrees_with_goatools(direct, obo, text_files, tmp_path):
    from goatools.anno.update_association import update_association
    from goatools.obo_parser import GODag

    terms_by_gene = defaultdict(set)
    for term, genes in sets_in(direct).items():
        for gene in genes:
            terms_by_gene[gene].add(term)
    dag = GODag(str(obo), optional_attrs={"relationship"}, prt=None)
    update_association(terms_by_gene, dag, relationships={"part_of"}, prt=None)
    expected = defaultdict(set)
    for gene, terms in terms_by_gene.items():
        for term in terms:
            expected[term].add(gene)
    assert len(expected["GO:0006915"]) > len(sets_in(direct)["GO:0006915"])
    for name, sources in (("packages", PACKAGES), ("text", text_files)):
        ours = sets_in(imported(tmp_path / name, *sources, "--propagate"))
        assert [term for term in ours.keys() | expected.keys() if ours.get(term) != expected.get(term)] == []


@pytest.mark.slow
def test_the_script_makes_the_starter_collections(tmp_path, monkeypatch):
    manifest = write(tmp_path / "manifest.json", "[]")
    write(tmp_path / "feedstock.toml", 'genes = "data/genes"\n')
    monkeypatch.setenv("PYTHONPATH", str(ROOT), prepend=os.pathsep)
    starter_data.main(str(ORGDB), str(GODB))
    assert [entry["id"] for entry in json.loads(manifest.read_bytes())] == list(ID_TYPES.values())
    assert "7157" in sets_in(tmp_path / "collections/go-process-9606.gmt.gz")["GO:0042771"]
    # Other systems than Debian 12 have other releases of the packages.
    if "2022-Sep12" in manifest.read_text():
        copy_starter(tmp_path / "starter")
        for name in ID_TYPES:
            made = tmp_path / f"collections/{name}-9606.gmt.gz"
            assert unpacked(made) == unpacked(tmp_path / f"starter/{name}.gmt.gz"), name
