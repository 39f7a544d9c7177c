import gzip
import hashlib
import json
import random
import shutil
from pathlib import Path

import pytest

import builder
from builder.authoring.renew_genes import gene_file_names
from builder.release.contents import read_contents

from support.clients import npm_client, python_client
from support.commands import run
from support.stock import HUMAN, MOUSE, built_sets, contents, entry, gmt, lines, write, write_genes

SETTING = 'orthologs = { "10090" = ["9606"] }\n'
TITLE = "Markers (from Homo sapiens)"
SETS = [("A", "first", ["TP53", "GENE1", "GENE2"]), ("B", "second", ["BAX"])]
PAIRS = [(7157, 22059, "a,b,c"), (1001, 50001, "a,b,c"), (1001, 50002, "c,d,e")]
TRANSLATED = [("A", "first", ["Gene1", "Gene2", "Trp53"]), ("B", "second", [])]
NCBI = "#tax_id\tGeneID\trelationship\tOther_tax_id\tOther_GeneID\n"
LOCAL = "--allow-private-hosts"


def hcop(pairs=PAIRS):
    header = "human_entrez_gene\thuman_ensembl_gene\tmouse_entrez_gene\tmouse_ensembl_gene\tsupport\n"
    return header + "".join(f"{human}\t-\t{mouse}\t-\t{support}\n" for human, mouse, support in pairs)


def store(text, species=10090, status=0):
    path = write(Path("..", "pairs"), text)
    return run("genes", "--species", species, "--orthologs", path, "--offline", status=status)


def stored(species=10090):
    return [tuple(filter(None, line.split("\t"))) for line in lines(Path(f"genes/{species}_orthologs.tsv.gz"))[1:]]


def kept(stock, name="old"):
    return shutil.copytree(stock.build(LOCAL), stock.root.with_name(name))


@pytest.fixture
def paired(stock):
    stock.add(gmt(SETS)).write("feedstock.toml", SETTING)
    store(hcop())
    return stock


def test_a_species_without_collections_gets_translations_that_credit_the_pairs(paired):
    out = paired.build()
    assert built_sets(out, "10090") == TRANSLATED
    title, description, species, *_ = lines(out / "10090_collections.tsv")[0].split("\t")
    assert (title, species) == (TITLE, "10090")
    assert description == "Sets for a test. Translated from Homo sapiens with orthologs from HGNC's HCOP."
    [record] = paired.provenance()["species"]["10090"]["collections"]
    about = record["translated"]
    assert (about["species"], about["title"], about["empty_sets"], about["lost_memberships"]) == (
        "9606",
        "Markers",
        1,
        2,
    )
    assert about["orthologs"]["sha256"] == hashlib.sha256(Path("genes/10090_orthologs.tsv.gz").read_bytes()).hexdigest()
    run("verify", out, status=0)
    assert paired.validate("--species", "10090", "--strict").status == 0


def test_pairs_without_the_setting_change_nothing(stock):
    before, genes = contents(stock.add(gmt(SETS)).add_mouse().build()), contents(Path("genes"))
    assert SETTING.strip() in store(hcop()).err
    assert contents(Path("genes"), but=["10090_orthologs.tsv.gz"]) == genes
    assert contents(stock.build()) == before


def test_hcops_pairs_need_three_distinct_sources_and_to_be_the_best_of_one_gene(stock):
    stock.save()
    rows = [(1, 50001, "a,b,c,d"), (2, 50002, "a,b,c,d"), (1, 50002, "a,b,c"), (1, 50003, "a,b,c")]
    rows += [(4, 50004, "a,a,b"), (5, 50005, "a,b"), (5, 50005, "b,c")]
    store(hcop(rows))
    assert [pair[1:] for pair in stored()] == [("1", "50001"), ("1", "50003"), ("2", "50002"), ("5", "50005")]


def test_ncbis_pairs_are_read_both_ways_and_through_the_anchor(stock):
    stock.save()
    write_genes(Path("genes"), "10116", [("Tp53", "24842", "")])
    rows = "9606\t7157\tOrtholog\t10090\t22059\n9606\t7157\tOrtholog\t10116\t24842\n"
    rows += "9606\t7157\tOrtholog\t9913\t1\n9606\t581\tRelated\t10090\t50001\n"
    store(NCBI + rows)
    assert stored() == [("10116", "24842", "22059"), ("9606", "7157", "22059")]
    store(NCBI + rows, 9606)
    assert stored(9606) == [("10090", "22059", "7157"), ("10116", "24842", "7157")]
    store(hcop(), 9606)
    assert ("10090", "22059", "7157") in stored(9606)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("", "neither HCOP's"),
        (hcop().replace("\t", ","), "neither HCOP's"),
        (hcop().replace("support", "other"), "lacks HCOP's column"),
        (hcop() + "1\t-\n", "Line 5 is not a row"),
        (hcop([(7157, "22059.0", "a,b,c")]), "Line 2 is not a row"),
        (hcop([(7157, 22059, "a")]), "has no pair"),
        (hcop([(7157, 24842, "a,b,c")]), "name no gene"),
        (NCBI + "9606\t7157\tOrtholog\t10090\n", "Line 2 is not a row"),
        (NCBI + "9606\t7157\tOrtholog\t9913\t1\n", "has no pair"),
    ],
)
def test_a_wrong_file_leaves_the_pairs(paired, text, words):
    before = contents(Path("genes"))
    assert words in store(text, status=None).err
    assert contents(Path("genes")) == before


def test_the_pairs_hold_with_other_gene_files(paired):
    write_genes(Path("genes"), "9606", HUMAN[::-1])
    write_genes(Path("genes"), "10090", [("New", "9", ""), *MOUSE[::-1]])
    assert built_sets(paired.build(), "10090") == TRANSLATED


@pytest.mark.parametrize("has_own", [False, True])
def test_gathered_species_equal_one_build(paired, has_own):
    whole = contents((paired.add_mouse() if has_own else paired).build())
    shards = [Path("..", taxid) for taxid in run("species", status=0).json]
    assert [shard.name for shard in shards] == ["9606", "10090"]
    for shard in shards:
        run("build", "--species", shard.name, "--out", shard, status=0)
    assert "10090 is missing" in run("gather", shards[0], "--out", "../joined").err
    run("gather", *shards, "--out", "../joined", status=0)
    assert contents(Path("../joined")) == whole


def test_reused_and_carried_sets_are_translated_with_todays_pairs(stock, web):
    data = gmt(SETS).encode()
    stock.add(url=web.serve("/sets.gmt", data), sha256=hashlib.sha256(data).hexdigest())
    stock.write("feedstock.toml", SETTING)
    store(hcop(PAIRS[:1]))
    old = kept(stock)
    store(hcop())
    cold = contents(stock.build("--species", 10090, LOCAL))
    web.serve("/sets.gmt", b"<html>Gone</html>")
    assert contents(stock.build("--species", 10090, LOCAL, "--previous", old)) == cold
    carried = stock.build("--species", 10090, LOCAL, "--previous", old, "--no-cache")
    assert contents(carried, but=["provenance.json"]).items() < cold.items()
    assert "carried" in stock.provenance()["species"]["10090"]["collections"][0]


@pytest.mark.parametrize("cause", ["source", "orthologs", "genes"])
def test_a_change_to_the_original_or_the_pairs_makes_a_release_and_is_explained(paired, cause):
    old = kept(paired)
    if cause == "source":
        paired.write("sets.gmt", gmt(SETS).replace("TP53\t", ""))
    elif cause == "orthologs":
        assert 'lost "Trp53"' in store(hcop(PAIRS[1:])).out
    else:
        write_genes(Path("genes"), "9606", [("TP53", "8", ""), *HUMAN[1:]])
    new = paired.build()
    [one] = builder.diff(old, new, species=10090)["collections"]
    assert (one["title"], one["causes"], one["sets_changed"][0]["lost"]) == (TITLE, [cause], ["Trp53"])
    assert not read_contents(old).record.stands_for(read_contents(new).record)


def test_refresh_renews_the_pairs_with_the_genes(paired, web):
    info = "#tax_id\tGeneID\tSymbol\n" + "".join(f"10090\t{entrez}\t{symbol}\n" for symbol, entrez, _ in MOUSE)
    links = ["--gene-info", web.serve("/info", info.encode()), "--orthologs", web.serve("/pairs", hcop().encode())]
    run("genes", "--species", 10090, *links, "--force", LOCAL, status=0)
    before = contents(Path("genes"))
    run("refresh", LOCAL, status=0)
    assert contents(Path("genes")) == before
    web.serve("/pairs", hcop(PAIRS[1:]).encode())
    said = run("refresh", LOCAL, status=0).out
    assert TITLE in said and "by the orthologs" in said and "3 orthologs, and the new ones 2" in said
    assert built_sets(paired.build(), "10090")[0][2] == ["Gene1", "Gene2"]
    assert {path.name for path in Path("genes").glob("10090_*")} <= gene_file_names("10090")
    store(hcop())
    web.serve("/info", f"{info}10090\t9\tNew\n".encode())
    assert "The orthologs have no link" in run("refresh", LOCAL, status=0).out
    assert built_sets(paired.build(), "10090") == TRANSLATED


def test_a_translation_is_exported_and_views_do_without_it(paired):
    run("export", "gmt", paired.build(), "--species", 10090, "--out", "../mouse.gmt", status=0)
    assert Path("../mouse.gmt").read_text().startswith("A\tfirst\tTrp53\tGene1\tGene2\n")
    run("site", paired.out, "--out", "../site", status=0)
    out = paired.build("--view", paired.write("view.nal", "TITLE Some\nDBLIST sets\n"))
    assert list(paired.provenance()["species"]) == ["9606"]
    run("verify", out, status=0)


def test_the_notes_of_a_release_tell_of_new_pairs(paired, github):
    def publish():
        run("publish", paired.build(), status=0)

    publish()
    store(hcop(PAIRS[1:]))
    publish()
    [notes] = [one["body"] for one in github.releases if "Changes since" in one["body"]]
    assert TITLE in notes and "1 set changed (1 gene lost), by the orthologs" in notes


@pytest.mark.parametrize(
    "value", ['"9606"', '{ "10090" = "9606" }', '{ "10090" = [9606] }', '{ mouse = ["9606"] }', '{ "1" = ["1"] }']
)
def test_a_faulty_setting_is_explained(paired, value):
    paired.write("feedstock.toml", f"orthologs = {value}\n")
    paired.validate("--species", "10090").only("invalid-settings", SETTING.strip())


def test_validate_finds_what_would_stop_a_translation(paired):
    paired.add("M\tm\tTrp53\n", species="10090", title=TITLE.lower())
    paired.validate().only("duplicate-title", "the setting orthologs translates")
    paired.entries.pop()
    paired.save().write("feedstock.toml", SETTING.replace("9606", "10116"))
    paired.validate().only("invalid-gene-files", '"10116" has no gene files')
    write_genes(Path("genes"), "10116", [("Tp53", "24842", "")])
    paired.validate().only("invalid-gene-files", "pair no genes")
    paired.write("feedstock.toml", SETTING)
    pairs = Path("genes/10090_orthologs.tsv.gz")
    pairs.write_bytes(pairs.read_bytes() + gzip.compress(b"odd\n"))
    paired.validate().only("invalid-gene-files", "Line 5")
    pairs.unlink()
    paired.validate().only("invalid-gene-files", "feedstock genes --species 10090 --orthologs")
    assert "Nothing was built" in run("build", "--out", paired.out, status=1).out


@pytest.mark.parametrize("client", [python_client, npm_client])
def test_a_real_client_finds_a_translated_set(client, paired, web):
    found = client(web.serve_folder(paired.build()), "Trp53", "first", "10090")
    assert (found["collections"], found["overlaps"], found["words"]) == ([TITLE], {"A": 1}, {"first": ["A"]})


@pytest.mark.slow
def test_real_pairs_give_the_known_genes_and_few_false_discoveries(reference):
    annotation = reference / "annotation"
    known = {
        "TP53": ["Trp53"],
        "HBA1": ["Hba-a1", "Hba-a2"],
        "INS": ["Ins1", "Ins2"],
        "HLA-DQA1": ["H2-Aa"],
        "CXCL8": [],
    }
    write(Path("known.gmt"), gmt([(f"Only {gene}", "one gene", [gene]) for gene in known]))
    shutil.copy(reference / "corpus/gmt/go.gmt.gz", "go.gmt.gz")
    shutil.copy(annotation / "h.all.v2023.1.Hs.entrez.gmt", "hallmark.gmt")
    write(Path("manifest.json"), "[]")
    write(Path("feedstock.toml"), SETTING)
    run("genes", "--species", 9606, "--gene-info", annotation / "Homo_sapiens.gene_info.gz", status=0)
    pairs = ["--orthologs", annotation / "human_mouse_hcop_fifteen_column.txt.gz"]
    run("genes", "--species", 10090, "--gene-info", annotation / "Mus_musculus.gene_info.gz", *pairs, status=0)
    entries = [entry(url="known.gmt"), entry(title="GO", id="entrez", url="go.gmt.gz")]
    write(Path("manifest.json"), json.dumps([*entries, entry(title="Hallmark", id="entrez", url="hallmark.gmt")]))
    out = Path("database")
    run("build", "--species", 10090, "--out", out, status=0)
    assert [genes for *_, genes in built_sets(out, "10090")[:5]] == list(known.values())

    genes = zip(lines(out / "10090_entrez.tsv.gz"), lines(out / "10090_biotype.tsv.gz"), strict=True)
    coding = [ids.split("\t")[0] for ids, kind in genes if kind == "protein-coding"]
    discoveries = 0
    for seed in range(20):
        asked = ",".join(random.Random(seed).sample(coding, 500))
        rows = run(
            "query", out, "--enrich", "--gene", asked, "--limit", 50, "--format", "tsv", status=0
        ).out.splitlines()
        at = rows[0].split("\t").index("fdr")
        assert len(rows) == 51
        discoveries += sum(float(row.split("\t")[at]) < 0.05 for row in rows[1:])
    assert discoveries <= 2
