"""`feedstock import go` makes the right sets from each format."""

import bz2
import gzip
import json
from pathlib import Path

import pytest

from support.commands import run
from support.ontology import OBO, gaf, gaf_row, gene2go, gene2go_row, sets_in, write_godb, write_orgdb, write_sqlite
from support.stock import built_sets, write, write_genes

FILE = "collections/go-9606.gmt.gz"
DIRECT = [
    ("GO:0000002", "cell death", ["GENE1", "TP53"]),
    ("GO:0000003", "5', last step of death", ["BAX"]),
    ("GO:0000004", "regulation of death", ["GENE2"]),
    ("GO:0000006", "nucleus", ["BRCA1"]),
]
PROPAGATED = [
    ("GO:0000001", "any process", ["BAX", "GENE1", "GENE2", "TP53"]),
    ("GO:0000002", "cell death", ["BAX", "GENE1", "TP53"]),
    *DIRECT[1:],
]
TEXT = "--gene2go gene2go --obo go.obo"
GAF = "--gaf go.gaf --obo go.obo"
PACKAGES = "--orgdb org.sqlite --godb GO.sqlite"
FORMATS = [TEXT, GAF, PACKAGES, "--orgdb forged.sqlite --obo go.obo", "--gene2go gene2go --godb GO.sqlite"]


@pytest.fixture(autouse=True)
def _sources(stock):
    stock.save()
    stock.write("go.obo", OBO)
    stock.write("gene2go", gene2go())
    stock.write("go.gaf", gaf())
    write_godb("GO.sqlite")
    write_orgdb("org.sqlite")
    write_orgdb("forged.sqlite", "GID")


def import_go(flags, status=0, species="9606"):
    return run("import", "go", "--species", species, "--maintainer", "The lab", *flags.split(), status=status)


def only_entry():
    (entry,) = json.loads(Path("manifest.json").read_bytes())
    return entry


@pytest.mark.parametrize("sources", FORMATS)
@pytest.mark.parametrize(("flag", "expected"), [("", DIRECT), ("--propagate", PROPAGATED)])
def test_every_format_gives_the_same_sets(stock, sources, flag, expected):
    ran = import_go(f"{sources} {flag}")
    assert built_sets(stock.build()) == expected
    assert 'Left out 1 obsolete term: "GO:0000007"' in ran.err
    assert "warning" not in ran.err


@pytest.mark.parametrize(
    ("sources", "version"), [(PACKAGES, "2024-Mar12"), (GAF, "a GAF of 2024-02-03"), (TEXT, "gene2go whose SHA-256")]
)
def test_clients_are_told_the_versions_and_the_licence(stock, sources, version):
    import_go(sources)
    shown = (stock.build() / "9606_collections.tsv").read_text()
    assert "release 2024-01-17 (CC BY 4.0)" in shown and version in shown


@pytest.mark.parametrize("sources", [TEXT, GAF, PACKAGES])
def test_a_gene_stays_while_any_of_its_evidence_is_wanted(stock, sources):
    import_go(f"{sources} --exclude-evidence iea,IMP --exclude-evidence TAS")
    assert built_sets(stock.build()) == [("GO:0000002", "cell death", ["TP53"]), DIRECT[-1]]
    assert "without the evidence IEA, IMP, TAS" in only_entry()["description"]


@pytest.mark.parametrize(
    ("flags", "kept"), [("--min-size 3", [1, 2]), ("--max-size 3", [2, 3, 4, 6]), ("--min-size 3 --max-size 3", [2])]
)
def test_bounds_are_inclusive_and_count_propagated_genes(flags, kept):
    import_go(f"{TEXT} --propagate {flags}")
    assert list(sets_in(FILE)) == [f"GO:000000{n}" for n in kept]


def test_one_branch_as_ensembl_ids():
    import_go(f"{PACKAGES} --branch component --id ensembl")
    assert sets_in("collections/go-component-9606.gmt.gz") == {"GO:0000006": {"ENSG00000012048"}}
    assert (only_entry()["title"], only_entry()["id"]) == ("GO cellular component", "ensembl")


@pytest.mark.parametrize("negation", ["NOT", "NOT|enables", "NOT enables", "NOT_contributes_to", "enables|not"])
def test_negated_rows_are_dropped(stock, negation):
    stock.write("gene2go", gene2go() + gene2go_row("581", "GO:0000005", qualifier=negation))
    stock.write("go.gaf", gaf() + gaf_row("BAX", "GO:0000005", qualifier=negation))
    for sources in (TEXT, GAF):
        import_go(sources)
        assert built_sets(stock.build()) == DIRECT


def test_only_the_species_own_rows_count(stock):
    others = [gene2go_row("581", "GO:0000005", species=taxid) for taxid in ("96060", "19606")]
    stock.write("gene2go", gene2go() + "".join(others) + gene2go_row("9606", "GO:0000005", species="1"))
    rows = [
        gaf_row("BAX", "GO:0000005", taxon="taxon:96060"),
        gaf_row("BAX", "GO:0000005", taxon="taxon:11676|taxon:9606"),
        gaf_row("BAX", "GO:0000005", type="protein_complex"),
        gaf_row("BAX", "GO:0000003", taxon="NCBITaxon:9606|taxon:11676", qualifier="acts_upstream_of_negative_effect"),
    ]
    stock.write("go.gaf", gaf([]) + "".join(rows))
    import_go(TEXT)
    assert built_sets(stock.build()) == DIRECT
    assert "Left out 2 rows of other species" in import_go(GAF).err
    assert sets_in(FILE) == {"GO:0000003": {"BAX"}}


@pytest.mark.parametrize(
    ("row", "meant"),
    [
        ({"id": "FB:FBgn1"}, "new"),
        ({"id": "NCBIGene:11"}, "new"),
        ({"id": "SGD:S1", "synonyms": "YAL001C|P2RX1"}, "YAL001C"),
        ({"id": "PR:Q1-1", "symbol": "mNEW/iso:1"}, "new"),
        ({"id": "MGI:1", "symbol": "mNEW"}, "mNEW"),
        ({"id": "RGD:11"}, "old"),
        ({"id": "UniProtKB:P2RX1"}, "old"),
        ({"id": "UniProtKB:P1", "synonyms": "new"}, "old"),
    ],
)
def test_a_gaf_row_is_mapped_by_a_stable_id_or_else_by_its_symbol(stock, row, meant):
    genes = [("new", "11", "FBgn1"), ("old", "12", "FBgn2"), ("P2RX1", "13", ""), ("TFC3\tYAL001C", "14", "")]
    write_genes(stock.root / "genes", "9606", [*genes, ("mNEW", "15", "")])
    stock.write("go.gaf", gaf_row(term="GO:0000002", **{"symbol": "old"} | row))
    import_go(GAF)
    assert sets_in(FILE) == {"GO:0000002": {meant}}


def test_terms_that_the_ontology_lacks_are_warned_of(stock):
    stock.write("gene2go", gene2go() + gene2go_row("581", "GO:0000099"))
    assert "warning: The ontology lacks 1 of the 7 annotated terms" in import_go(f"{TEXT} --propagate").err
    assert built_sets(stock.build()) == PROPAGATED


def test_packed_links_in_small_blocks(stock, web, monkeypatch):
    monkeypatch.setattr("validator.io.lines.BLOCK_BYTES", 100)
    annotations = web.serve("/gene2go", gzip.compress(gene2go().replace("\n", "\r\n").encode()))
    ontology = web.serve("/go", bz2.compress(OBO.encode()))
    links = f"--gene2go {annotations} --obo {ontology}"
    assert "--offline" in import_go(f"{links} --allow-private-hosts --offline", status=1).err
    import_go(links, status=1)
    assert web.statuses("/go") == []
    import_go(f"{links} --allow-private-hosts")
    assert built_sets(stock.build()) == DIRECT


@pytest.mark.parametrize(
    ("flags", "data", "words"),
    [
        ("--gene2go go.gaf --obo go.obo", "", "It is not NCBI's gene2go"),
        ("--gaf gene2go --obo go.obo", "", "Line 1 is not a row of a GAF"),
        ("--gaf go.gaf --obo gene2go", "", "It is not an OBO file"),
        ("--gaf absent --obo go.obo", "", '"absent" cannot be used. There is no such file'),
        ("--orgdb GO.sqlite --godb GO.sqlite", "", "It is not an OrgDb"),
        ("--orgdb org.sqlite --godb go.obo", "", "It is not the database of GO.db"),
        ("--gene2go x --obo go.obo", gene2go()[:-12], "Line 8 is not a row of gene2go"),
        ("--gene2go x --obo go.obo", gzip.compress(gene2go().encode(), mtime=0)[:-12], "cut off"),
        ("--gene2go x --obo go.obo", "", "It is not NCBI's gene2go"),
        ("--gaf x --obo go.obo", gaf([]), "It has no annotation"),
        ("--gaf go.gaf --obo x", OBO + "\n[Term]\nid", "damaged or cut off"),
        ("--gaf go.gaf --obo x", OBO.replace("GO:", "HP:"), "no Gene Ontology term"),
        ("--gaf go.gaf --obo x", "<html><body>Sign in", "web page"),
        ("--gaf x --obo go.obo", gaf_row("STRANGER", "GO:0000002"), "Make them again with feedstock genes"),
        (f"{TEXT} --min-size 9", "", "No set is left"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_bad_input_is_named_and_nothing_is_written(flags, data, words):
    write(Path("x"), data)
    assert words in import_go(flags, status=1).text
    assert json.loads(Path("manifest.json").read_bytes()) == [] and not Path("collections").exists()


@pytest.mark.parametrize("sources", FORMATS[:4])
def test_another_species_annotation_is_refused(sources):
    assert "--species" in import_go(sources, status=1, species="10090").err


@pytest.mark.parametrize(("entrez", "status"), [("672", 0), ("7157", 1)])
def test_a_forged_packages_key_must_be_its_entrez_id(entrez, status):
    write_sqlite("forged.sqlite", entrez_genes=["_id ENTREZID", (0, entrez), (1, None)])
    assert ("not by Entrez ID" in import_go(FORMATS[3], status=status).err) == bool(status)


def test_an_orgdb_without_entrez_ids_and_a_species_without_genes_are_refused():
    write_orgdb("yeast.sqlite", "ORF")
    assert "--gene2go" in import_go("--orgdb yeast.sqlite --obo go.obo", status=1).err
    assert "feedstock genes --species 7227" in import_go(TEXT, status=1, species="7227").err


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        ("--gene2go gene2go", "one of --godb and --obo"),
        (f"{TEXT} --gaf go.gaf", "one of --orgdb, --gene2go and --gaf"),
        (f"{TEXT} --exclude-evidence IAE", '"IAE" is no evidence code'),
        (f"{TEXT} --min-size 5 --max-size 4", "--max-size"),
        (f"{TEXT} --id ensembl", "only with --orgdb"),
    ],
)
def test_flags_that_do_not_fit(flags, words):
    assert words in import_go(flags, status=2).err
